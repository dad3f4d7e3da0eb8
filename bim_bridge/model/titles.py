"""The title of each check, in an engineer's words."""

Titles = dict[str, str]


def _under(prefix: str, titles: Titles, subject: str = "") -> Titles:
    """The checks of one family. The empty name is the family's own row, which stands for all when none can be made."""
    return {
        f"{prefix}.{name}".removesuffix("."): ": ".join(filter(None, (subject, title)))
        for name, title in titles.items()
    }


_ANY_GIRDER = {
    "analysis": "Method of analysis",
    "axial": "Axial force in the girder",
    "deflection": "Live-load deflection",
    "forces": "The designer's forces",
    "rating": "Load rating",
    "rating.condition": "Load rating: condition of the girder",
    "flexure.sagging": "Flexure, positive moment",
    "flexure.hogging": "Flexure, negative moment",
}
_STEEL_GIRDER = {
    "ductility": "Ductility in positive moment",
    "ends": "Girder ends at integral abutments",
    "exterior_capacity": "Exterior girder as strong as an interior one",
    "flexure.deck": "Compression in the deck",
    "frame": "Frame action with the abutments",
    "frame_spacing": "Cross-frame spacing",
    "lateral_bending": "Flange lateral bending",
    "rating.composite": "Load rating: composite action",
    "rating.details": "Load rating: stiffeners and connections",
    "rating.flexure": "Load rating: flexure",
    "rating.shear": "Load rating: shear",
    "redistribution": "Moment redistribution",
    "redistribution.details": "Moment redistribution: details at the pier",
    "redistribution.moment": "Moment redistribution: moment shed",
    "service": "Flange stress in service",
    "service.web": "Web bend-buckling in service",
    "shear": "Web shear",
    "shear.construction": "Web shear during deck placement",
    "shear.handling": "Stiffener spacing for handling",
    "slenderness.flange": "Compression flange slenderness",
    "slenderness.web": "Web slenderness in flexure",
    "support_bracing": "Bracing at the supports",
    "web.crippling": "Web crippling at a bearing",
    "web.yielding": "Web local yielding at a bearing",
    "wind": "Wind on the finished bridge",
    "wind.idle": "Wind on the bare steel",
    "wind.uplift": "Uplift in wind",
}
_PROPORTIONS = {
    "": "",
    "flange_ratio": "ratio of the flanges' inertias",
    "flange_slenderness": "flange slenderness",
    "flange_thickness": "flange thickness",
    "flange_width": "flange width",
    "hybrid": "web strength of a hybrid section",
    "least_thickness": "least plate thickness",
    "web": "web slenderness",
}
_CONSTRUCTION = {
    "buckling": "compression flange buckling",
    "flange": "compression flange slenderness",
    "global_buckling": "buckling of the girders together",
    "lateral_bending": "flange lateral bending",
    "pours": "sequence of pours",
    "tension": "tension flange yielding",
    "web": "web bend-buckling",
    "yielding": "compression flange yielding",
}
_FATIGUE = {
    "bars": "deck bars",
    "base_metal": "base metal",
    "butt_splice": "flange butt weld",
    "flange_weld": "flange-to-web weld",
    "stiffener": "stiffener or connection plate weld",
    "studs": "flange at the studs",
    "web_flexure": "web in flexure",
    "web_shear": "web in shear",
}
_BEARING_STIFFENERS = {
    "bearing": "bearing on the flange",
    "column": "axial resistance",
    "required": "whether they are needed",
    "slenderness": "column slenderness",
    "width": "projecting width",
}
_TRANSVERSE_STIFFENERS = {
    "area": "area",
    "inertia": "moment of inertia",
    "slenderness": "greatest width",
    "thickness": "thickness",
    "width": "least width",
}
_WELD = {"shear": "shear", "size": "least size"}
_STUDS = {
    "composite": "composite action",
    "contraflexure": "at points of contraflexure",
    "count": "number for strength",
    "cover": "cover",
    "edge_distance": "edge distance",
    "gauge": "transverse spacing",
    "height": "height",
    "penetration": "penetration into the deck",
    "pitch": "pitch for fatigue",
    "pitch_max": "greatest pitch",
    "pitch_min": "least pitch",
}
_SPLICED_PART = {
    "": "",
    "bearing": "bearing at the holes",
    "block_shear": "block shear",
    "bolt_shear": "bolt shear",
    "edge_distance": "edge distance",
    "fatigue": "fatigue",
    "fit": "fit of the plates",
    "net_section": "net section of the girder",
    "plate_bending": "bending of the plates",
    "plate_depth": "depth of the plates",
    "plate_fracture": "fracture of the plates",
    "plate_yield": "yielding of the plates",
    "rows": "rows of bolts",
    "sealing": "sealing pitch",
    "service": "plate stress in service",
    "slip": "slip",
    "spacing": "bolt spacing",
    "thickness": "plate thickness",
}
_DECK = {
    "barrier": "Barrier resistance",
    "barrier.height": "Barrier height",
    "cover": "Deck cover",
    "distribution": "Deck distribution bars",
    "overhang.collision": "Deck overhang: collision on the barrier",
    "overhang.vertical_collision": "Deck overhang: vertical collision force",
    "shrinkage.spacing": "Deck shrinkage bars: spacing",
    "shrinkage.steel": "Deck shrinkage bars: area",
    "slab": "Deck slab",
    "strength": "Deck concrete strength",
    "thickness": "Deck thickness",
}
_DECK_STRIP = {
    "cracks": "crack control",
    "flexure": "flexure",
    "least_steel": "minimum reinforcement",
    "most_steel": "maximum reinforcement",
    "spacing": "bar spacing",
}
_EMPIRICAL_DECK = {
    "connectors": "shear connectors",
    "core": "core depth",
    "end_zones": "skewed end zones",
    "materials": "materials",
    "overhang": "overhang",
    "slenderness": "span-to-depth ratio",
    "spacing": "bar spacing",
    "span": "effective length",
    "steel": "reinforcement",
}
_DECK_OVER_PIER = {
    "bar_size": "bar size",
    "bar_strength": "bar strength",
    "spacing": "bar spacing",
    "steel": "longitudinal reinforcement",
    "top_layer": "top layer",
}
_BRACING = {
    "bolts": "number and spacing of bolts",
    "compression": "member in compression",
    "connection": "end connection",
    "fatigue": "fatigue",
    "flexure": "diaphragm in flexure",
    "lateral": "truss in plan",
    "layout": "a frame at each brace",
    "members": "chords and diagonals on a curve",
    "shear": "diaphragm in shear",
    "skew": "forces from skew",
    "slenderness": "slenderness",
    "slip": "slip of the bolts",
    "stiffness": "stiffness as a brace",
    "tension": "member in tension",
    "thickness": "least thickness",
}
_BEARING = {
    "anchorage": "anchorage",
    "compression": "compression",
    "cover": "thickness of the covers",
    "deflection": "deflection under traffic",
    "fixity": "fixity",
    "lift_off": "lifting of the pad's edge",
    "method": "range of the design method",
    "movement": "movement",
    "restraint": "uplift with temperature and wind",
    "shear": "shear deformation",
    "shim_size": "least thickness of the shims",
    "shims": "strength of the shims",
    "slip": "slip",
    "stability": "stability",
    "strain": "strain",
    "uplift": "uplift",
}
_PRESTRESSED = {
    "confinement": "Confinement at the ends",
    "debonding": "Share of debonded strands",
    "debonding_pattern": "Pattern of debonded strands",
    "fatigue": "Concrete compression under fatigue load",
    "flange_tie": "Bottom flange tie",
    "interface": "Interface shear",
    "longitudinal": "Longitudinal reinforcement for shear",
    "minimum_reinforcement": "Minimum flexural reinforcement",
    "pier.connection": "Continuity: positive-moment connection",
    "pier.cracking": "Continuity: crack control in the deck",
    "pier.restraint": "Continuity: restraint moment",
    "pier.steel": "Continuity: deck reinforcement",
    "release.compression": "Compression at release",
    "release.tension": "Tension at release",
    "service.compression": "Compression in service",
    "service.deck": "Deck compression in service",
    "service.tension": "Tension in service",
    "service.web": "Principal tension in the web",
    "shear": "Shear",
    "splitting": "Splitting at the ends",
    "stirrups.minimum": "Stirrups: minimum area",
    "stirrups.spacing": "Stirrups: spacing",
    "strand_stress.initial": "Strand stress before transfer",
    "strand_stress.service": "Strand stress in service",
    "ties.minimum": "Interface ties: minimum area",
    "ties.spacing": "Interface ties: spacing",
}
_HANDLING = {"": "", "compression": "compression", "stability": "lateral stability", "tension": "tension"}
_CORNER = {
    "bearing": "Concrete bearing under moment and shear",
    "moment": "Moment of the embedded girder",
    "section": "Section of the embedded girder",
    "shear": "Shear in the embedded web",
}
_CORNER_STUDS = {
    "": "axial force",
    "cover": "cover to the face",
    "edge": "edge distance",
    "gauge": "transverse spacing",
    "head_cover": "cover over the heads",
    "pitch": "least pitch",
    "room": "room for their number",
    "seat": "free length for the temporary support",
    "widest_pitch": "greatest pitch",
}
_TUBE_BASE = {
    "column.axial": "Column axial force",
    "column.moment": "Column moment",
    "embedment": "Least embedment",
    "moment": "Moment of the base",
    "pressure": "Pressure under the tube",
    "shear": "Shear of the base",
    "stronger_than_column": "Base stronger than the column",
}
_SLAB = {
    "anchorage": "Tendon anchorages",
    "bearing.obtuse_corner": "Punching at an obtuse corner",
    "bearing.punching": "Punching at a bearing",
    "bearing.reaction": "Bearing reaction",
    "bearing.uplift": "Bearing uplift",
    "dead.tension": "Tension under dead load",
    "detailing": "Detailing of the bars",
    "flexure.hogging": "Flexure, negative moment",
    "flexure.sagging": "Flexure, positive moment",
    "horizontal": "Horizontal loads",
    "service.compression": "Compression in service",
    "service.tension": "Tension in service",
    "shear.crushing": "Web crushing in shear",
    "shear.diagonal_tension": "Diagonal tension from shear",
    "shear.tension": "Shear resistance of concrete and stirrups",
    "shear.with_torsion": "Web crushing in shear and torsion",
    "support_beam": "Beam over the bearings",
    "tendon.jacking": "Tendon stress at the jack",
    "tendon.service": "Tendon stress in service",
    "tendon.transfer": "Tendon stress at transfer",
    "tension_bars": "Bars in the tension zone",
    "top_flange": "Top flange over the voids",
    "torsion.crushing": "Flange crushing in torsion",
    "torsion.diagonal_tension": "Diagonal tension with torsion",
    "torsion.longitudinal": "Longitudinal steel for torsion",
    "torsion.transverse": "Transverse steel for torsion",
    "transfer.compression": "Compression at transfer",
    "transfer.tension": "Tension at transfer",
    "transverse.bar_stress": "Stress in the transverse bars",
    "transverse.flexure": "Transverse flexure",
    "transverse_shear": "Transverse shear",
}
_PIER = {
    "initial_moments": "moments under dead load",
    "least_strength": "least lateral strength",
    "motions": "ground motions",
    "outside_hinges": "no yield outside the hinges",
    "residual": "residual displacement",
    "rotation": "hinge rotation",
    "shear": "shear",
    "web_crushing": "web crushing",
}

