"""Sweeps the thickness of a bottom flange over a pool of processes, and plots the ratios.

Install matplotlib, and run: python flange_sweep.py [PLOT.png]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import bim_bridge

PROJECT = Path(__file__).with_name("simple_span.toml")
THICKNESSES = range(20, 48, 4)  # In mm.
CHECKS = ("girder.service", "girder.flexure.sagging", "girder.fatigue.stiffener")


def check_with(thickness: int) -> bim_bridge.Results:
    project = bim_bridge.load(PROJECT)
    project["girder_bridges"][0]["segments"][0]["bottom_flange"] = f"450 x {thickness} mm"
    return bim_bridge.check(project, remedies=False)


def worst(results: bim_bridge.Results, check_id: str) -> bim_bridge.Check:
    rows = [row for row in results.checks if row.id == check_id]
    if not rows or any(row.ratio is None for row in rows):
        sys.exit(f"{check_id} was not checked everywhere:\n{results}")
    return max(rows, key=lambda row: row.ratio or 0.0)


def main(plot: str = "flange_sweep.png") -> None:
    from matplotlib.figure import Figure

    with ProcessPoolExecutor(max_workers=2) as pool:
        runs = list(pool.map(check_with, THICKNESSES))

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.axhline(1, color="black", linewidth=1)
    for check_id in CHECKS:
        rows = [worst(results, check_id) for results in runs]
        axes.plot(THICKNESSES, [row.ratio for row in rows], marker="o", label=rows[0].title)
        print(check_id, *(f"{row.ratio:.3f}" for row in rows))
    axes.set(xlabel="Thickness of the 450 mm bottom flange (mm)", ylabel="Demand / capacity, worst girder")
    axes.set_xticks(THICKNESSES)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(plot, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:2])
