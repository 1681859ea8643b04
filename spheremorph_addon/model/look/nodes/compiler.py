"""Turns a Python function into a Geometry Nodes group.

Inside a function marked ``@group``, arithmetic on a ``Field`` adds nodes instead of computing.
Calling the function from another such function adds a group node.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, ParamSpec, get_args

import bpy

from ..shared import shared

_trees: list[Any] = []
_known: list[dict[object, "Field"]] = []
"""For each group being built, its nodes by their arguments: a repeated formula is built once."""


class Field:
    """An output socket: a number, a truth value, a vector, a rotation or a geometry."""

    def __init__(self, socket: Any) -> None:
        self.socket = socket
        self._outputs: dict[str, Field] = {}

    def __bool__(self) -> bool:
        raise TypeError("A field has no value until Blender evaluates it; use where().")

    def __add__(self, other: "Value") -> "Field":
        return arithmetic("ADD", self, other)

    def __sub__(self, other: "Value") -> "Field":
        return arithmetic("SUBTRACT", self, other)

    def __rsub__(self, other: "Value") -> "Field":
        return arithmetic("SUBTRACT", other, self)

    def __mul__(self, other: "Value") -> "Field":
        return arithmetic("MULTIPLY", self, other)

    def __truediv__(self, other: "Value") -> "Field":
        return arithmetic("DIVIDE", self, other)

    def __rtruediv__(self, other: "Value") -> "Field":
        return arithmetic("DIVIDE", other, self)

    def __floordiv__(self, other: "Value") -> "Field":
        return arithmetic("FLOOR", self / other)

    def __mod__(self, other: "Value") -> "Field":
        return arithmetic("FLOORED_MODULO", self, other)

    def __pow__(self, other: "Value") -> "Field":
        return arithmetic("POWER", self, other)

    def __rpow__(self, other: "Value") -> "Field":
        return arithmetic("POWER", other, self)

    def __neg__(self) -> "Field":
        return self * -1

    def __abs__(self) -> "Field":
        return arithmetic("ABSOLUTE", self)

    def __matmul__(self, other: "Value") -> "Field":
        return node("ShaderNodeVectorMath", self, other, operation="DOT_PRODUCT")

    def __lt__(self, other: "Value") -> "Field":
        return node("FunctionNodeCompare", self, other, operation="LESS_THAN")

    def __gt__(self, other: "Value") -> "Field":
        return node("FunctionNodeCompare", self, other, operation="GREATER_THAN")

    def __and__(self, other: "Value") -> "Field":
        return node("FunctionNodeBooleanMath", self, other, operation="AND")

    def __or__(self, other: "Value") -> "Field":
        return node("FunctionNodeBooleanMath", self, other, operation="OR")

    def __invert__(self) -> "Field":
        return node("FunctionNodeBooleanMath", self, operation="NOT")

    __radd__, __rmul__ = __add__, __mul__

    def equals(self, other: "Value") -> "Field":
        """Whether two whole numbers are the same."""
        return node("FunctionNodeCompare", self, other, data_type="INT", operation="EQUAL")

    def output(self, name: str) -> "Field":
        """Another output of the same node."""
        found = next(s for s in _live(self.socket.node.outputs) if s.name == name)
        return self._outputs.setdefault(name, Field(found))

    @property
    def x(self) -> "Field":
        """A vector's first coordinate."""
        return self @ (1, 0, 0)

    @property
    def y(self) -> "Field":
        """A vector's second coordinate."""
        return self @ (0, 1, 0)

    @property
    def z(self) -> "Field":
        """A vector's height."""
        return self @ (0, 0, 1)


Value = Field | float | str | tuple[float, ...]

# The quotes keep Field out of typing's global cache, where it would stop Python from exiting.
Int = Annotated["Field", "NodeSocketInt"]
Bool = Annotated["Field", "NodeSocketBool"]
Float = Annotated["Field", "NodeSocketFloat"]
Image = Annotated["Field", "NodeSocketImage"]
Text = Annotated["Field", "NodeSocketString"]
Vector = Annotated["Field", "NodeSocketVector"]
Rotation = Annotated["Field", "NodeSocketRotation"]
Geometry = Annotated["Field", "NodeSocketGeometry"]


def kind_of(*values: Value) -> str:
    """The type that holds all of ``values``, as Blender's Switch node names it."""
    plain = {bool: "BOOLEAN", int: "INT", float: "VALUE", tuple: "VECTOR", str: "STRING"}
    kinds = {v.socket.type if isinstance(v, Field) else plain[type(v)] for v in values}
    order = ("GEOMETRY", "STRING", "ROTATION", "VECTOR", "RGBA", "VALUE", "INT", "BOOLEAN")
    kind = next(kind for kind in order if kind in kinds)
    return {"VALUE": "FLOAT", "RGBA": "VECTOR"}.get(kind, kind)


def _live(sockets: Any) -> list[Any]:
    return [socket for socket in sockets if socket.enabled and socket.identifier != "__extend__"]


