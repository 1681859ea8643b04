"""Functions of numbers and vectors, as nodes. It is an ``Algebra`` for the core's rules."""

from .compiler import Field, Value, add, arithmetic, connect, kind_of, node

UP = (0.0, 0.0, 1.0)


def fixed(value: float) -> Field:
    """A number or a truth value that never changes."""
    if isinstance(value, bool):
        return node("FunctionNodeInputBool", boolean=value)
    socket = add("ShaderNodeValue").outputs[0]
    socket.default_value = value
    return Field(socket)


def vector(x: Value, y: Value, z: Value) -> Field:
    """A vector from its coordinates."""
    return node("ShaderNodeCombineXYZ", x, y, z)


def cross(a: Value, b: Value) -> Field:
    """The cross product."""
    return arithmetic("CROSS_PRODUCT", a, b)


def dot(a: Value, b: Value) -> Field:
    """The dot product."""
    return arithmetic("DOT_PRODUCT", a, b)


def length(a: Value) -> Field:
    """A vector's length."""
    return arithmetic("LENGTH", a)


def unit(a: Value) -> Field:
    """A vector's direction; zero stays zero."""
    return arithmetic("NORMALIZE", a)


def least(a: Value, b: Value) -> Field:
    """The smaller of two numbers."""
    return arithmetic("MINIMUM", a, b)


def most(a: Value, b: Value) -> Field:
    """The larger of two numbers."""
    return arithmetic("MAXIMUM", a, b)


def clamp(a: Value, low: Value = 0.0, high: Value = 1.0) -> Field:
    """``a``, kept between two bounds."""
    return node("ShaderNodeClamp", a, low, high)


def mix(a: Value, b: Value, t: Value) -> Field:
    """``a`` at 0, ``b`` at 1, and linear between."""
    return node(
        "ShaderNodeMix", t, a, b, data_type="VECTOR" if kind_of(a, b) == "VECTOR" else "FLOAT"
    )


def atan2(y: Value, x: Value) -> Field:
    """The angle of the point (x, y)."""
    return arithmetic("ARCTAN2", y, x)


def sin(a: Value) -> Field:
    """The sine."""
    return arithmetic("SINE", a)


def cos(a: Value) -> Field:
    """The cosine."""
    return arithmetic("COSINE", a)


def angle(a: Field, b: Field) -> Field:
    """The angle between two vectors, accurate near 0 and π."""
    return atan2(length(cross(a, b)), a @ b)


def along_arc(a: Field, b: Field, t: Value) -> Field:
    """The point a fraction ``t`` along the shorter great-circle arc between unit vectors."""
    turned = angle(a, b) * t
    return a * cos(turned) + unit(cross(cross(a, b), a)) * sin(turned)


def rotate(a: Value, rotation: Field) -> Field:
    """A vector, rotated."""
    return node("FunctionNodeRotateVector", a, rotation)


def inverse(rotation: Field) -> Field:
    """The rotation that undoes another."""
    return node("FunctionNodeInvertRotation", rotation)


def then(first: Field, second: Field) -> Field:
    """One rotation followed by another."""
    return node("FunctionNodeRotateRotation", first, second)


def about_x(radians: float) -> Field:
    """A rotation about the X axis."""
    return node("FunctionNodeEulerToRotation", (radians, 0.0, 0.0))


def towards(direction: Value) -> Field:
    """The shortest rotation that takes +Z to ``direction``."""
    return node("FunctionNodeAlignRotationToVector", Vector=direction, axis="Z")


def where(condition: Value, yes: Value, no: Value | None = None) -> Field:
    """A choice. Of geometries, only the chosen one is computed, and ``no`` may be left out."""
    kind = kind_of(yes) if no is None else kind_of(yes, no)
    return node("GeometryNodeSwitch", condition, no, yes, input_type=kind)


def pick(index: Value, *options: Value) -> Field:
    """The option with that index."""
    made = add("GeometryNodeIndexSwitch", data_type=kind_of(*options))
    for _ in options[2:]:
        made.index_switch_items.new()
    for value, socket in zip((index, *options), made.inputs, strict=False):
        connect(value, socket)
    return Field(made.outputs[0])
