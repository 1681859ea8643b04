"""Our properties with their types, which Blender's stubs cannot know."""

from typing import Any, cast

import bpy

from .examples import StoredExample
from .objects import Stored
from .render_options import SPHEREMORPH_PG_render
from .scenes import Settings
from .session import Session


def example_of(obj: bpy.types.Object) -> StoredExample:
    """The parameters that an example was made from."""
    return cast(StoredExample, cast(Any, obj).spheremorph_example)


def stored_on(obj: bpy.types.Object) -> Stored:
    """``Object.spheremorph``."""
    return cast(Any, obj).spheremorph


def settings_of(scene: bpy.types.Scene) -> Settings:
    """``Scene.spheremorph``."""
    return cast(Any, scene).spheremorph


def render_options_of(scene: bpy.types.Scene) -> SPHEREMORPH_PG_render:
    """``Scene.spheremorph_render``."""
    return cast(Any, scene).spheremorph_render


def session_of(context: bpy.types.Context) -> Session:
    """``WindowManager.spheremorph``."""
    return cast(Any, context.window_manager).spheremorph
