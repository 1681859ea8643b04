"""Add Example: the paper's families, adjustable in the redo panel."""

from functools import partial
from math import radians
from typing import Any

from bpy.types import Context

from ..properties.fields import props
from ..scene import drawings, placement
from ..tasks.sources import Drawing, example
from .jobs import Job, Work

FAMILIES = {
    "SCHONHARDT": ("Schönhardt Octahedron", "A triangular prism with its top twisted"),
    "SHADDOCK": ("Six-Beaked Shaddock", "A twisted icosahedron; Jessen's is one of them"),
    "RANDOM_HULL": ("Random Hull", "The convex hull of random points: shellable from every pole"),
    "FLIPPED": ("Flipped Hull", "A random hull made ugly by flipping edges"),
    "ANTIPODAL": ("Antipodal Edges", "Long edges forced between nearly opposite points"),
    "ROTOR": ("Equatorial Rotor", "A ring of slanted faces that cannot be shelled from above"),
    "UNSHELLABLE": ("No Shelling Direction", "Crossing rotors that rule out every pole"),
    "SPIRAL": ("Spiral Path", "A path that Morph unwinds"),
    "TREE": ("Tree", "A random tree, which Morph spreads over the sphere"),
    "FULLERENE": ("Fullerene", "Twelve pentagons among hexagons, as in C60"),
}

_CALLS = {
    "SCHONHARDT": ("schonhardt", "twist"),
    "SHADDOCK": ("shaddock", "twist"),
    "RANDOM_HULL": ("random_hull", "vertices", "seed"),
    "FLIPPED": ("flipped", "vertices", "seed"),
    "ANTIPODAL": ("antipodal", "pairs", "seed"),
    "ROTOR": ("equatorial_rotor", "segments", "width", "lean"),
    "UNSHELLABLE": ("unshellable", "circles", "size", "turn"),
    "SPIRAL": ("spiral", "vertices", "turns"),
    "TREE": ("tree", "vertices", "seed"),
    "FULLERENE": ("fullerene", "frequency", "twist"),
}
"""Each family's function in ``core.examples``, and the properties that are its arguments."""

_TWISTS = {"SHADDOCK": 30.0, "FULLERENE": 0.0}
"""Degrees, for the families whose usual twist is not the property's default."""

PRESETS = {
    "SCHONHARDT": {
        "COHERENT": ("Coherent", -20.0),
        "SINKABLE": ("Only Sinkable", 20.0),
        "UNSINKABLE": ("Not Sinkable", 50.0),
    },
    "SHADDOCK": {
        "COHERENT": ("Coherent (Regular)", -22.2388),
        "SHELLABLE": ("Shellable, Not Coherent", 12.0),
        "JESSEN": ("Only Sinkable (Jessen's)", 30.0),
        "UNSINKABLE": ("Not Sinkable", 50.0),
    },
}
"""The classes of the paper's figures, each with a twist in degrees."""


def _preset(family: str) -> Any:
    """A menu that is only a view of the twist, so that the two cannot disagree."""
    presets = PRESETS[family]
    twists = [radians(degrees) for _, degrees in presets.values()]

    def chosen(properties: Any) -> int:
        near = [abs(properties.twist - twist) < 1e-6 for twist in twists]
        return near.index(True) if any(near) else len(twists)

    def choose(properties: Any, index: int) -> None:
        if index < len(twists):
            properties.twist = twists[index]

    items = [(key, name, f"A twist of {degrees:g}°") for key, (name, degrees) in presets.items()]
    return props.EnumProperty(
        name="Preset",
        items=[*items, ("CUSTOM", "Custom", "Any other twist")],
        get=chosen,
        set=choose,
        options={"SKIP_SAVE"},
    )


def _angle(name: str, description: str, default: float, low: float, high: float) -> Any:
    return props.FloatProperty(
        name=name,
        description=description,
        subtype="ANGLE",
        default=default,
        soft_min=low,
        soft_max=high,
    )


class SPHEREMORPH_OT_add_example(Job):
    bl_idname = "spheremorph.add_example"
    bl_label = "Add Example"
    bl_description = "Add one of the paper's sphere triangulations, or another graph"
    bl_options = {"REGISTER", "UNDO"}

    family: str = props.EnumProperty(
        name="Example", items=[(k, *words) for k, words in FAMILIES.items()]
    )
    twist: float = props.FloatProperty(
        name="Twist",
        description="How far it is twisted. The more, the harder it is to shell and to sink",
        subtype="ANGLE",
        default=radians(20),
        soft_min=radians(-59),
        soft_max=radians(59),
        step=100,
        precision=2,
        options={"SKIP_SAVE"},
    )
    schonhardt_preset: str = _preset("SCHONHARDT")
    shaddock_preset: str = _preset("SHADDOCK")
    vertices: int = props.IntProperty(name="Vertices", default=100, min=4, soft_max=500)
    pairs: int = props.IntProperty(
        name="Long Edges",
        description="How many edges join nearly opposite points",
        default=20,
        min=0,
        soft_max=100,
    )
    seed: int = props.IntProperty(
        name="Seed", description="Another seed gives another example", min=0
    )
    segments: int = props.IntProperty(
        name="Segments",
        description="Vertices on each rim of the belt",
        default=12,
        min=5,
        soft_max=64,
    )
    width: float = _angle("Width", "The belt's width", 0.2, 0.02, 0.9)
    lean: float = props.FloatProperty(
        name="Lean",
        description="How far the northern rim is turned, in segments. At 0 or less it is shellable",
        default=1.0,
        soft_min=-1.0,
        soft_max=1.4,
    )
    circles: int = props.IntProperty(
        name="Circles",
        description="Rotors along three great circles (24 vertices), or the paper's four (48)",
        default=3,
        min=3,
        max=4,
    )
    size: float = _angle(
        "Crossing Size", "Half the side of the parallelogram at a crossing", 0.08, 0.02, 0.2
    )
    turn: float = _angle(
        "Crossing Turn", "How far each crossing's parallelogram is turned", 0.35, 0.1, 0.7
    )
    turns: float = props.FloatProperty(
        name="Turns",
        description="How often the path winds round. Below 0 it winds the other way",
        default=3.0,
        soft_min=-6.0,
        soft_max=6.0,
    )
    frequency: int = props.IntProperty(
        name="Size", description="1 for C60, 2 for C240, 3 for C540", default=1, min=1, soft_max=5
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        named = properties.is_property_set("family")
        return FAMILIES[properties.family][1] if named else cls.bl_description

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return None

    def draw(self, context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        layout.prop(self, "family")
        if self.family in PRESETS:
            layout.prop(self, f"{self.family.lower()}_preset")
        for name in _CALLS[self.family][1:]:
            layout.prop(self, name)

    def prepare(self, context: Context) -> Work:
        if self.family in _TWISTS and not self.properties.is_property_set("twist"):
            self.twist = radians(_TWISTS[self.family])
        call, *names = _CALLS[self.family]
        return partial(example, call, [getattr(self, name) for name in names])

    def finish(self, context: Context, result: Drawing) -> None:
        obj = drawings.new_drawing(FAMILIES[self.family][0], result)
        placement.add(context, obj)
        placement.select_only(context, [obj])


CLASSES = (SPHEREMORPH_OT_add_example,)
