"""Checking that a picture or a video is whole, and making an MP4 that plays well in a hall."""

import struct
from collections.abc import Iterator

from ... import core

_PNG_END = b"IEND\xaeB`\x82"

_HOLDERS = {b"moov": 0, b"trak": 0, b"mdia": 0, b"minf": 0, b"stbl": 0, b"stsd": 8, b"avc1": 78}
"""The MP4 boxes on the way to the video's description, and the bytes before their own boxes."""

_BT601 = b"nclx" + struct.pack(">HHHB", 1, 13, 6, 0)
"""sRGB's primaries and curve, with the BT.601 matrix and limited range of an untagged encode."""


def check_picture(data: bytes) -> None:
    """Refuse a PNG that was cut short. Blender can crash on reading one."""
    if not data.endswith(_PNG_END):
        raise _cut_short("picture")


def finished_video(data: bytes, frames: int) -> bytes:
    """An MP4 of so many frames, with colour tags, and its index first so that it starts at once."""
    boxes = list(_boxes(data))
    kinds = [kind for kind, _ in boxes]
    if b"moov" not in kinds or b"mdat" not in kinds:
        raise _cut_short("video")
    place = kinds.index(b"moov")
    index = boxes.pop(place)[1]
    is_late = place > kinds.index(b"mdat")
    # The index holds the frames' places in the file, which move by what is put before them.
    grown = len(_rebuilt(b"moov", index, 0, frames))
    moov = _rebuilt(b"moov", index, grown if is_late else grown - len(index) - 8, frames)
    first, *rest = (_box(*box) for box in boxes)
    return b"".join([first, moov, *rest])


def _cut_short(what: str) -> core.InputError:
    return core.InputError(
        f"A {what} was cut short as it was written. Check that the disk for temporary files has "
        "room. Any earlier export is unchanged."
    )


def _boxes(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """The kind and the contents of each box."""
    at = 0
    while at < len(data):
        size = int.from_bytes(data[at : at + 4])
        if not 8 <= size <= len(data) - at:
            raise _cut_short("video")
        yield data[at + 4 : at + 8], data[at + 8 : at + size]
        at += size


def _box(kind: bytes, contents: bytes) -> bytes:
    return (len(contents) + 8).to_bytes(4) + kind + contents


def _rebuilt(kind: bytes, contents: bytes, shift: int, frames: int) -> bytes:
    """A box of the index, with the frames' places shifted and the colour tags added."""
    if kind in _HOLDERS:
        head, boxes = contents[: _HOLDERS[kind]], list(_boxes(contents[_HOLDERS[kind] :]))
        if kind == b"avc1" and b"colr" not in dict(boxes):
            boxes.append((b"colr", _BT601))
        contents = head + b"".join(_rebuilt(*box, shift, frames) for box in boxes)
    elif kind == b"stco":
        places = struct.iter_unpack(">I", contents[8:])
        contents = contents[:8] + b"".join((place + shift).to_bytes(4) for (place,) in places)
    elif kind == b"stsz" and int.from_bytes(contents[8:12]) != frames:
        raise _cut_short("video")
    return _box(kind, contents)
