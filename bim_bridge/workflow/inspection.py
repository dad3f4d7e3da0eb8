"""What was read, before anything is checked."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bim_bridge.model import Finding, Results, StructureRow, UnitSystem
from bim_bridge_adapters.ifc.earlier import staleness
from bim_bridge_calc.recognition import describe
from bim_bridge_calc.recognition.members import describe_members
from .assembly import AssembledStructure, assemble_structures
from .checking import stamped
from .coverage import reading_gaps
from .options import Options
from .ownership import OutputFolder
from .reading import Inputs
from .writing import numbered, sheet_files


@dataclass(frozen=True)
class Inspection:
    document: dict[str, Any]
    """The inspection, as ``inspect --json`` prints it."""
    findings: list[Finding]
    units: UnitSystem
    written: list[Path]
    compared: Results | None = None
    """The findings, negligible differences and weights, as a run would give them."""


def inspect(inputs: Inputs, options: Options, folder: Path | None = None) -> Inspection:
    geometry, understood = inputs.geometry, assemble_structures(inputs, options)
    regions = [region for sheet in geometry.sheets for region in sheet.regions]
    sections = [describe(region.outline, parts=region.parts) for region in regions]
    unread = [element for element in geometry.elements if element.unread]
    findings = [finding for item in understood for finding in item.findings]
    units = inputs.units(options)
    compared = Results(
        status="incomplete",
        structures=tuple(StructureRow(name=item.name, kind=item.structure.kind) for item in understood),
        findings=tuple(findings),
        negligible=tuple(row for item in understood for row in item.negligible),
        weights=tuple(row for item in understood for row in item.weights),
        units=units,
    )
    document = {
        "format": 1,
        "models": [
            {"file": model.file, "schema": model.schema, "exporter": model.exporter, "unit": model.unit}
            for model in geometry.models
        ],
        "members": [member for model in geometry.models for member in describe_members(model)],
        "unread": [
            {"guid": e.guid, "step_id": e.ref.id, "class": e.ifc_class, "name": e.name, "reason": e.unread}
            for e in unread
        ],
        "sections": sorted(sections, key=lambda section: -section["area"]),
        "structures": [_structure(item) for item in understood],
        "missing": [
            {"structure": item.name, "key": missing.key}
            for item in understood
            for missing in item.missing(item.system.check)
        ],
        **compared.model_dump(mode="json", include={"findings", "negligible", "weights"}),
        "warnings": [
            *(warning for model in geometry.models for warning in staleness(model)),
            *inputs.warnings,
            *(text for item in understood for text in (*item.found.warnings, *item.found.gaps)),
            *(reading_gaps(geometry, understood) if geometry.models else ()),
        ],
    }
    if folder is None:
        return Inspection(document, findings, units, [], compared)
    drawings = [drawing for item in understood for drawing in stamped(item, item.sketch())]
    saved = OutputFolder(folder, inputs.paths.values()).write(numbered(sheet_files(drawings, units, inputs)))
    return Inspection(document, findings, units, saved.written, compared)


def _structure(item: AssembledStructure) -> dict[str, object]:
    typed = item.system.describe(item.structure)
    measured = {key: value for key, value in item.found.summary.items() if value is not None or key not in typed}
    return {"name": item.name, "kind": item.structure.kind, **typed, **measured, "not_covered": item.found.not_covered}
