"""Filling the folder. Nothing reaches it until all of it is rendered."""

import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from bpy.types import Scene

from ... import core
from ..progress import Steps
from ..tasks import slides
from . import media
from .moments import Shots

_ENCODING = 0.1
"""About the share of the time that the videos take, once their pictures are rendered."""


def export(scene: Scene, deck: slides.Deck, shots: Shots, folder: Path, overwrite: bool) -> Steps:
    """Gives the fraction done and a label before each piece of work. Closing it cancels."""
    frame, subframe = scene.frame_current, scene.frame_subframe
    try:
        _check(deck, folder, overwrite)
        # Blender would read a # or a { in the user's own path as a pattern.
        with tempfile.TemporaryDirectory(prefix="spheremorph-slides-") as name:
            yield from _fill(scene, deck, shots, Path(name))
            texts = {slides.BEAMER: slides.beamer(deck)}
            texts[slides.LISTING] = slides.listing(deck, folder.name)
            for file, text in texts.items():
                Path(name, file).write_text(text, encoding="utf-8", newline="\n")
            _check(deck, folder, overwrite)
            _deliver(deck, Path(name), folder)
    except OSError as error:
        raise core.InputError(f"“{folder}” cannot be written: {error.strerror}.") from error
    finally:
        with suppress(ReferenceError):
            scene.frame_set(frame, subframe=subframe)


def _check(deck: slides.Deck, folder: Path, overwrite: bool) -> None:
    """Refuse a folder that cannot take the files, before any time goes into them."""
    nearest = next((place for place in (folder, *folder.parents) if place.exists()), None)
    if nearest is None or not nearest.is_dir():
        raise core.InputError(f"“{nearest or folder.anchor}” is not a folder.")
    tempfile.TemporaryFile(dir=nearest).close()
    taken = [name for name in deck.files() if os.path.lexists(folder / name)]
    if blocked := [name for name in taken if (folder / name).is_dir()]:
        raise core.InputError(f"“{folder / blocked[0]}” is a folder. Choose another place.")
    if taken and not overwrite:
        raise core.InputError(
            f"“{folder}” already has {taken[0]}. Choose another folder, or tick Overwrite."
        )


def _fill(scene: Scene, deck: slides.Deck, shots: Shots, folder: Path) -> Steps:
    count = len(shots.frames)
    pictures = [folder / f"picture-{number}.png" for number in range(count)]
    for done, (frame, picture) in enumerate(zip(shots.frames, pictures, strict=True)):
        yield (1 - _ENCODING) * done / count, f"Picture {done + 1:,} of {count:,}"
        media.render_picture(scene, frame, picture)
    shutil.copy(pictures[0], folder / slides.START)
    count = len(shots.steps)
    for done, (slide, step) in enumerate(zip(deck.slides, shots.steps, strict=True)):
        yield 1 - _ENCODING * (1 - done / count), f"Video {done + 1} of {count}"
        media.encode(scene, [pictures[place] for place in step], folder / f"{slide.stem}.mp4")
        shutil.copy(pictures[step[-1]], folder / f"{slide.stem}.png")


def _deliver(deck: slides.Deck, made: Path, folder: Path) -> None:
    """Move the files in, and remove the steps of an earlier export that this one lacks."""
    listing = folder / slides.LISTING
    earlier = slides.listed_files(listing.read_bytes()) if listing.exists() else []
    core.write_whole(folder, {name: made / name for name in deck.files()})
    for name in set(earlier).difference(deck.files()):
        (folder / name).unlink(missing_ok=True)
