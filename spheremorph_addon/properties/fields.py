"""Properties that mypy can check.

Blender wants ``count: IntProperty()``, which says nothing to a type checker. A ``Typed`` class
writes ``count: int = props.IntProperty()``, and is put into Blender's form as it is defined.
"""

from collections.abc import Iterator
from typing import Any, Protocol, TypeVar

import bpy

props: Any = bpy.props
"""``bpy.props``, whose stubs say that its functions return nothing."""

_DECLARATION = type(props.IntProperty())
_Item = TypeVar("_Item", covariant=True)


class Typed:
    """A mix-in for a property group or an operator."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        declared = {k: v for k, v in vars(cls).items() if isinstance(v, _DECLARATION)}
        for name in declared:
            delattr(cls, name)
        cls.__annotations__ = {**cls.__annotations__, **declared}


class Group(Typed, bpy.types.PropertyGroup):
    """A property group with typed fields."""


class Items(Protocol[_Item]):
    """A collection property. Quote it: typing's cache would keep Blender's classes alive."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Item]: ...
    def __getitem__(self, key: int | str) -> _Item: ...
    def __contains__(self, name: str) -> bool: ...
    def add(self) -> _Item: ...
    def remove(self, index: int) -> None: ...
    def move(self, index: int, to: int) -> None: ...
    def clear(self) -> None: ...
