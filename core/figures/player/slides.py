"""The Slide type: something to show, with the way in which the player shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from numpy.typing import ArrayLike

from ...analysis import DirectionMap
from ...clips import Clip
from ...geometry.poles import UP
from ...geometry.triangulation import SphereTriangulation
from ...morphs import Morph
from ..style import FigureStyle

Playable = Morph | Clip | SphereTriangulation | DirectionMap


@dataclass(frozen=True, eq=False)
class Slide:
    """One picture of a deck, with its own words and settings. A list of them stands side by side.

    Attributes
    ----------
    shown
        A drawing, a ``Morph``, a ``Clip`` or a ``DirectionMap``.
    title, note
        Its name in the overview and over it in a row, and its caption if it has no steps.
    maths
        Whether what those have between dollar signs is typeset.
    view, style, labels, far_side, pole, camera, eye, up, turn, model, keyframes
        As for ``player_html``.

    Examples
    --------
    >>> t = sm.examples.schonhardt(0.3)
    >>> "From below" in sm.player_html([t, sm.Slide(t, "From below", view="stereographic")])
    True
    """

    shown: Playable
    title: str = ""
    note: str = ""
    _: KW_ONLY
    maths: bool = False
    view: str = "sphere"
    style: FigureStyle | None = None
    labels: Sequence[str | None] | bool | None = None
    far_side: bool = False
    pole: ArrayLike = UP
    camera: str = "held"
    eye: ArrayLike | None = None
    up: ArrayLike = UP
    turn: ArrayLike | None = None
    model: ArrayLike | None = None
    keyframes: Mapping[str, Sequence[tuple[float, object]]] | None = None