def connect(value: Any, socket: Any) -> None:
    """Feed an input socket with a field or a constant; ``None`` leaves it as it is."""
    if isinstance(value, Field):
        _trees[-1].links.new(value.socket, socket)
    elif isinstance(value, int | float) and socket.type == "VECTOR":
        socket.default_value = (value, value, value)
    elif isinstance(value, tuple) and socket.type == "RGBA":
        socket.default_value = (*value[:3], 1.0)
    elif value is not None:
        socket.default_value = value


def add(kind: str, **settings: Any) -> Any:
    """A new node in the group that is being built."""
    made = _trees[-1].nodes.new(kind)
    for name, value in settings.items():
        setattr(made, name, value)
    return made


def node(kind: str, /, *inputs: Any, **named: Any) -> Field:
    """Add a node and give its first output. Capitalised keywords are inputs, others settings."""
    key = (kind, *named, *((type(value), value) for value in (*inputs, *named.values())))
    if key in _known[-1]:
        return _known[-1][key]
    made = add(kind, **{name: value for name, value in named.items() if name[0].islower()})
    sockets = _live(made.inputs)
    for socket, value in zip(sockets, inputs, strict=False):
        connect(value, socket)
    for name, value in named.items():
        if name[0].isupper():
            connect(value, next(s for s in sockets if s.name == name.replace("_", " ")))
    return _known[-1].setdefault(key, Field(_live(made.outputs)[0]))


def arithmetic(operation: str, *values: Value) -> Field:
    """A Math node, or a Vector Math node if any of ``values`` is a vector."""
    kind = "ShaderNodeVectorMath" if kind_of(*values) == "VECTOR" else "ShaderNodeMath"
    return node(kind, *values, operation=operation)


def new_tree(name: str, modifier: bool = False) -> Any:
    """An empty node group. A name that starts with a dot keeps it out of Blender's menus."""
    groups: Any = bpy.data.node_groups
    tree = groups.new(name, "GeometryNodeTree")
    tree.is_modifier = modifier
    return tree


@contextmanager
def building(tree: Any) -> Iterator[None]:
    """Send new nodes to ``tree``, and lay them out from left to right afterwards."""
    _trees.append(tree)
    _known.append({})
    try:
        yield
    finally:
        _trees.pop()
        _known.pop()
    _arrange(tree)


def _arrange(tree: Any) -> None:
    readers: dict[str, list[str]] = {}
    for link in tree.links:
        readers.setdefault(link.from_node.name, []).append(link.to_node.name)

    @functools.cache
    def column(name: str) -> int:
        return 1 + max(map(column, readers.get(name, ())), default=0)

    rows: dict[int, int] = {}
    places = []
    for each in tree.nodes:
        x = column(each.name)
        rows[x] = rows.get(x, -1) + 1
        places += [-220 * x, -200 * rows[x]]
    tree.nodes.foreach_set("location", places)


def finish(tree: Any, result: Field) -> None:
    """Make ``result`` the group's output."""
    kind = {"BOOLEAN": "Bool"}.get(kind_of(result), kind_of(result).title())
    tree.interface.new_socket(kind, in_out="OUTPUT", socket_type=f"NodeSocket{kind}")
    connect(result, add("NodeGroupOutput").inputs[0])


_Arguments = ParamSpec("_Arguments")


def group(function: Callable[_Arguments, Field]) -> Callable[_Arguments, Field]:
    """Make a shared node group of a function. A dataclass argument is one input for each field."""
    role = function.__name__.strip("_").replace("_", " ").title()
    signature = inspect.signature(function)

    def make() -> Any:
        tree = new_tree(f".SphereMorph {role}")
        with building(tree):
            source = add("NodeGroupInput")

            def declare(name: str, hint: Any) -> Any:
                if isinstance(hint, type) and dataclasses.is_dataclass(hint):
                    return hint(*(declare(f.name, f.type) for f in dataclasses.fields(hint)))
                tree.interface.new_socket(name, socket_type=get_args(hint)[1])
                return Field(source.outputs[-2])

            arguments = [declare(p.name, p.annotation) for p in signature.parameters.values()]
            body: Callable[..., Field] = function
            finish(tree, body(*arguments))
        return tree

    @functools.wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Field:
        values: list[Any] = []
        for value in signature.bind(*args, **kwargs).arguments.values():
            values += vars(value).values() if dataclasses.is_dataclass(value) else [value]
        return node(
            "GeometryNodeGroup", *values, node_tree=shared(bpy.data.node_groups, role, make)
        )

    return call


def repeat(
    times: Value, step: Callable[..., tuple[Field, ...]], *state: Field | None
) -> list[Field]:
    """A Repeat zone over some geometries, and those at its end."""
    first, last = add("GeometryNodeRepeatInput"), add("GeometryNodeRepeatOutput")
    first.pair_with_output(last)
    for _ in state[1:]:
        last.repeat_items.new("GEOMETRY", "Geometry")
    for value, socket in zip((times, *state), _live(first.inputs), strict=True):
        connect(value, socket)
    carried = [Field(socket) for socket in first.outputs if socket.type == "GEOMETRY"]
    for value, socket in zip(step(*carried), _live(last.inputs), strict=True):
        connect(value, socket)
    return [Field(socket) for socket in _live(last.outputs)]
