"""Lists the commands, flags, keys, result fields and exports of whichever release runs it."""

import typer

import bim_bridge
from bim_bridge.cli import app
from bim_bridge.model.project import Project
from bim_bridge.model.results import Results


def _keys(model):
    """The dotted name of everything in its JSON Schema."""
    schema = model.model_json_schema()

    def under(node, prefix):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        for name, child in node.get("properties", {}).items():
            yield prefix + name
            yield from under(child, f"{prefix}{name}.")
        for child in (*node.get("anyOf", ()), *filter(None, [node.get("items")])):
            yield from under(child, prefix)

    return list(dict.fromkeys(under(schema, "")))


def surface():
    commands = typer.main.get_command(app).commands
    return {
        "flags": [f"{name} {flag}" for name, each in commands.items() for part in each.params for flag in part.opts],
        "keys": _keys(Project),
        "fields": _keys(Results),
        "exports": list(bim_bridge.__all__),
    }
