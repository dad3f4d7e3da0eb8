"""A table of figures by another source, beside ours as typed and as read from IFC."""

from bim_bridge.model import format_number


def comparison(source, figures, tolerance):
    """The lines of the table, and for each figure whether both of our values are within the tolerance."""
    lines, within = [f"| Figure | Unit | {source} | Typed | From IFC | Difference |", "|---|---|--:|--:|--:|--:|"], []
    for name, unit, *values in figures:
        error = max(abs(each / values[0] - 1) for each in values[1:])
        within.append(error <= tolerance)
        cells = " | ".join(format_number(float(f"{each:.9g}"), 5) for each in values)
        lines.append(f"| {name} | {unit} | {cells} | {100 * error:.2f} %{' **outside**' * (not within[-1])} |")
    return lines, within