TITLES: Titles = {
    **{
        f"{system}.scope": "Scope of the checks"
        for system in ["girder", "prestressed", "corner", "cft_base", "slab", "pier"]
    },
    **_under("girder", _ANY_GIRDER | _STEEL_GIRDER),
    **_under("girder.proportions", _PROPORTIONS, "Proportions"),
    **_under("girder.construction", _CONSTRUCTION, "Deck placement"),
    **_under("girder.fatigue", _FATIGUE, "Fatigue"),
    **_under("stiffeners.bearing", _BEARING_STIFFENERS, "Bearing stiffeners"),
    **_under("stiffeners.transverse", _TRANSVERSE_STIFFENERS, "Transverse stiffeners"),
    **_under("welds.flange", _WELD, "Flange-to-web weld"),
    **_under("welds.stiffener", _WELD, "Bearing stiffener weld"),
    **_under("studs", _STUDS, "Studs"),
    **_under("splice", {"clearance": "clearance", "holes": "hole size", "location": "location"}, "Splice"),
    **_under("splice.top_flange", _SPLICED_PART, "Top flange splice"),
    **_under("splice.web", _SPLICED_PART, "Web splice"),
    **_under("splice.bottom_flange", _SPLICED_PART, "Bottom flange splice"),
    **_under("deck", _DECK),
    **_under("deck.sagging", _DECK_STRIP, "Deck between girders"),
    **_under("deck.hogging", _DECK_STRIP, "Deck over girders"),
    **_under("deck.overhang", _DECK_STRIP, "Deck overhang"),
    **_under("deck.empirical", _EMPIRICAL_DECK, "Empirical deck"),
    **_under("deck.pier", _DECK_OVER_PIER, "Deck over a pier"),
    **_under("bracing", _BRACING, "Cross-frames"),
    **_under("bearing", _BEARING, "Bearing"),
    **_under("prestressed", _ANY_GIRDER | _PRESTRESSED),
    **_under("prestressed.lifting", _HANDLING, "Lifting"),
    **_under("prestressed.hauling", _HANDLING, "Hauling"),
    **_under("corner", _CORNER),
    **_under("corner.studs", _CORNER_STUDS, "Corner studs"),
    **_under("cft_base", _TUBE_BASE),
    **_under("slab", _SLAB),
    "pier.description": "Description of the pier",
    **_under("pier", _PIER, "Pier along the bridge"),
    **_under("pier.across", _PIER, "Pier across the bridge"),
}


def title_of(id: str) -> str:
    """An id that is not listed, as from the results of another version, is its own title."""
    return TITLES.get(id, id)
