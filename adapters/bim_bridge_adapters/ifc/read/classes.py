"""Which classes are elements, in any schema from IFC2X3 to IFC4X3, and how a file relates them."""

from collections import defaultdict

import numpy as np

from .step import MALFORMED, Entity, StepFile, plain

Links = dict[Entity, list[Entity]]


def _by_keyword(names: str) -> dict[str, str]:
    return {f"IFC{name.upper()}": f"Ifc{name}" for name in names.split()}


ELEMENTS = _by_keyword("""
    Actuator AirTerminal AirTerminalBox AirToAirHeatRecovery Alarm AudioVisualAppliance Beam BeamStandardCase
    Bearing Boiler Borehole BuildingElement BuildingElementComponent BuildingElementPart BuildingElementProxy
    BuiltElement Burner CableCarrierFitting CableCarrierSegment CableFitting CableSegment CaissonFoundation Chiller
    Chimney CivilElement Coil Column ColumnStandardCase CommunicationsAppliance Compressor Condenser Controller
    ConveyorSegment CooledBeam CoolingTower Course Covering CurtainWall Damper DeepFoundation DiscreteAccessory
    DistributionBoard DistributionChamberElement DistributionControlElement DistributionElement
    DistributionFlowElement Door DoorStandardCase DuctFitting DuctSegment DuctSilencer EarthworksElement
    EarthworksFill ElectricAppliance ElectricDistributionBoard ElectricDistributionPoint ElectricFlowStorageDevice
    ElectricFlowTreatmentDevice ElectricGenerator ElectricMotor ElectricTimeControl ElectricalElement Element
    ElementAssembly ElementComponent EnergyConversionDevice Engine EquipmentElement EvaporativeCooler Evaporator Fan
    Fastener FeatureElement FeatureElementAddition Filter FireSuppressionTerminal FlowController FlowFitting
    FlowInstrument FlowMeter FlowMovingDevice FlowSegment FlowStorageDevice FlowTerminal FlowTreatmentDevice Footing
    FurnishingElement Furniture GeographicElement Geomodel Geoslice GeotechnicalAssembly GeotechnicalElement
    GeotechnicalStratum HeatExchanger Humidifier ImpactProtectionDevice Interceptor JunctionBox Kerb Lamp
    LightFixture LiquidTerminal MechanicalFastener MedicalDevice Member MemberStandardCase
    MobileTelecommunicationsAppliance MooringDevice MotorConnection NavigationElement Outlet Pavement Pile
    PipeFitting PipeSegment Plant Plate PlateStandardCase ProjectionElement ProtectiveDevice
    ProtectiveDeviceTrippingUnit Proxy Pump Rail Railing Ramp RampFlight ReinforcedSoil ReinforcingBar
    ReinforcingElement ReinforcingMesh Roof SanitaryTerminal Sensor ShadingDevice Sign Signal Slab SlabElementedCase
    SlabStandardCase SolarDevice SpaceHeater StackTerminal Stair StairFlight SurfaceFeature SwitchingDevice
    SystemFurnitureElement Tank Tendon TendonAnchor TendonConduit TrackElement Transformer TransportElement
    TransportationDevice TubeBundle UnitaryControlElement UnitaryEquipment Valve Vehicle VibrationDamper
    VibrationIsolator VirtualElement Wall WallElementedCase WallStandardCase WasteTerminal Window WindowStandardCase
""")
"""IfcElement and its subtypes, less the openings, and with IfcProxy."""

OTHER_PRODUCTS = _by_keyword("""
    Alignment AlignmentCant AlignmentHorizontal AlignmentSegment AlignmentVertical Annotation Bridge BridgePart
    Building BuildingStorey ChamferEdgeFeature DistributionPort EarthworksCut EdgeFeature ExternalSpatialElement
    ExternalSpatialStructureElement Facility FacilityPart FacilityPartCommon FeatureElementSubtraction Grid
    LinearElement LinearPositioningElement MarineFacility MarinePart OpeningElement OpeningStandardCase Port
    PositioningElement Product Railway RailwayPart Referent Road RoadPart RoundedEdgeFeature Site Space
    SpatialElement SpatialStructureElement SpatialZone StructuralAction StructuralActivity StructuralConnection
    StructuralCurveAction StructuralCurveConnection StructuralCurveMember StructuralCurveMemberVarying
    StructuralCurveReaction StructuralItem StructuralLinearAction StructuralLinearActionVarying StructuralMember
    StructuralPlanarAction StructuralPlanarActionVarying StructuralPointAction StructuralPointConnection
    StructuralPointReaction StructuralReaction StructuralSurfaceAction StructuralSurfaceConnection
    StructuralSurfaceMember StructuralSurfaceMemberVarying StructuralSurfaceReaction VoidingFeature
""")

_SHAPES = ("IFCPRODUCTDEFINITIONSHAPE", "IFCPRODUCTREPRESENTATION")


def class_name(entity: Entity) -> str:
    return ELEMENTS.get(entity.kind) or f"Ifc{entity.kind.removeprefix('IFC').capitalize() or 'Element'}"


def elements_of(file: StepFile) -> list[Entity]:
    """The elements in the order of their numbers. Whatever has a shape and is of no known class counts as one."""
    records, others = file.records, ("IFCREL", "IFCPROPERTY", "IFCCARTESIAN")
    found = file.of(*(kind for kind in records.kinds if kind in ELEMENTS))
    unknown = [not (kind in ELEMENTS or kind in OTHER_PRODUCTS or kind.startswith(others)) for kind in records.kinds]
    rooted = np.array(unknown, dtype=bool)[records.codes] & records.opens_with_text()
    found += filter(_has_shape, file.at(np.flatnonzero(rooted)))
    return sorted(found, key=lambda entity: entity.id)


def _has_shape(entity: Entity) -> bool:
    try:
        return entity[6].kind in _SHAPES
    except MALFORMED:
        return False


class Relations:
    def __init__(self, file: StepFile) -> None:
        self._file = file
        self.sets = self._links("IFCRELDEFINESBYPROPERTIES", 4, 5)
        self.types = self._links("IFCRELDEFINESBYTYPE", 4, 5)
        self.materials = self._links("IFCRELASSOCIATESMATERIAL", 4, 5)
        self.wholes = self._links("IFCRELAGGREGATES", 5, 4)
        self.openings = self._links("IFCRELVOIDSELEMENT", 4, 5)
        self.containers = self._links("IFCRELCONTAINEDINSPATIALSTRUCTURE", 4, 5)

    def describing(self, product: Entity) -> list[tuple[Entity, ...]]:
        """All that a product is linked to, but for the place that contains it."""
        links = (self.sets, self.types, self.materials, self.wholes, self.openings)
        return [tuple(each[product]) if product in each else () for each in links]

    def missing(self) -> list[Entity]:
        """What the file lists as a part of the structure, but does not hold."""
        return list(
            {each.id: each for each in (*self.containers, *self.wholes) if each.fault and not each.kind}.values()
        )

    def _links(self, kind: str, source: int, target: int) -> Links:
        links: Links = defaultdict(list)
        for relation in self._file.of(kind):
            try:
                targets = entities(relation[target])
                for each in entities(relation[source]):
                    links[each] += targets
            except MALFORMED:
                self._file.warn("Damaged relationships were skipped", relation)
        return dict(links)


def entities(attribute: object) -> list[Entity]:
    """The entities in an attribute that may hold none, one or a list."""
    value = plain(attribute)
    return [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Entity)]
