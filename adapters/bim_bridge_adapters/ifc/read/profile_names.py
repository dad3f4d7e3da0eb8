"""The names of the profiles that members are swept from, which often state their sizes."""

from collections.abc import Iterator

from .step import MALFORMED, Entity

_MEMBERS = ("IFCBEAM", "IFCMEMBER", "IFCPLATE")
_SWEPT = ("IFCEXTRUDEDAREASOLID", "IFCREVOLVEDAREASOLID", "IFCSURFACECURVESWEPTAREASOLID", "IFCFIXEDREFERENCESWEPT")
_DEEPEST = 20  # Mapped items and booleans may refer to each other in a loop.


def profile_names(product: Entity) -> dict[str, str]:
    """As properties. Whoever reads the shape says if it is damaged."""
    if not product.kind.startswith(_MEMBERS):
        return {}
    try:
        items = [item for shape in (product[6][2] if product[6] else ()) for item in shape[3]]
        names = dict.fromkeys(name for item in items for name in _names(item) if name)
    except MALFORMED:
        return {}
    return {"Profile.Name" + f" {number}" * (number > 1): name for number, name in enumerate(names, 1)}


def _names(item: Entity) -> Iterator[str]:
    items = [item]
    for _ in range(_DEEPEST):
        yield from (each[0].string(1) for each in items if each.kind.startswith(_SWEPT))
        mapped = [inner for each in items if each.kind == "IFCMAPPEDITEM" for inner in each[0][1][3]]
        items = list(dict.fromkeys([*mapped, *(each[1] for each in items if each.kind.startswith("IFCBOOLEAN"))]))
        if not items:
            return
