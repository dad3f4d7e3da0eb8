"""What all rows of results share: which of their fields are stored, and how they compare and pickle."""

from functools import cache
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, GetPydanticSchema
from pydantic.json_schema import SkipJsonSchema

T = TypeVar("T")
_OPAQUE = GetPydanticSchema(lambda _, schema_of: schema_of(Any))  # SkipValidation would still build a schema, slowly
InMemory = Annotated[T, _OPAQUE, SkipJsonSchema(), Field(exclude=True, repr=False)]
"""Marks what writers need but results.json does not hold."""


class Row(BaseModel):
    """Base of all that results.json holds. Docstrings here are the descriptions in its schema."""

    model_config = ConfigDict(
        frozen=True, arbitrary_types_allowed=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )
    pickled_too: ClassVar[frozenset[str]] = frozenset(
        {"dim", "label", "place", "refs", "remedy_change", "remedy_label", "remedy_ratio", "title", "units"}
    )
    """Of the fields that results.json does not hold, those that a pickle keeps. The others reach into a whole run."""

    def __eq__(self, other: object) -> bool:
        """Rows are equal if results.json has them alike, so a row equals its copy from a file or a pickle."""
        names = _stored(type(self))
        is_alike = isinstance(other, Row) and names == _stored(type(other))
        return is_alike and all(getattr(self, name) == getattr(other, name) for name in names)

    def __hash__(self) -> int:
        return hash(tuple(getattr(self, name) for name in _stored(type(self))))

    def varied(self, **changes: object) -> Self:
        """As ``model_copy``, in a third of the memory: the copy shares this row's record of which fields are set."""
        row, put = object.__new__(type(self)), object.__setattr__
        put(row, "__dict__", self.__dict__ | changes)
        put(row, "__pydantic_fields_set__", self.__pydantic_fields_set__)
        put(row, "__pydantic_extra__", None)
        put(row, "__pydantic_private__", None)
        return row

    def __getstate__(self) -> dict[Any, Any]:
        kept = self.pickled_too.union(_stored(type(self)))
        blank = {name: field.default for name, field in type(self).model_fields.items() if name not in kept}
        return super().__getstate__() | {"__dict__": self.__dict__ | blank}


@cache
def _stored(kind: type[Row]) -> tuple[str, ...]:
    return tuple(name for name, field in kind.model_fields.items() if not field.exclude)
