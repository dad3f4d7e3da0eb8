"""Writes small IFC files record by record, valid or not, and measures what is read from them."""

import numpy as np

from bim_bridge_adapters.ifc.read import read_model


class Raw(str):
    """STEP text that is written as it stands: a reference, an enumeration or a typed value."""


def enum(name):
    return Raw(f".{name}.")


def typed(kind, value):
    return Raw(f"IFC{kind.upper()}({written(value)})")


def indices(rows):
    """Nested lists of integers; every other number is written as a real."""
    return [indices(row) for row in rows] if np.ndim(rows) else Raw(int(rows))


def written(value):
    match value:
        case Raw():
            return value
        case None:
            return "$"
        case bool():
            return ".T." if value else ".F."
        case str():
            return "'" + value.replace("'", "''") + "'"
        case list() | tuple() | np.ndarray():
            return f"({','.join(map(written, value))})"
    return np.format_float_positional(float(value))


class StepWriter:
    """``file.Circle(position, 5)`` adds an IFCCIRCLE and returns its reference."""

    def __init__(self, folder, schema="IFC4X3_ADD2", prefix="MILLI", units=None):
        self.path, self.schema, self.records = folder / "model.ifc", schema, []
        if units is None:
            self.units = [self.si("LENGTH", "METRE", prefix), self.si("PLANEANGLE", "RADIAN")]
        else:
            self.units = units(self)
        self.context = self.GeometricRepresentationContext(None, "Model", Raw(3), 1e-5, self.axes(), None)
        self.rooted("Project", None, None, None, [self.context], self.UnitAssignment(self.units))

    def __getattr__(self, kind):
        def add(*values):
            self.records.append(f"#{len(self.records) + 1}=IFC{kind.upper()}{written(values)};")
            return Raw(f"#{len(self.records)}")

        return add

    def ahead(self, count=1):
        """A reference to a record that is not written yet."""
        return Raw(f"#{len(self.records) + count}")

    def rooted(self, kind, *values, name=None):
        return getattr(self, kind)(f"{len(self.records):022d}", None, name, None, *values)

    def si(self, measure, name, prefix=None):
        return self.SIUnit(Raw("*"), enum(f"{measure}UNIT"), prefix and enum(prefix), enum(name))

    def converted(self, measure, name, size, base):
        amount = self.MeasureWithUnit(typed("Real", size), self.si(measure, base))
        return self.ConversionBasedUnit(
            self.DimensionalExponents(*indices([0] * 7)), enum(f"{measure}UNIT"), name, amount
        )

    def point(self, *xyz):
        return self.CartesianPoint(xyz)

    def axes(self, origin=(0, 0, 0), z=None, x=None):
        return self.Axis2Placement3D(self.point(*origin), z and self.Direction(z), x and self.Direction(x))

    def axes2(self, origin=(0, 0), x=(1, 0)):
        return self.Axis2Placement2D(self.point(*origin), self.Direction(x))

    def line(self, *points):
        return self.Polyline([self.point(*each) for each in points])

    def loop(self, *points):
        references = [self.point(*each) for each in points]
        return self.Polyline([*references, references[0]])

    def profile(self, kind, *values):
        return getattr(self, f"{kind}ProfileDef")(enum("AREA"), None, *values)

    def polygon(self, *points):
        return self.profile("ArbitraryClosed", self.loop(*points))

    def rectangle(self, width, depth):
        return self.profile("Rectangle", None, width, depth)

    def extrusion(self, profile, depth=1000, axes=None, towards=(0, 0, 1)):
        return self.ExtrudedAreaSolid(profile, axes or self.axes(), self.Direction(towards), depth)

    def box(self, width=200, depth=100, height=1000, origin=(0, 0, 0)):
        return self.extrusion(self.rectangle(width, depth), height, self.axes(origin))

    def shape(self, *items, name="Body"):
        return self.ShapeRepresentation(self.context, name, "SolidModel", items)

    def source(self, *items):
        return self.RepresentationMap(self.axes(), self.shape(*items))

    def mapped(self, source, origin=(0, 0, 0)):
        return self.MappedItem(source, self.CartesianTransformationOperator3D(None, None, self.point(*origin), 1, None))

    def placed(self, *axes, parent=None):
        return self.LocalPlacement(parent, self.axes(*axes))

    def element(self, *items, kind="Beam", placement=None, name=None, more=(None,)):
        shape = self.ProductDefinitionShape(None, None, [self.shape(*items)]) if items else None
        return self.rooted(kind, None, placement or self.placed(), shape, None, *more, name=name)

    def text(self):
        header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','Test','');"
        lines = ["ISO-10303-21;", "HEADER;", header, f"FILE_SCHEMA(('{self.schema}'));", "ENDSEC;", "DATA;"]
        return "\n".join([*lines, *self.records, "ENDSEC;", "END-ISO-10303-21;", ""])

    def read(self, text=None, **options):
        self.path.write_bytes((text or self.text()).encode("latin-1"))
        return read_model(self.path, **options)

    def solid(self, item=None, **options):
        """The one solid of the first element, which is added if an item is given. It must be closed."""
        if item:
            self.element(item, **options)
        element = self.read().elements[0]
        assert element.unread is None
        (solid,) = element.solids
        assert is_closed(solid)
        return solid


def volume(*solids):
    return sum(np.linalg.det((each.vertices - each.vertices[0])[each.faces]).sum() / 6 for each in solids)


def is_closed(solid):
    """Whether every edge is run through as often one way as the other."""
    numbers = np.unique(solid.vertices.round(4) + 0.0, axis=0, return_inverse=True)[1].ravel()
    starts, ends = numbers[solid.faces].ravel(), numbers[solid.faces[:, [1, 2, 0]]].ravel()
    return np.array_equal(np.sort(starts * len(numbers) + ends), np.sort(ends * len(numbers) + starts))


def assert_kernel_agrees(text, elements, share=0.005, gap=0.6):
    """IfcOpenShell, reading the same text by itself, gives the same volumes and bounds."""
    import ifcopenshell.geom

    from bim_bridge.model.geometry import Solid

    model, settings = ifcopenshell.file.from_string(text), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-angular-deflection", 0.1)
    assert elements
    for element in elements:
        shape = ifcopenshell.geom.create_shape(settings, model.by_id(element.ref.id))
        theirs = Solid(np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3)))
        ours = np.concatenate([solid.vertices for solid in element.solids])
        np.testing.assert_allclose([ours.min(axis=0), ours.max(axis=0)], theirs.bounds, rtol=0, atol=gap)
        np.testing.assert_allclose(volume(*element.solids), abs(volume(theirs)), rtol=share)
