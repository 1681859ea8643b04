"""Operations on meshes and point clouds, as nodes."""

from typing import Any

from ....blender import compat
from ..shared import COLOUR
from .compiler import Field, Value, add, connect, kind_of, node


def _data_type(value: Value) -> str:
    return kind_of(value).replace("VECTOR", "FLOAT_VECTOR")


def index() -> Field:
    """Each element's number."""
    return node("GeometryNodeInputIndex")


def position() -> Field:
    """Each point's place."""
    return node("GeometryNodeInputPosition")


def number(name: str) -> Field:
    """A named attribute that holds numbers."""
    return node("GeometryNodeInputNamedAttribute", name, data_type="FLOAT")


def whole(name: str) -> Field:
    """A named attribute that holds whole numbers."""
    return node("GeometryNodeInputNamedAttribute", name, data_type="INT")


def triple(name: str) -> Field:
    """A named attribute that holds vectors or colours."""
    return node("GeometryNodeInputNamedAttribute", name, data_type="FLOAT_VECTOR")


def store(
    geometry: Field, domain: str = "POINT", selection: Field | None = None, /, **values: Value
) -> Field:
    """Write named attributes, one after another; with a ``selection``, only there."""
    for name, value in values.items():
        geometry = node(
            "GeometryNodeStoreNamedAttribute",
            geometry,
            selection,
            Name=name,
            Value=value,
            domain=domain,
            data_type=_data_type(value),
        )
    return geometry


def at(value: Field, domain: str, which: Field) -> Field:
    """``value`` at another element of the same geometry."""
    return node(
        "GeometryNodeFieldAtIndex",
        Value=value,
        Index=which,
        domain=domain,
        data_type=_data_type(value),
    )


def on(value: Field, domain: str) -> Field:
    """``value`` computed on ``domain``, and averaged onto the domain that reads it."""
    return node("GeometryNodeFieldOnDomain", value, domain=domain, data_type=_data_type(value))


def sample(geometry: Field, value: Field, which: Value, domain: str = "POINT") -> Field:
    """``value`` at an element of another geometry."""
    return node(
        "GeometryNodeSampleIndex",
        geometry,
        Value=value,
        Index=which,
        domain=domain,
        data_type=_data_type(value),
    )


def count(geometry: Field, domain: str | None = None) -> Field:
    """How many points a cloud has, or how many elements a mesh has in ``domain``."""
    size = node(
        "GeometryNodeAttributeDomainSize", geometry, component="MESH" if domain else "POINTCLOUD"
    )
    name = {"CORNER": "Face Corner"}.get(domain or "", (domain or "POINT").title())
    return size.output(f"{name} Count")


def statistic(
    name: str, geometry: Field, domain: str, value: Field, selection: Field | None = None
) -> Field:
    """The ``"Min"``, ``"Max"``, ``"Sum"`` or ``"Mean"`` of a value over a geometry."""
    return node(
        "GeometryNodeAttributeStatistic",
        geometry,
        selection,
        value,
        domain=domain,
        data_type="FLOAT_VECTOR" if kind_of(value) == "VECTOR" else "FLOAT",
    ).output(name)


def points(amount: Value, **values: Value) -> Field:
    """A point cloud with some attributes."""
    return store(node("GeometryNodePoints", amount), "POINT", **values)


def table(mesh: Field, domain: str, selection: Field | None = None, **values: Value) -> Field:
    """A point for each selected element of a mesh, holding just ``values``."""
    rows = points(count(mesh, domain))
    source: Value = index()
    if selection is not None:
        rows = store(rows, source=index())
        rows = keep(rows, sample(mesh, selection, source, domain))
        source = whole("source")
    for name, value in values.items():
        column = sample(mesh, value, source, domain) if isinstance(value, Field) else value
        rows = store(rows, "POINT", **{name: column})
    return rows


def keep(geometry: Field, selection: Field, domain: str = "POINT") -> Field:
    """The selected elements."""
    return node("GeometryNodeDeleteGeometry", geometry, ~selection, domain=domain)


def copies(geometry: Field, amount: Value, domain: str = "POINT") -> tuple[Field, Field]:
    """Each element ``amount`` times over, and the number of each copy."""
    made = node("GeometryNodeDuplicateElements", geometry, Amount=amount, domain=domain)
    return made, made.output("Duplicate Index")


