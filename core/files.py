"""Writing files so that a failure, such as a full disk, leaves the earlier ones as they were."""

import errno
import os
import shutil
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .errors import InputError

__all__ = ["write_whole"]

Contents = str | bytes | Path
"""Text, which is written as UTF-8; bytes; or a file to copy."""


def write_whole(path: str | os.PathLike[str], contents: Contents | Mapping[str, Contents]) -> None:
    """Write a file, or several in a folder. Nothing is replaced until all are whole on the disk.

    Parameters
    ----------
    path
        The file; or the folder, which is made if need be.
    contents
        Text, bytes or the ``Path`` of a file to copy. For a folder: one of those for each name.

    Raises
    ------
    InputError
        If it cannot be written, with the system's reason.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "figure.svg")
    ...     sm.write_whole(path, sm.figure_svg(sm.examples.schonhardt(0.3)))
    ...     path.read_text(encoding="utf-8").endswith("</svg>\\n")
    True
    """
    place = as_path(path)
    is_folder = isinstance(contents, Mapping)
    named = contents if isinstance(contents, Mapping) else {"": contents}
    if not all(isinstance(k, str) and isinstance(v, Contents) for k, v in named.items()):
        raise InputError("The contents must be text, bytes or a Path, or a dict of those by name.")
    is_new_folder = is_folder and not os.path.lexists(place)
    drafts: dict[Path, Path] = {}
    try:
        if is_folder:
            place.mkdir(parents=True, exist_ok=True)
        for name, data in named.items():
            target = Path(os.path.realpath(place / name))  # A link goes on pointing at the file.
            drafts[target] = target.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
            _write_draft(drafts[target], data, target)
        for target, draft in drafts.items():
            draft.replace(target)
    except OSError as error:
        raise InputError(
            f"“{place}” cannot be written: {error.strerror}. Any earlier file is unchanged."
        ) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
        if is_new_folder:
            with suppress(OSError):  # It is empty only if the writing failed.
                place.rmdir()


def _write_draft(draft: Path, contents: Contents, target: Path) -> None:
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        code = errno.EISDIR if target.is_dir() else errno.EACCES
        raise OSError(code, os.strerror(code))
    if isinstance(contents, Path):
        contents = contents.read_bytes()
    data = contents.encode(errors="replace") if isinstance(contents, str) else contents
    with draft.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())  # A network drive reports that it is full only now.
    if draft.stat().st_size != len(data):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    with suppress(OSError):
        shutil.copymode(target, draft)


def as_path(path: object) -> Path:
    """``path`` as a ``Path``, if it can name a file."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"Expected the path of a file, not {path!r:.60}.")
    return Path(os.fsdecode(path))
