"""The files that tell other programs what we ask of their files, and what ours hold."""

import json
from pathlib import Path

from bim_bridge.model.schemas import project_schema, results_schema
from bim_bridge_adapters.ids.write import checks_pass, model_requirements
from bim_bridge_adapters.ifc.additions import property_set_templates
from .ownership import OutputFolder


def write_specifications(folder: Path) -> list[Path]:
    files = {
        "model-requirements.ids": model_requirements(),
        "results-pass.ids": checks_pass(),
        "property-set-templates.ifc": property_set_templates(),
    }
    return OutputFolder(folder).write(files).written


def write_schemas(folder: Path) -> list[Path]:
    schemas = {"project.schema.json": project_schema(), "results.schema.json": results_schema()}
    files = {name: f"{json.dumps(schema, indent=1)}\n".encode() for name, schema in schemas.items()}
    return OutputFolder(folder).write(files).written
