"""The parameters of the examples: those of Add Example, which the object then keeps."""

from collections.abc import Callable
from math import degrees, radians
from typing import Any

import bpy
from bpy.types import UILayout

from .fields import Group, Typed, props

watchers: list[Callable[[bpy.types.Context, Any], None]] = []
"""Each is called with an example object whose parameters the user has changed."""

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
    "TWISTED_PRISM": ("Twisted Prism", "Schönhardt's twist on a polygon with any number of sides"),
    "SQUARE_ROTOR": ("Square Rotor", "Two nested squares whose faces rule out the poles inside"),
    "ACUTE_UNSINKABLE": ("Acute but Unsinkable", "No edge reaches 90°, and yet it does not sink"),
    "TWISTED_LATTICE": ("Twisted Lattice", "Rings of thin faces: unsinkable with short edges"),
    "FOLDING_PAIR": ("Folding Pair", "Two drawings of one graph, on which Straight Blend fails"),
}
"""Files store a family by its place in this table, so a new one goes last."""

CALLS = {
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
    "TWISTED_PRISM": ("twisted_prism", "sides", "twist"),
    "SQUARE_ROTOR": ("square_rotor", "twist"),
    "ACUTE_UNSINKABLE": ("acute_unsinkable",),
    "TWISTED_LATTICE": ("twisted_lattice", "segments", "rings", "shear", "height"),
    "FOLDING_PAIR": ("folding_pair",),
}
"""Each family's function in ``core.examples``, and the properties that are its arguments."""

TWISTS = {"SHADDOCK": 30.0, "FULLERENE": 0.0, "SQUARE_ROTOR": 15.0}
"""Degrees, for the families whose usual twist is not the property's default."""

TWIST_RANGES = {
    "SCHONHARDT": (-20.0, 45.0),
    "SHADDOCK": (-22.0, 50.0),
    "TWISTED_PRISM": (-15.0, 40.0),
}
"""Degrees through which Twist runs each family that it can."""

PRESETS: dict[str, dict[str, tuple[str, dict[str, float]]]] = {
    "SCHONHARDT": {
        "COHERENT": ("Coherent", {"twist": radians(-20)}),
        "SINKABLE": ("Only Sinkable", {"twist": radians(20)}),
        "UNSINKABLE": ("Not Sinkable", {"twist": radians(50)}),
    },
    "SHADDOCK": {
        "COHERENT": ("Coherent (Regular)", {"twist": radians(-22.2388)}),
        "SHELLABLE": ("Shellable, Not Coherent", {"twist": radians(12)}),
        "JESSEN": ("Only Sinkable (Jessen's)", {"twist": radians(30)}),
        "UNSINKABLE": ("Not Sinkable", {"twist": radians(50)}),
    },
    "ANTIPODAL": {
        "MILD": ("Mild", {"pairs": 20, "seed": 0}),
        "UGLY": ("Ugly, as in the Paper", {"pairs": 100, "seed": 378}),
    },
}
"""The paper's figures: each preset's name, and the parameters that it sets."""


def _preset(family: str) -> Any:
    """A menu that is only a view of the parameters, so that the two cannot disagree."""
    presets = PRESETS[family]
    choices = [values for _, values in presets.values()]

    def chosen(properties: Any) -> int:
        near = [
            all(abs(getattr(properties, name) - value) < 1e-6 for name, value in values.items())
            for values in choices
        ]
        return near.index(True) if any(near) else len(choices)

    def choose(properties: Any, index: int) -> None:
        for name, value in choices[index].items() if index < len(choices) else ():
            setattr(properties, name, value)

    def described(values: dict[str, float]) -> str:
        if "twist" in values:
            return f"A twist of {degrees(values['twist']):g}°"
        return f"{values['pairs']} long edges"

    items = [(key, name, described(values)) for key, (name, values) in presets.items()]
    return props.EnumProperty(
        name="Preset",
        items=[*items, ("CUSTOM", "Custom", "Any other parameters")],
        get=chosen,
        set=choose,
        options={"SKIP_SAVE"},
    )


def _changed(parameters: Any, context: bpy.types.Context) -> None:
    if isinstance(parameters, StoredExample) and parameters.digest:
        for watcher in watchers:
            watcher(context, parameters.id_data)


def _number(kind: Any, **details: Any) -> Any:
    """A parameter. It takes no keyframes, since only the add-on could play them."""
    return kind(**{"options": set(), **details}, update=_changed)


def _angle(name: str, description: str, default: float, low: float, high: float) -> Any:
    return _number(
        props.FloatProperty,
        name=name,
        description=description,
        subtype="ANGLE",
        default=default,
        soft_min=low,
        soft_max=high,
    )


class Parameters(Typed):
    """A mix-in for the operator and for the stored group."""

    family: str = props.EnumProperty(
        name="Example", items=[(k, *words) for k, words in FAMILIES.items()]
    )
    twist: float = _number(
        props.FloatProperty,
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
    antipodal_preset: str = _preset("ANTIPODAL")
    vertices: int = _number(props.IntProperty, name="Vertices", default=100, min=4, soft_max=500)
    pairs: int = _number(
        props.IntProperty,
        name="Long Edges",
        description="How many edges join nearly opposite points",
        default=20,
        min=0,
        soft_max=100,
    )
    seed: int = _number(
        props.IntProperty, name="Seed", description="Another seed gives another example", min=0
    )
    segments: int = _number(
        props.IntProperty,
        name="Segments",
        description="Vertices on each ring",
        default=12,
        min=5,
        soft_max=64,
    )
    width: float = _angle("Width", "The belt's width", 0.2, 0.02, 0.9)
    lean: float = _number(
        props.FloatProperty,
        name="Lean",
        description="How far the northern rim is turned, in segments. At 0 or less it is shellable",
        default=1.0,
        soft_min=-1.0,
        soft_max=1.4,
    )
    sides: int = _number(props.IntProperty, name="Sides", default=4, min=3, soft_max=16)
    rings: int = _number(props.IntProperty, name="Rings", default=5, min=3, soft_max=12)
    shear: float = _number(
        props.FloatProperty,
        name="Shear",
        description="How far each ring is turned. Toward 1 it stops sinking, and faces get thin",
        default=0.85,
        soft_min=0.05,
        soft_max=0.99,
    )
    height: float = _number(
        props.FloatProperty,
        name="Height",
        description="How far the rings reach from the equator",
        default=0.4,
        soft_min=0.05,
        soft_max=2.0,
    )
    circles: int = _number(
        props.IntProperty,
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
    turns: float = _number(
        props.FloatProperty,
        name="Turns",
        description="How often the path winds round. Below 0 it winds the other way",
        default=3.0,
        soft_min=-6.0,
        soft_max=6.0,
    )
    frequency: int = _number(
        props.IntProperty,
        name="Size",
        description="1 for C60, 2 for C240, 3 for C540",
        default=1,
        min=1,
        soft_max=5,
    )

    def arguments(self) -> dict[str, float]:
        """The parameters that the family has, in the order of its function's arguments."""
        return {name: getattr(self, name) for name in CALLS[self.family][1:]}

    def lay_out(self, layout: UILayout) -> None:
        """Show them."""
        if self.family in PRESETS:
            layout.prop(self, f"{self.family.lower()}_preset")
        for name in self.arguments():
            layout.prop(self, name)


class StoredExample(Parameters, Group):
    """``Object.spheremorph_example``."""

    digest: str = props.StringProperty()
    """The fingerprint of the mesh that it last made. An edit by hand ends the example."""
    applied: str = props.StringProperty()
    """The arguments that made that mesh."""


CLASSES = (StoredExample,)
