"""The slides of the film that Set Up Render has framed."""

from bpy.types import Depsgraph, Scene

from ... import core
from .. import render
from ..render import output, rig
from ..tasks.slides import Deck, numbered
from . import media
from .moments import Shots, shots_of


def check(scene: Scene) -> None:
    """Refuse a scene that has no film, or would not render all of it."""
    render.check(scene)
    if not render.steps_of(scene):
        name = render.subjects_of(scene)[0].name
        raise core.InputError(f"“{name}” does not move. Use Sink, Morph or Explain first.")


def plan(scene: Scene, depsgraph: Depsgraph) -> tuple[Deck, Shots]:
    """What the slides say, and what they show. A loop's way back is left out."""
    check(scene)
    beats, subjects, settings = (
        render.steps_of(scene),
        rig.subjects_of(scene),
        rig.settings_of(scene),
    )
    assert settings is not None
    # Another drawing of a row, or the user's own keyframes, may outlast the steps.
    scripts = [script for obj in subjects if (script := render.script_of(obj))]
    firsts = [min(script.first for script in scripts), *(beat.first for beat in beats[1:])]
    deck = Deck(
        title=", ".join(obj.name for obj in subjects),
        slides=numbered([(beat.title, beat.note) for beat in beats]),
        size=media.size_of(scene),
        captioned=settings.caption,
        backdrop=output.DARK if settings.theme == "DARK" else "#ffffff",
    )
    return deck, shots_of(scene, depsgraph, firsts, max(script.last for script in scripts))
