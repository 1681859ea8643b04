"""Filling the folder. Nothing reaches it until all of it is rendered."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Generator, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from pathlib import Path

from ... import core
from ..progress import Steps
from ..tasks import slides
from . import media, reuse
from .planning import Film

_ENCODING = 0.1
"""About the share of a step's time that its video takes, once its pictures are rendered."""

_SUFFIXES = (".mp4", ".png")


def export(
    films: Sequence[AbstractContextManager[Film]], deck: slides.Deck, folder: Path, overwrite: bool
) -> Generator[tuple[float, str], None, tuple[int, int]]:
    """Add the steps of some films to an empty deck, and write it. Closing this cancels.

    It gives the fraction done and a label before each piece of work, and returns the number of
    steps and how many of those were kept from an earlier export.
    """
    try:
        _check(deck, folder, overwrite)
        listing = folder / slides.LISTING
        earlier = slides.listed_steps(listing.read_bytes()) if listing.exists() else {}
        # Blender would read a # or a { in the user's own path as a pattern.
        with tempfile.TemporaryDirectory(prefix="spheremorph-slides-") as name:
            drafts, made = Path(name), list[tuple[str, Path]]()
            for number, opening in enumerate(films):
                with opening as film:
                    steps = slides.numbered([*deck.slides, *film.slides])
                    deck = replace(deck, slides=steps, size=media.size_of(film.scene))
                    _check(deck, folder, overwrite)
                    for done, label in _fill(film, drafts, folder, earlier, made):
                        yield (number + done) / len(films), label
            _check(deck, folder, overwrite)
            _deliver(deck, made, drafts, folder)
            return len(made), sum(stem.parent == folder for _, stem in made)
    except OSError as error:
        raise core.InputError(f"“{folder}” cannot be written: {error.strerror}.") from error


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


def _fill(
    film: Film, drafts: Path, folder: Path, earlier: dict[str, str], made: list[tuple[str, Path]]
) -> Steps:
    """Add to ``made`` each step's fingerprint, and the stem of its two files."""
    scene, shots = film.scene, film.shots
    frame, subframe = scene.frame_current, scene.frame_subframe
    pictures = [drafts / f"picture-{len(made)}-{n}.png" for n in range(len(shots.frames))]
    constant, digests, is_first = reuse.scene_digest(scene), list[bytes | None](), not made
    try:
        for time in shots.frames:
            if len(digests) % 10 == 0:
                yield 0.0, "Looking for changes"
            digests.append(
                reuse.picture_digest(scene, film.layer, time, constant) if constant else None
            )
        for number, step in enumerate(shots.steps):
            parts = [digests[place] or b"" for place in step]
            fingerprint = hashlib.sha256(b"".join(parts)).hexdigest() if all(parts) else ""
            kept = [
                folder / stem
                for stem, seal in earlier.items()
                if fingerprint and seal.startswith(fingerprint)
            ]
            stem = next((one for one in kept if earlier[one.name] == _seal(fingerprint, one)), None)
            start_is_kept = (
                stem is not None and stem.name == min(earlier) and (folder / slides.START).is_file()
            )
            wanted = [] if stem else step
            wanted = [0, *wanted] if is_first and not number and not start_is_kept else wanted
            for done, place in enumerate(wanted):
                if not pictures[place].exists():
                    share = (number + (1 - _ENCODING) * done / len(wanted)) / len(shots.steps)
                    yield share, f"Picture {place + 1:,} of {len(pictures):,}"
                    media.render_picture(scene, shots.frames[place], pictures[place])
            if is_first and not number:
                shutil.copy(
                    folder / slides.START if start_is_kept else pictures[0], drafts / slides.START
                )
            if stem is None:
                yield (number + 1 - _ENCODING) / len(shots.steps), f"Video {len(made) + 1}"
                stem = drafts / str(len(made))
                media.encode(scene, [pictures[place] for place in step], stem.with_suffix(".mp4"))
                shutil.copy(pictures[step[-1]], stem.with_suffix(".png"))
            made.append((fingerprint, stem))
    finally:
        with suppress(ReferenceError):
            scene.frame_set(frame, subframe=subframe)
    for picture in pictures:
        picture.unlink(missing_ok=True)


def _seal(fingerprint: str, stem: Path) -> str:
    """A step's fingerprint and that of its files, which the user may have replaced or deleted."""
    files = [stem.with_suffix(suffix) for suffix in _SUFFIXES]
    content = b"".join(file.read_bytes() for file in files if file.is_file())
    return fingerprint and f"{fingerprint}-{hashlib.sha256(content).hexdigest()[:16]}"


def _deliver(deck: slides.Deck, made: list[tuple[str, Path]], drafts: Path, folder: Path) -> None:
    """Move the files in, and remove the steps of an earlier export that this one lacks."""
    listing = folder / slides.LISTING
    earlier = slides.listed_steps(listing.read_bytes()) if listing.exists() else {}
    seals = [_seal(*one) for one in made]
    texts = {
        slides.BEAMER: slides.beamer(deck),
        slides.LISTING: slides.listing(deck, folder.name, seals),
    }
    for name, text in texts.items():
        (drafts / name).write_text(text, encoding="utf-8", newline="\n")
    files = {name: drafts / name for name in (slides.START, *texts)}
    for slide, (_, stem) in zip(deck.slides, made, strict=True):
        if stem != folder / slide.stem:
            files |= {slide.stem + suffix: stem.with_suffix(suffix) for suffix in _SUFFIXES}
    core.write_whole(folder, files)
    for name in {stem + suffix for stem in earlier for suffix in _SUFFIXES}.difference(
        deck.files()
    ):
        (folder / name).unlink(missing_ok=True)
