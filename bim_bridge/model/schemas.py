"""JSON Schemas of the project file as it is typed, and of results.json, made from the classes that read them."""

import inspect
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from .fields import as_list
from .keys import dim_of, key_of, table_of
from .materials import Steel
from .pier import Pipes
from .project import InputPath, Project
from .results import Results
from .sections import Plate
from .superstructure import SteelAngle
from .units import Dim

SHORTHANDS: dict[type, JsonSchemaValue] = {
    InputPath: {"type": "string"},
    Steel: {"type": "string"},
    Plate: {"type": "string", "pattern": "[xX×*ｘＸ＊]"},
    SteelAngle: {"type": "string", "pattern": "[xX×*ｘＸ＊]"},
    Pipes: {"type": "array", "maxItems": 0},
}
"""What a class takes in place of its table of keys."""


def project_schema() -> JsonSchemaValue:
    return {**Project.model_json_schema(schema_generator=_AsTyped), "title": "bim-bridge project file"}


def results_schema() -> JsonSchemaValue:
    schema = Results.model_json_schema(schema_generator=_AsWritten, mode="serialization")
    return {**schema, "title": "bim-bridge results"}


class _Draft7(GenerateJsonSchema):
    """The newest draft that every editor reads."""

    schema_dialect = "http://json-schema.org/draft-07/schema#"

    def generate(self, *arguments: Any, **options: Any) -> JsonSchemaValue:
        return {"$schema": self.schema_dialect, **super().generate(*arguments, **options)}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        """Draft 7 has no ``prefixItems``; our tuples of a fixed length hold one type."""
        array = super().tuple_schema(schema)
        return array | {"items": fixed[0]} if (fixed := array.pop("prefixItems", None)) else array


class _AsWritten(_Draft7):
    """results.json holds every key of every row. Other keys are allowed, as a later version may add some."""

    def field_is_required(self, field: Any, total: bool) -> bool:
        return True

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])


class _AsTyped(_Draft7):
    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        """TOML has no null: what is unknown is left out."""
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        plain = isinstance(schema.get("default"), str | int | float)
        return super().default_schema(schema) if plain else self.generate_inner(schema["schema"])

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """One entry may stand for a list. Under ``anyOf``, an editor would mark a whole table for one wrong key."""
        typed = super().function_before_schema(schema)
        if schema["function"]["function"] is not as_list:
            return typed
        entry = typed["items"]
        return (
            {"items": entry, "if": {"type": "array"}, "else": entry} if "$ref" in entry else {"anyOf": [entry, typed]}
        )

    def generate_inner(self, schema: Any) -> JsonSchemaValue:
        """pydantic misnames the limits that stand outside a validator, as on a measure or on the length of a list."""
        names = {"minLength": "minItems", "maxLength": "maxItems"}
        return {names.get(key, key): value for key, value in super().generate_inner(schema).items() if key != "gt"}

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        owner: type = schema["cls"]
        assert issubclass(owner, BaseModel)
        table = super().model_schema(schema)
        for field, info in owner.model_fields.items():
            words, dim = info.description or inspect.getdoc(table_of(owner, field) or "") or "", dim_of(owner, field)
            if dim is not Dim.NONE:
                words += f" In quotes with a unit, such as {' or '.join(dict.fromkeys(dim.value[1:]))}."
            table["properties"][key_of(owner, field)]["description"] = " ".join(words.split())
        if issubclass(owner, Plate):
            table["properties"]["size"] = {**SHORTHANDS[Plate], "description": 'Such as "400 x 22 mm".'}
            others = [key for key in table["required"] if key not in Plate.model_fields]
            table["anyOf"] = [{"required": ["size", *others]}, {"required": table.pop("required")}]
        shorthand = next((form for kind, form in SHORTHANDS.items() if issubclass(owner, kind)), None)
        return table | shorthand | {"type": [shorthand["type"], "object"]} if shorthand else table
