"""Check a certificate about a triangulation of the sphere: python3 check_certificate.py FILE

This file stands alone, and computes only with integers and fractions. The exit status is 0 if the
claim is proved. The terms are those of Erickson and Howard, Shelling and Sinking Graphs on the
Sphere. A vertex is a ray from the origin, and a face lists its vertices counter-clockwise.
"""

# ruff: noqa: B905, RUF007 (it runs on Python 3.9)
import json
import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import gcd

Vector = Sequence[int]


def require(condition: object, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def dot(a: Vector, b: Vector) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def combine(weights: Vector, vectors: list[Vector]) -> Vector:
    return tuple(sum(w * v[x] for w, v in zip(weights, vectors)) for x in range(3))


def only_integers(value: object) -> bool:
    return all(map(only_integers, value)) if type(value) is list else type(value) is int


class Triangulation:
    """Vertices and faces that have been checked to be an embedding."""

    def __init__(self, vertices: list[Vector], faces: list[Vector]) -> None:
        n, self.vertices, self.faces = len(vertices), vertices, dict(enumerate(faces))
        require(n >= 4 and all(len(v) == 3 for v in vertices), "too few vertices or coordinates")
        # The faces form a sphere: a connected surface with Euler characteristic 2.
        self.left: dict[tuple[int, int], int] = {}  # For each side, its face.
        self.third: dict[tuple[int, int], int] = {}  # And that face's third vertex.
        for f, (i, j, k) in self.faces.items():
            for a, b, c in (i, j, k), (j, k, i), (k, i, j):
                require(a != b and (a, b) not in self.left, f"face {f} repeats a vertex or a side")
                self.left[a, b], self.third[a, b] = f, c
        require(all((b, a) in self.left for a, b in self.left), "an edge has only one face")
        require({a for a, _ in self.left} == set(range(n)), "the faces use other vertices")
        reached, queue = {0}, [0]
        for f in queue:
            fresh = set(self.neighbours(f)) - reached
            reached |= fresh
            queue += fresh
        # A pinched surface with these counts would come from one of characteristic above 2.
        require(len(reached) == len(faces) == 2 * n - 4, "the faces do not form a sphere")

        # Each face is positive, but for one that may be everted: it holds a hemisphere.
        self.normals = {
            f: [cross(vertices[a], vertices[b]) for a, b in ((j, k), (k, i), (i, j))]
            for f, (i, j, k) in self.faces.items()
        }
        volumes = {f: dot(vertices[face[0]], self.normals[f][0]) for f, face in self.faces.items()}
        self.everted = [f for f in self.faces if volumes[f] <= 0]
        require(len(self.everted) <= 1, "faces are folded over or flat")
        for f in self.everted:
            p, q, r = self.normals[f]
            require(volumes[f] < 0 or min(dot(p, q), dot(q, r)) > 0, f"face {f} is flat")
        # So they cover the sphere a whole number of times. Count them at a point on no edge.
        large = 2 + max(abs(x) for three in self.normals.values() for v in three for x in v)
        require(len(self.holding((1, large, large**2))) == 1, "the faces overlap")

    def neighbours(self, f: int) -> list[int]:
        """The face opposite each corner of f."""
        i, j, k = self.faces[f]
        return [self.left[k, j], self.left[i, k], self.left[j, i]]

    def slopes(self, f: int, pole: Vector) -> list[int]:
        """det(pole, j, k) for each corner i of the face f = (i, j, k).

        It is positive if the face opposite i lies south of f. With each vertex moved along its
        longitude to a height z, the volume of f is a positive multiple of the sum of slope * z.
        """
        return [dot(pole, normal) for normal in self.normals[f]]

    def holding(self, point: Vector) -> list[int]:
        """The faces that have the point in their interior."""
        return [
            f for f in self.faces if (max if f in self.everted else min)(self.slopes(f, point)) > 0
        ]

    def north_face(self, pole: Vector) -> int:
        require(len(pole) == 3, "the pole needs three coordinates")
        require(self.holding(pole) and self.holding([-x for x in pole]), "a pole is on the graph")
        return self.holding(pole)[0]

    def polar_region(self, cycle: list[int]) -> list[Vector]:
        """The normals of the open hemispheres of poles from which each step runs south."""
        require(cycle and not set(cycle) & set(self.everted), "a cycle is empty or everted")
        steps = list(zip(cycle, cycle[1:] + cycle[:1]))
        require(all(g in self.neighbours(f) for f, g in steps), "a cycle skips a face")
        return [self.normals[f][self.neighbours(f).index(g)] for f, g in steps]

    def bend(self, a: int, b: int) -> list[tuple[int, int]]:
        """The coefficients of a sum over heights h that is positive if v / h is convex at ab."""
        c, d = self.third[a, b], self.third[b, a]
        require(not {self.left[a, b], self.left[b, a]} & set(self.everted), "an edge is on the rim")
        v, minors = self.vertices, ((a, c, b, d), (b, a, c, d), (c, b, a, d), (d, a, b, c))
        return [(vertex, dot(v[i], cross(v[j], v[k]))) for vertex, i, j, k in minors]


def shellable(t: Triangulation, data: dict) -> str:
    """Lemma 3.1: no face comes before one that is just north of it."""
    north, place = t.north_face(data["pole"]), {f: k for k, f in enumerate(data["order"])}
    require(sorted(data["order"]) == list(t.faces), "the order must list each face once")
    for f in t.faces:
        for g, slope in zip(t.neighbours(f), t.slopes(f, data["pole"])):
            require(slope <= 0 or g == north or place[f] < place[g], f"face {g} comes too soon")
    return "is longitudinally shellable from the pole"


def unshellable(t: Triangulation, data: dict) -> str:
    """Lemma 3.1: a cycle of faces runs south at every step."""
    t.north_face(data["pole"])
    require(
        all(dot(n, data["pole"]) > 0 for n in t.polar_region(data["cycle"])), "a step is not south"
    )
    return "is not longitudinally shellable from the pole"


def sinkable(t: Triangulation, data: dict) -> str:
    """Corollary 2.2: at heights below the equator, every face but the north face is positive."""
    north, z = t.north_face(data["pole"]), data["heights"]
    require(len(z) == len(t.vertices) and max(z) < 0, "each vertex needs a negative height")
    for f, face in t.faces.items():
        volume = dot(t.slopes(f, data["pole"]), [z[i] for i in face])
        require(f == north or volume > 0, f"face {f} is not positive at those heights")
    return "is sinkable from the pole"


def unsinkable(t: Triangulation, data: dict) -> str:
    """A positive sum of faces' volumes gives no height a negative coefficient.

    In a southern drawing that sum would be positive, and yet every height is negative.
    """
    north, totals = t.north_face(data["pole"]), [0] * len(t.vertices)
    require(data["multipliers"], "there are no multipliers")
    for f, multiplier in data["multipliers"]:
        require(f != north and multiplier > 0, f"face {f} may not have that multiplier")
        for i, slope in zip(t.faces[f], t.slopes(f, data["pole"])):
            totals[i] += multiplier * slope
    require(min(totals) >= 0, "a height has a negative coefficient")
    return "is not sinkable from the pole"


def coherent(t: Triangulation, data: dict) -> str:
    """The points v / h bend outward at every edge, so they form a convex polyhedron."""
    h = data["heights"]
    require(len(h) == len(t.vertices) and min(h) > 0, "each vertex needs a positive height")
    for (a, b), f in t.left.items():
        if a < b and not {f, t.left[b, a]} & set(t.everted):
            require(sum(h[i] * x for i, x in t.bend(a, b)) > 0, f"edge {a}-{b} is not convex")
    return "is coherent"


def incoherent(t: Triangulation, data: dict) -> str:
    """A positive sum of bends gives no height off the anchor face a positive coefficient.

    Convex heights, less their linear piece on the anchor, are 0 there and nowhere negative.
    """
    totals = [Fraction(0)] * len(t.vertices)
    require(data["stress"] and data["anchor"] not in t.everted, "no stress, or an everted anchor")
    for a, b, numerator, denominator in data["stress"]:
        require(numerator > 0 and denominator > 0, "a stress is not positive")
        for i, x in t.bend(a, b):
            totals[i] += x * Fraction(numerator, denominator)
    for i in t.faces[data["anchor"]]:
        totals[i] = Fraction(0)
    require(max(totals) <= 0, "a height has a positive coefficient")
    return "is not coherent"


def no_shelling_direction(t: Triangulation, data: dict) -> str:
    """Lemma 4.2: every pole is in the polar region of some cycle."""
    check_cover([t.polar_region(cycle) for cycle in data["cycles"]], closed=False)
    return "is not longitudinally shellable from any pole"


def threshold(data: dict) -> Fraction:
    numerator, denominator = data["threshold"]
    require(numerator > 0 and denominator > 0, "the threshold is not positive")
    return Fraction(numerator, denominator)


def radius_below(t: Triangulation, data: dict) -> str:
    """u > 0 has A u < threshold * u. Row i of A is from the down-face whose apex is i."""
    north, u, bound = t.north_face(data["pole"]), data["depths"], threshold(data)
    require(len(u) == len(t.vertices) and min(u) > 0, "each vertex needs a positive depth")
    for f, face in t.faces.items():
        slopes = t.slopes(f, data["pole"])
        if f != north and sum(slope < 0 for slope in slopes) == 1:
            scales = [bound.numerator if slope < 0 else bound.denominator for slope in slopes]
            terms = [scale * u[i] for scale, i in zip(scales, face)]
            require(dot(slopes, terms) < 0, f"the apex of face {f} is not deep enough")
    return f"has a spectral radius below {bound} from the pole"


def radius_at_least(t: Triangulation, data: dict) -> str:
    """Each y >= 0 has A y >= threshold * y on a polygon of poles, and these cover the sphere.

    The radius is continuous for poles off the graph, so the polygons' borders do not matter.
    """
    regions, bound = [], threshold(data)
    for rows in data["cover"]:
        y, region = {apex: weight for _, apex, weight in rows}, []
        require(rows and min(y.values()) > 0, "a weight is not positive")
        for f, apex, _ in rows:
            require(f not in t.everted and apex in t.faces[f], f"face {f} cannot have that apex")
            signs = [-1 if i == apex else 1 for i in t.faces[f]]
            region += [combine([sign], [n]) for sign, n in zip(signs, t.normals[f])]  # A down-face.
            scales = [bound.numerator if i == apex else bound.denominator for i in t.faces[f]]
            region.append(
                combine([s * y.get(i, 0) for s, i in zip(scales, t.faces[f])], t.normals[f])
            )
        regions.append(region)
    check_cover(regions, closed=True)
    if bound >= 1:
        return "is not sinkable from any pole"
    return f"has a spectral radius of at least {bound} from every pole"


def check_cover(regions: list[list[Vector]], closed: bool) -> None:
    """Cut convex regions out of the eight octants, until nothing is left.

    For closed regions, a piece with no area counts as nothing.
    """
    cells: list = [
        ([(x, 0, 0), (0, y, 0), (0, 0, z)], ()) for x, y, z in product((1, -1), repeat=3)
    ]
    while cells:
        cell, used = cells.pop()
        if not cell or (
            closed and not any(dot(cross(cell[0], a), b) for a, b in zip(cell, cell[1:]))
        ):
            continue
        bits = [max(map(abs, corner)).bit_length() for corner in cell]
        middle = combine([1 << max(bits) - size for size in bits], cell)
        least = 0 if closed else 1
        around = (k for k, r in enumerate(regions) if all(dot(n, middle) >= least for n in r))
        k = next((k for k in around if k not in used), -1)
        require(k >= 0, "some poles are not covered")
        for normal in regions[k]:
            values = [dot(normal, corner) for corner in cell]
            if min(values, default=least) < least:
                cells.append((clip(cell, [-value for value in values]), (*used, k)))
                cell = clip(cell, values)


def clip(cell: list[Vector], values: list[int]) -> list[Vector]:
    """The part of a convex polygon where a linear function with these values is not negative."""
    kept: list[Vector] = []
    for k, corner in enumerate(cell):
        if values[k - 1] * values[k] < 0:
            point = combine([abs(values[k]), abs(values[k - 1])], [cell[k - 1], corner])
            kept.append(tuple(x // gcd(*point) for x in point))
        if values[k] >= 0:
            kept.append(corner)
    return list(dict.fromkeys(kept))


CLAIMS = {
    check.__name__.replace("_", " "): check
    for check in (
        *(shellable, unshellable, sinkable, unsinkable, coherent, incoherent),
        *(no_shelling_direction, radius_below, radius_at_least),
    )
}


def check(data: dict) -> str:
    """One sentence that says what the certificate proves. It raises an error if that is nothing."""
    if "claim" not in data and "pole" not in data:
        data = {"claim": "unsinkable", "pole": [0, 0, 1], **data}
    require(data["claim"] in CLAIMS, "the claim is unknown")
    require(
        all(only_integers(data[key]) for key in data if key != "claim"), "a value is no integer"
    )
    t = Triangulation(data["vertices"], data["faces"])
    proved = CLAIMS[data["claim"]](t, data)
    if proved.endswith("the pole"):
        proved += f" {tuple(data['pole'])}"
    acute = all(dot(t.vertices[a], t.vertices[b]) > 0 for a, b in t.left)
    edges = ", with every edge under 90 degrees," if acute else ""
    return (
        f"Proved: this triangulation of the sphere on {len(t.vertices)} vertices{edges} {proved}."
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__.splitlines()[0])
    getattr(sys, "set_int_max_str_digits", int)(0)  # Lift Python's limit on digits, if it has one.
    try:
        with open(sys.argv[1], encoding="utf-8") as file:
            print(check(json.load(file)))
    except (OSError, ValueError) as error:
        sys.exit(f"Not proved: {error}.")
    except (LookupError, TypeError, RecursionError) as error:
        sys.exit(f"Not proved: an entry is missing or malformed ({error!r}).")
