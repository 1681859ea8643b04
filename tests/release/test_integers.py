"""No arithmetic may depend on the width of NumPy's default integer.

NumPy 1 on Windows makes 32-bit integers by default, and SciPy returns them everywhere. They hold
any index, and any sum of indices, up to the limit of a million vertices. What wraps around is a
shift, or a product with a count, as in ``tails * count + heads``. So these need an operand that is
visibly 64 bits wide: ``wide(tails)``, or ``tails.astype(np.int64)`` in the add-on. A line that is
safe for another reason gives it in a comment: ``# no overflow: floats``.
"""

import ast
import re

import pytest

from tools.common import ROOT

DEFAULT_TYPES = {"int", "np.int_", "np.uint", "np.long", "'int'"}
TYPE_PLACES = {"astype": 0, "view": 0, "full": 2, "full_like": 2} | dict.fromkeys(
    ("array", "asarray", "empty", "zeros", "ones", "fromiter", "empty_like", "zeros_like"), 1
)
"""Where each of NumPy's functions takes a type as a plain argument."""

COUNT = re.compile(r"(self\.)?_?(n|count|size|total|\w+_count)|len\(.*\)|.*\.(size|max\(\)\)?)")
SAFE = re.compile(
    r"\bwide\(|np\.u?int64|\bobject\b|\bfloat|\bmath\.|np\.pi|\d\.\d| / |\b(sin|cos)\("
)


def is_count(node):
    """Whether an expression reads as a number of things, give or take a constant."""
    if isinstance(node, ast.BinOp) and isinstance(node.right, ast.Constant):
        return isinstance(node.op, ast.Add | ast.Sub) and is_count(node.left)
    return bool(COUNT.fullmatch(ast.unparse(node)))


def is_scalar(node):
    """Whether an expression is surely one of Python's own integers, or a list to be repeated."""
    if isinstance(node, ast.BinOp):
        return is_scalar(node.left) and is_scalar(node.right)
    if isinstance(node, ast.UnaryOp):
        return is_scalar(node.operand)
    text = ast.unparse(node)
    literal = isinstance(node, ast.Constant | ast.List | ast.Tuple)
    return literal or text.isupper() or bool(re.fullmatch(r"(len|int)\(.*\)", text))


def is_narrow_product(node):
    """Whether ``node`` multiplies what may be an array of indices by a count."""
    if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)):
        return False
    sides = ((node.left, node.right), (node.right, node.left))
    return not SAFE.search(ast.unparse(node)) and any(
        is_count(count) and not is_scalar(other) and not is_count(other) for count, other in sides
    )


def names_default_type(call):
    """Whether a call asks for the default integer by name."""
    types = [keyword.value for keyword in call.keywords if keyword.arg == "dtype"]
    place = TYPE_PLACES.get(getattr(call.func, "attr", None))
    if place is not None:
        types += call.args[place : place + 1]
    return any(ast.unparse(kind) in DEFAULT_TYPES for kind in types)


def is_fault(node):
    if isinstance(node, ast.Call):
        return names_default_type(node)
    if not isinstance(node, ast.BinOp):
        return False
    if isinstance(node.op, ast.LShift):
        far = isinstance(node.right, ast.Constant) and node.right.value > 8
        return far and not is_scalar(node.left) and not SAFE.search(ast.unparse(node.left))
    if isinstance(node.op, ast.Add):
        return is_narrow_product(node.left) or is_narrow_product(node.right)
    return is_narrow_product(node) and "np.arange(" in ast.unparse(node)


def faults(source):
    """The line and the text of each expression that breaks the rule."""
    lines = source.splitlines()
    for node in ast.walk(ast.parse(source)):
        if is_fault(node):
            with_line_above = lines[max(node.lineno - 2, 0) : node.end_lineno]
            if not any(re.search(r"# no overflow: \S", line, re.I) for line in with_line_above):
                yield node.lineno, ast.unparse(node)


@pytest.mark.parametrize("folder", ["core", "spheremorph_addon"])
def test_no_default_integer_can_wrap_around(folder):
    paths = sorted((ROOT / folder).rglob("*.py"))
    found = [
        f"{path.relative_to(ROOT)}:{line}: {text}"
        for path in paths
        # The node groups' arithmetic is Blender's, not NumPy's.
        if "nodes" not in path.relative_to(ROOT).parts
        for line, text in faults(path.read_text(encoding="utf-8"))
    ]
    assert paths
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "source",
    [
        "polygons.owners << 32 | polygons.corners",
        "np.arange(self._size + 1) * self._size",
        "np.arange(size) * (size + 1)",
        "others[first] * size + others[second]",
        "heads + len(points) * tails",
        "colours * (mark.max() + 1) + mark",
        "low * (int(faces.max()) + 1) + high",
        "flags.astype(int)",
        "np.zeros(4, int)",
        "np.array(rows, dtype=np.int_)",
        "tails * count + heads  # no overflow:",
    ],
)
def test_a_fault_is_noticed(source):
    assert list(faults(source))


@pytest.mark.parametrize(
    "source",
    [
        "wide(tails) * count + heads",
        "tails.astype(np.int64) << 32 | heads",
        "pair_codes(tails, heads)",
        "3 * faces + corner",
        "2 * count + 6",
        "np.arange(count)",
        "offsets * size + centre  # no overflow: floats",
    ],
)
def test_safe_arithmetic_passes(source):
    assert not list(faults(source))
