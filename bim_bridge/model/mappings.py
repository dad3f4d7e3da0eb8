"""An exporter's own properties, mapped to keys."""

from pydantic import BaseModel, Field

from .fields import Frozen, Many
from .geometry import Element, PropertyValue, Scaled
from .keys import dim_of, key_of, table_of
from .parsing import parse_quantity
from .units import Dim

PLATE_SIZES = tuple(
    f"{plate}.{size}"
    for plate in (
        *(f"segments.{each}" for each in ("top_flange", "web", "bottom_flange")),
        *(f"{each}.plate" for each in ("stiffeners", "bearing_stiffeners")),
    )
    for size in ("width", "thickness")
)
"""The keys within lists that may be mapped. Each element gives them for the plates that it is made of."""


def _plain(name: str) -> str:
    return " ".join(name.split()).casefold()


class PropertyMapping(Frozen):
    """A property of the model's elements that gives a key."""

    property: str = Field(pattern=r"\S")
    """The property's name, as "set.property" or alone."""
    key: str
    """The key that it gives, such as "deck.strength" or "segments.web.thickness"."""
    unit: str | None = None
    """The unit of its number as the file writes it; by default the one that the file or the text states."""
    elements: Many[str] = ()
    """Reads only the elements of these names, types, materials, IFC classes or GlobalIds; by default all."""

    def values_on(self, element: Element) -> list[tuple[str, PropertyValue]]:
        """What an element has of it, by the property's whole name."""
        names = (element.guid, element.name, element.type_name, element.ifc_class, *(x.name for x in element.materials))
        if self.elements and not set(map(_plain, self.elements)) & set(map(_plain, names)):
            return []
        ending = f".{_plain(self.property)}"
        return [
            (x, value) for x, value in element.properties.items() if f".{_plain(x)}".endswith(ending) and value != ""
        ]

    def as_typed(self, value: PropertyValue, dim: Dim) -> str:
        """A measure as a project file would state it."""
        if isinstance(value, Scaled):
            return f"{value.written!r} {self.unit}" if self.unit else f"{float(value)!r} {dim.internal}"
        text = str(value).strip()
        return f"{text} {self.unit}" if self.unit and not text.strip("0123456789.,/+- e") else text

    def check_against(self, owner: type[BaseModel]) -> None:
        """Raises ValueError unless the key holds one value, of the unit's dimension."""
        table: type[BaseModel] | None = owner
        for name in self.key.split("."):
            field = next((x for x in table.model_fields if key_of(table, x) == name), None) if table else None
            if table is None or field is None:
                raise ValueError(f'this structure has no key "{self.key}"; name it as in the project file, with dots')
            is_list = "tuple" in str(table.model_fields[field].annotation) and table_of(table, field)
            if is_list and self.key not in PLATE_SIZES:
                raise ValueError(f'"{self.key}" lies in a list; of those, only {", ".join(PLATE_SIZES)} can be mapped')
            dim, table = dim_of(table, field), table_of(table, field)
        if table:
            example = f"{self.key}.{next(iter(table.model_fields))}"
            raise ValueError(f'"{self.key}" is a table; map a property to one of its keys, such as "{example}"')
        if self.unit and dim is Dim.NONE:
            raise ValueError(f'"{self.key}" has no unit; leave unit out')
        if self.unit:
            parse_quantity(f"1 {self.unit}", dim)
