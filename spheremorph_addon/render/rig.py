"""The orbit: an empty that carries the camera, and remembers what the scene was set up for."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from bpy.types import Object, Scene

from . import props
from .framing import Framing
from .settings import Settings

_SETTINGS, _FRAMING = "spheremorph_settings", "spheremorph_framing"


def subjects_of(scene: Scene) -> list[Object]:
    """The objects that the scene was set up to film, and still has, from left to right."""
    orbit = props.find(scene, "Orbit")
    return [obj for obj in props.targets(orbit) if obj.name in scene.objects] if orbit else []


def aim(scene: Scene, subjects: Sequence[Object], settings: Settings) -> None:
    """Make the orbit, and keep it in the middle of the subjects."""
    orbit = props.provide(scene, "Orbit", lambda name: None)
    orbit.empty_display_size = 0.1
    orbit.location = subjects[0].matrix_world.translation
    props.attach(orbit, subjects)
    orbit[_SETTINGS] = json.dumps(asdict(settings))


def settings_of(scene: Scene) -> Settings | None:
    """Those that the scene was last set up with."""
    stored = (props.find(scene, "Orbit") or {}).get(_SETTINGS)
    return Settings(**json.loads(stored)) if stored else None


def framing_of(scene: Scene) -> Framing | None:
    """The one that the camera was last keyed for."""
    stored = (props.find(scene, "Orbit") or {}).get(_FRAMING)
    return Framing(**json.loads(stored)) if stored else None


def keep_framing(scene: Scene, framing: Framing) -> None:
    """For captions that change while the camera stays."""
    props.find(scene, "Orbit")[_FRAMING] = json.dumps(asdict(framing))


def others_filming(scene: Scene, obj: Object) -> list[Scene]:
    """The other scenes whose film shows an object."""
    return [other for other in obj.users_scene if other != scene and obj in subjects_of(other)]