def join(*geometries: Field) -> Field:
    """All of them together, in the order given."""
    made = add("GeometryNodeJoinGeometry")
    for geometry in reversed(geometries):
        connect(geometry, made.inputs[0])
    return Field(made.outputs[0])


def move(geometry: Field, to: Field | tuple[float, float, float]) -> Field:
    """Set each point's place."""
    if not isinstance(to, Field):  # The socket ignores a constant, and takes the present place.
        to = node("ShaderNodeCombineXYZ", *to)
    return node("GeometryNodeSetPosition", geometry, Position=to)


def transform(
    geometry: Field, shift: Value | None = None, turn: Field | None = None, scale: Value = 1.0
) -> Field:
    """Scale, turn and shift, in that order."""
    return node("GeometryNodeTransform", geometry, Translation=shift, Rotation=turn, Scale=scale)


def scatter(shape: Field, places: Field, **inputs: Any) -> Field:
    """A copy of ``shape`` at each point of ``places``, as one mesh."""
    instances = node("GeometryNodeInstanceOnPoints", places, Instance=shape, **inputs)
    return node("GeometryNodeRealizeInstances", instances)


def only(geometry: Field, *names: str) -> Field:
    """A point cloud's places and the named vectors, without its other attributes."""
    columns = {name: sample(geometry, triple(name), index()) for name in names}
    return move(points(count(geometry), **columns), sample(geometry, position(), index()))


def bare(mesh: Field) -> Field:
    """A mesh without any of the add-on's attributes."""
    made = node("GeometryNodeRemoveAttribute", mesh, Name="sm_*")
    compat.match_wildcard(made.socket.node)
    return made


def paint(mesh: Field, colour: Value, material: Any, domain: str = "POINT") -> Field:
    """A mesh with its colour and material, as an instance: free to move and to join."""
    coloured = node(
        "GeometryNodeStoreNamedAttribute",
        mesh,
        Name=COLOUR,
        Value=colour,
        domain=domain,
        data_type="FLOAT_COLOR",
    )
    return instance(node("GeometryNodeSetMaterial", coloured, Material=material))


def instance(geometry: Field) -> Field:
    """The geometry as one instance."""
    return node("GeometryNodeGeometryToInstance", geometry)


def apart(painted: Field) -> Field:
    """A part that ``assemble`` need not copy: it comes from the object's mesh, and so has active
    colours of its own."""
    return store(painted, "INSTANCE", sm_apart=True)


def assemble(seed: Field, *parts: Field) -> Field:
    """One mesh of painted parts, with the active colours of ``seed``, which Workbench needs."""
    whole = join(instance(seed), *parts)
    parted = node("GeometryNodeSeparateGeometry", whole, number("sm_apart"), domain="INSTANCE")
    return join(node("GeometryNodeRealizeInstances", parted.output("Inverted")), parted)


def corner(value: Field, which: int) -> Field:
    """On a face, ``value`` at the vertex of one of its corners."""
    return on(own_corner(value, which), "FACE")


def own_corner(value: Field, which: int, domain: str = "POINT") -> Field:
    """The same where a face itself is asking, which spares the faces that are not."""
    found = node("GeometryNodeCornersOfFace", Sort_Index=which)
    return at(
        value, domain, node("GeometryNodeVertexOfCorner", found) if domain == "POINT" else found
    )


def end(value: Field, which: int) -> Field:
    """On an edge, ``value`` at its first (0) or second (1) vertex."""
    ends = node("GeometryNodeInputMeshEdgeVertices")
    return at(value, "POINT", ends.output(f"Vertex Index {which + 1}"))


def following(value: Field, offset: int = 1) -> Field:
    """On a face corner, ``value`` at the face's next vertex, or another."""
    corner = node("GeometryNodeOffsetCornerInFace", Offset=offset)
    return at(value, "POINT", node("GeometryNodeVertexOfCorner", corner))


def across(value: Field) -> Field:
    """On a face corner, a face's ``value`` on the other side of the edge that starts there."""
    corners = (node("GeometryNodeCornersOfEdge", Sort_Index=which) for which in (0, 1))
    first, second = (at(value, "FACE", node("GeometryNodeFaceOfCorner", c)) for c in corners)
    return at(first + second, "EDGE", node("GeometryNodeEdgesOfCorner")) - on(value, "FACE")
