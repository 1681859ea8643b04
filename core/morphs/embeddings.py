"""Matching two drawings of a graph that need not be 3-connected, or even connected."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..errors import MatchError
from ..geometry.arrays import Floats
from ..geometry.embedding import Embedding, Rim, components, first_side
from ..progress import Progress, report

Side = tuple[int, int]
Pairs = list[tuple[int, int]]
"""Vertices of the source, each with its image in the target."""


def check_same_edges(ours: Embedding, theirs: Embedding, names: Sequence[Hashable]) -> None:
    """Refuse two graphs on the same vertices that have different edges."""
    for vertex, (here, there) in enumerate(zip(ours.around, theirs.around, strict=True)):
        if differing := set(here) ^ set(there):
            other = min(differing)
            role = "source" if other in here else "target"
            raise MatchError(
                f"The source and the target are different graphs: “{names[vertex]}” and "
                f"“{names[other]}” are joined only in the {role}."
            )


def check_same_embedding(ours: Embedding, theirs: Embedding, names: Sequence[Hashable]) -> None:
    """Refuse two embeddings of one graph that no morph joins, naming a place where they differ."""
    pairs = list(zip(ours.around, theirs.around, strict=True))
    for vertex, (here, there) in enumerate(pairs):
        if _same_cycle(here, there):
            continue
        if all(_same_cycle(a, b[::-1]) for a, b in pairs):
            raise mirror_images(f": the edges at “{names[vertex]}” go round the other way")
        raise MatchError(
            f"The edges at “{names[vertex]}” come in another order in the target, so no morph "
            "gets there without a crossing. Reorder them in one of the drawings."
        )
    # The rims now agree. What is left is which of them share a face.
    face_of = _faces_by_side(theirs)
    for rims in ours.faces:
        for rim in rims[1:]:
            if face_of[first_side(rim)] != face_of[first_side(rims[0])]:
                raise MatchError(
                    f"The component of “{names[min(rim)]}” shares a face with that of "
                    f"“{names[min(rims[0])]}” in the source, but not that face in the target. No "
                    "morph gets there without a crossing. Move it into the same face."
                )


def mirror_images(detail: str = "") -> MatchError:
    """The refusal of two drawings that are each other's mirror images."""
    return MatchError(
        "The source and the target are mirror images, and no morph on the sphere turns one into "
        f"the other{detail}. Mirror one of them, for example by scaling it by −1 along X."
    )


def _same_cycle(first: list[int], second: list[int]) -> bool:
    start = second.index(first[0]) if first else 0
    return first == second[start:] + second[:start]


def _sides(rim: Rim) -> list[Side]:
    return list(zip(rim, rim[1:] + rim[:1], strict=True))


def _faces_by_side(embedding: Embedding) -> dict[Side, int]:
    rims = ((face, rim) for face, rims in enumerate(embedding.faces) for rim in rims)
    return {side: face for face, rim in rims for side in _sides(rim)}


def nearest_isomorphism(
    ours: Embedding, theirs: Embedding, starts: Floats, ends: Floats, progress: Progress
) -> list[int] | None:
    """Each vertex's image under the isomorphism of embeddings that moves them least, if any.

    The image of one side fixes the map of its component. Components hang from each other's faces
    as in a tree, and those in one face are paired as an assignment problem.
    """
    source, target = _Map(ours), _Map(theirs)

    def cost(pairs: Pairs) -> float:
        first, second = np.array(pairs, dtype=np.int64).T
        return float(((starts[first] - ends[second]) ** 2).sum())

    @cache
    def from_rims(our_rim: int, their_rim: int) -> Pairs | None:
        """The best map of all that lies beyond a rim, seen from the rim's face."""
        rim, image = source.rims[our_rim], target.rims[their_rim]
        if source.signature(rim) != target.signature(image):
            return None
        options = (from_sides(first_side(rim), side) for side in _sides(image))
        return min((pairs for pairs in options if pairs), key=cost, default=None)

    def from_sides(side: Side, image: Side) -> Pairs | None:
        report(progress, 0.0, "Matching vertices")
        sides = _traced(source, target, side, image)
        if sides is None:
            return None
        pairs = list({(here[0], there[0]) for here, there in sides.items()})
        inner = {source.rim_of[here]: target.rim_of[there] for here, there in sides.items()}
        del inner[source.rim_of[side]]
        for rim, other in inner.items():
            beyond = _assigned(source.beside(rim), target.beside(other), from_rims, cost)
            if beyond is None:
                return None
            pairs += beyond
        return pairs

    root = min(source.faces, key=lambda rims: sum(len(source.rims[rim]) for rim in rims))
    options = (_assigned(root, rims, from_rims, cost) for rims in target.faces)
    best = min((pairs for pairs in options if pairs), key=cost, default=None)
    return None if best is None else [image for _, image in sorted(best)]


class _Map:
    """An embedding with its rims numbered, and each side's rim and successor."""

    def __init__(self, embedding: Embedding) -> None:
        self.degrees = [len(heads) for heads in embedding.around]
        self.rims = [rim for rims in embedding.faces for rim in rims]
        self.rim_of = {side: at for at, rim in enumerate(self.rims) for side in _sides(rim)}
        self.faces = [[self.rim_of[first_side(rim)] for rim in rims] for rims in embedding.faces]
        self.following: dict[Side, Side] = {}
        for sides in map(_sides, self.rims):
            self.following.update(zip(sides, sides[1:] + sides[:1], strict=True))
        self._face_of = {rim: rims for rims in self.faces for rim in rims}
        self._component = components(embedding.around)
        self._sizes = np.bincount(self._component)

    def signature(self, rim: Rim) -> tuple[int, int]:
        """What two rims must share if one is to be the other's image."""
        return len(rim), int(self._sizes[self._component[rim[0]]])

    def beside(self, rim: int) -> list[int]:
        """The other rims of the same face."""
        return [other for other in self._face_of[rim] if other != rim]


def _traced(source: _Map, target: _Map, side: Side, image: Side) -> dict[Side, Side] | None:
    """The image of each side of a component, given that of one; ``None`` if that leads nowhere."""
    images, reached = {side: image}, [side]
    for here in reached:
        there = images[here]
        if source.degrees[here[0]] != target.degrees[there[0]]:
            return None
        for step, wanted in (
            (source.following[here], target.following[there]),
            ((here[1], here[0]), (there[1], there[0])),
        ):
            if step not in images:
                images[step] = wanted
                reached.append(step)
            elif images[step] != wanted:
                return None
    return images


def _assigned(
    rims: list[int],
    images: list[int],
    best: Callable[[int, int], Pairs | None],
    cost: Callable[[Pairs], float],
) -> Pairs | None:
    """The cheapest way to give each rim an image of its own."""
    if len(rims) != len(images):
        return None
    if not rims:
        return []
    maps = [[best(rim, image) for image in images] for rim in rims]
    costs = np.array([[cost(pairs) if pairs else np.inf for pairs in row] for row in maps])
    try:
        rows, columns = linear_sum_assignment(costs)
    except ValueError:  # Every assignment has an infinite cost.
        return None
    return [
        pair for row, column in zip(rows, columns, strict=True) for pair in maps[row][column] or ()
    ]
