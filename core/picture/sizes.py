"""The sizes that Blender's node groups, the figures and the player share."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Picture:
    """Lengths are in radii of the sphere, or of a flat view's rim. All were chosen by eye."""

    # A line's radius is min(line_scale * vertices**line_power, line_most).
    line_scale: float = 0.0275
    line_power: float = -0.34
    line_most: float = 0.0115
    flat_marks: float = 0.72
    """Marks in a flat view, which is more crowded, as a share of those on the sphere."""

    # Marks as multiples of the line's radius.
    dot: float = 3.1
    bend_dot: float = 2.5
    helper_line: float = 0.6
    seam_line: float = 1.25
    dual_line: float = 0.7
    leg_line: float = 1.2
    cycle_line: float = 1.15
    longitude_line: float = 0.35
    circle_line: float = 0.25
    guide_line: float = 0.45
    # An edge or a vertex that has a colour of its own is bolder by these factors.
    chosen_line: float = 2.0
    chosen_dot: float = 1.5
    # Marks as multiples of the radius of the line that they are on.
    face_dot: float = 2.4
    arrow_length: float = 10.0
    arrow_radius: float = 3.6
    # How far along its arc an arrowhead is. They differ, so that two on one edge stay apart.
    primal_arrow: float = 0.62
    dual_arrow: float = 0.42
    leg_arrow: float = 0.4

    hairline: float = 0.0028
    """The least radius of a guide. A chosen mark is sized as if lines were no thinner."""
    speck: float = 0.035
    """The dot for a region of a direction map that is too small to see."""
    axis_length: float = 1.17
    axis_radius: float = 0.007

    room: float = 22.0
    """A mark thins where the edges around it are shorter than this many line radii."""
    chain_room: float = 2.5
    """Edges count as this many times as long at a vertex with at most two, which none can crowd."""
    thinnest: float = 0.3
    """The share of its size that a mark keeps, however crowded it is."""

    pale_from: float = 3.3
    """The area at which a face starts to pale: more than any face of a regular solid has."""
    palest: float = 0.72
    """Its share of the blank colour, in linear light, once it holds a hemisphere."""

    margin: float = 1.09
    """A flat view's rim, as a multiple of the radius that the drawing needs."""
    most_reach: float = 7.5
    """The largest radius in the plane of projection that a flat view takes in unasked."""
    sunk_reach: float = 2000.0
    """A gnomonic view reaches further by this times the graph's depth below the equator."""
    # The more vertices, the less a stereographic view gives up to the few near the north pole:
    # it reaches at most crowd_reach / sqrt(vertices), and least_reach if the graph is far beyond.
    crowd_reach: float = 23.0
    least_reach: float = 3.0

    cycle_fill: str = "#ffd2c4"
    """The faces of a witness cycle."""
    highlight_fill: str = "#f4796b"
    """The faces that prove another No."""
    ring_fill: str = "#fbe7a1"
    folded_fill: str = "#ff5a4d"
    pale_ink: str = "#b3b7c5"
    """The graph's lines, where all is pale but what the user has coloured."""
    paled: float = 0.85
    """The share of the blank colour in the faces around those."""
    stipples: int = 2400
    """A polar region is dotted with its share of this many points on the whole sphere."""
    stipple_radius: float = 0.007

    # The colours of words, on a light backdrop and on a dark one.
    title_ink: tuple[str, str] = ("#1c2238", "#f7f8fc")
    note_ink: tuple[str, str] = ("#2b334b", "#d9deea")
    yes_ink: tuple[str, str] = ("#08735a", "#5fd6b0")
    no_ink: tuple[str, str] = ("#c81e32", "#ff8f8a")

    # The sphere is lit by clamp(ambient + diffuse * normal · lamp), in the camera's axes.
    lamp: tuple[float, float, float] = (-0.28, 0.38, 0.88)
    ambient: float = 0.14
    diffuse: float = 0.88


PICTURE = Picture()
"""The line widths, thinning, paling and reach that every picture of a drawing shares."""
