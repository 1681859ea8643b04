"""Showing the shelling and the witnesses of one place in a clip."""

from .. import data
from .compiler import Field, Geometry, Int, group, node
from .formulas import where
from .geometry import store


@group
def with_findings(mesh: Geometry, which: Int) -> Field:
    """The mesh with the attributes that ``baked/findings.py`` stored under a number, if not 0."""
    number = node("FunctionNodeValueToString", which)

    def stored(name: str) -> Field:
        numbered = node("FunctionNodeReplaceString", f"{name}_#", "#", number)
        return node("GeometryNodeInputNamedAttribute", numbered, data_type="INT")

    chosen = store(mesh, "FACE", **{name: stored(name) for name in (data.RANK, data.CYCLE)})
    # The polar region answers a question that a clip does not ask.
    return where(which > 0, node("GeometryNodeRemoveAttribute", chosen, Name=data.REGION), mesh)
