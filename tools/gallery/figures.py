"""The paper's figures. Each caption's verdict is computed from the drawing above it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from mathutils import Vector

from .studio import (
    Picture,
    active,
    core,
    drawings,
    example,
    frame_up,
    ops,
    portrait,
    save_sheet,
    shoot,
    show,
)


def _class_of(obj: Any) -> str:
    t = drawings.triangulation_of(obj)
    if core.coherence(t).coherent:
        return "coherent"
    if core.shellability(t).shellable:
        return "shellable, not coherent"
    return "sinkable, not shellable" if core.sinkability(t).sinkable else "not sinkable"


def _twisted(
    family: str, degrees: float, size: int, views: tuple[str, ...]
) -> tuple[str, list[Picture]]:
    verdict = _class_of(example(family, degrees))
    pictures = [portrait(size, View=view, Fade_Far_Side=view == "Sphere") for view in views]
    return f"Twist {degrees:g}°\n{verdict}".replace("-", "−"), pictures


def schonhardt(path: Path) -> None:
    """Three Schönhardt polyhedra, their drawings, and their stereographic projections."""
    views = ("Polyhedron", "Sphere", "Stereographic")
    save_sheet(path, [_twisted("SCHONHARDT", twist, 380, views) for twist in (-20, 20, 45)])


def shaddock(path: Path) -> None:
    """Four six-beaked shaddocks."""
    views = ("Polyhedron", "Stereographic")
    save_sheet(path, [_twisted("SHADDOCK", twist, 380, views) for twist in (-22.2, 12, 30, 48)])


def face_kinds(path: Path) -> None:
    """Figure 2.1: the north face, up-faces and down-faces."""
    example("SHADDOCK", -10)
    kinds: dict[str, Any] = {"Colour_By": "Face Kind", "Show_Longitudes": True}
    columns = [
        ("Each apex is due north\nor due south of its base", [portrait(480, **kinds)]),
        ("The legs of the down-faces", [portrait(480, Show_Legs=True, Colour_By="Face Kind")]),
        ("From below", [portrait(480, View="Stereographic", Show_Legs=True, **kinds)]),
    ]
    save_sheet(path, columns)


def bars(path: Path) -> None:
    """Figure 5.1: down-faces, the bars that they become in z′, and those bars opened a little."""
    t = core.examples.shaddock(-0.1)
    weak = core.weak_southern_drawing(t)
    fat = core.sink(t).keys[-1].astype(np.float64)
    fat *= (np.hypot(*weak[:, :2].T) / np.hypot(*fat[:, :2].T))[:, None]
    fat[:, 2] /= -fat[t.faces[core.shellability(t).north_face], 2].mean()
    columns = []
    # The bars themselves are no embedding, so the middle picture stops just short of them.
    for caption, share in (("Pre-bars", 1.0), ("Bars", 0.002), ("Perturbed bars", 0.12)):
        show(t.moved(share * fat + (1 - share) * weak))
        flat = {"View": "Stereographic", "Colour_By": "Face Kind", "Show_Longitudes": True}
        columns.append((caption, [portrait(480, Show_Equator=False, Zoom=3.6, **flat)]))
    save_sheet(path, columns)


def directed_graphs(path: Path) -> None:
    """The three directed graphs of a shellable and an unshellable octahedron."""
    columns = []
    for twist in (-60, 20):
        shellable = core.shellability(drawings.triangulation_of(example("SCHONHARDT", twist)))
        flat = {"View": "Stereographic", "Show_Equator": False, "Show_Poles": False}
        pictures = [
            portrait(620, Colour_By="Plain", Show_Dual_Graph=True, Show_Primal_Graph=True, **flat),
            portrait(620, Colour_By="Face Kind", Show_Legs=True, **flat),
        ]
        name = "Regular octahedron" if twist == -60 else "Schönhardt octahedron"
        columns.append((f"{name}: {'' if shellable.shellable else 'not '}shellable", pictures))
    save_sheet(path, columns)


def unshellable(path: Path) -> None:
    """An equatorial rotor, and the triangulation that has one for every pole."""
    witness: dict[str, Any] = {"Colour_By": "Plain", "Show_Witness": True, "Show_Equator": False}
    example("ROTOR", segments=9, width=0.4)
    columns = [("An equatorial rotor\nand its polar region", [portrait(500, **witness)])]
    obj = example("UNSHELLABLE", circles=4)
    t = drawings.triangulation_of(obj)
    poles = np.random.default_rng(0).normal(size=(40, 3))
    pole = max(poles, key=lambda pole: len(core.shellability(t, pole).cycle))
    obj.rotation_euler = Vector(pole).rotation_difference((0, 0, 1)).to_euler()
    ops.test_shellability()
    found = core.find_shelling_direction(t).direction
    caption = f"Four crossing rotors:\n{'no' if found is None else 'a'} shelling direction"
    columns.append((caption, [portrait(500, Show_Equator=False, Line_Width=0.6)]))
    witness["Line_Width"] = 0.6
    columns.append(("The cycle for one pole,\nand its polar region", [portrait(500, **witness)]))
    save_sheet(path, columns)


def direction_map(path: Path) -> None:
    """Ugly triangulations, and the poles from which they shell and sink."""
    columns = []
    for name, family, options in (
        ("Flipped edges", "FLIPPED", {"vertices": 100, "seed": 3}),
        ("Nearly antipodal edges", "ANTIPODAL", {"pairs": 30, "seed": 0}),
    ):
        example(family, **options)
        columns.append((name, [portrait(390, Show_Equator=False, Show_Poles=False)]))
        ops.direction_map(detail=7)
        shares = active().spheremorph
        frame_up()
        caption = f"{shares.shellable_share:.1%} of poles shellable,\n"
        caption += f"{shares.sinkable_share:.1%} sinkable"
        columns.append((caption, [shoot(390)]))
    save_sheet(path, columns)


PICTURES: dict[str, Callable[[Path], None]] = {
    "schonhardt.png": schonhardt,
    "shaddock.png": shaddock,
    "face-kinds.png": face_kinds,
    "bars.png": bars,
    "directed-graphs.png": directed_graphs,
    "unshellable.png": unshellable,
    "direction-map.png": direction_map,
}
