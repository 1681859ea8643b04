"""What the picture's formulas are written in, and its meaning on NumPy arrays."""

from types import SimpleNamespace
from typing import Any, Protocol, cast

import numpy as np

Value = Any
"""A number, a truth value or a vector, in whatever form the algebra has them."""


class Algebra(Protocol):
    """What a formula may use, beside ``+ - * / ** < > & | ~`` and ``abs``."""

    def where(self, condition: Value, yes: Value, no: Value, /) -> Value: ...
    def least(self, a: Value, b: Value, /) -> Value: ...
    def most(self, a: Value, b: Value, /) -> Value: ...
    def clamp(self, a: Value, low: Value, high: Value, /) -> Value: ...
    def sin(self, a: Value, /) -> Value: ...
    def cos(self, a: Value, /) -> Value: ...
    def vector(self, x: Value, y: Value, z: Value, /) -> Value: ...
    def dot(self, a: Value, b: Value, /) -> Value: ...
    def cross(self, a: Value, b: Value, /) -> Value: ...
    def length(self, a: Value, /) -> Value: ...
    def unit(self, a: Value, /) -> Value: ...


def _dot(a: Any, b: Any) -> Any:
    return np.multiply(a, b).sum(axis=-1, keepdims=True)


NUMPY = cast(
    Algebra,
    SimpleNamespace(
        where=np.where,
        least=np.minimum,
        most=np.maximum,
        clamp=np.clip,
        sin=np.sin,
        cos=np.cos,
        vector=lambda *parts: np.hstack(np.broadcast_arrays(*parts)),
        dot=_dot,
        cross=np.cross,
        length=lambda a: np.sqrt(_dot(a, a)),
        unit=lambda a: a / np.maximum(np.sqrt(_dot(a, a)), 1e-300),
    ),
)
"""Vectors have the shape (k, 3), and numbers (k, 1) if they meet vectors."""
