"""With the disk full, every export is refused and the earlier one stays as it was."""

import struct
from contextlib import contextmanager

import bpy
import pytest

from support.extension import addon
from support.scenes import example, ops

resource = pytest.importorskip("resource", reason="Windows has no limit on a file's size")
pytestmark = pytest.mark.usefixtures("node_groups")


@contextmanager
def room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("operator", "name"),
    [("export_player", "a.html"), ("export_figure", "a.svg"), ("export_graph", "a.json")],
)
def test_a_single_file(operator, name, tmp_path, monkeypatch, capfd):
    example()
    (tmp_path / name).write_text("The earlier export")
    with capfd.disabled(), pytest.raises(RuntimeError, match="cannot be written"), room_for(300):
        getattr(ops, operator)(filepath=str(tmp_path / name))
    assert contents(tmp_path) == {name: b"The earlier export"}


def test_slides(tmp_path, monkeypatch, capfd):
    example()
    ops.sink(length=3)
    ops.setup_render(camera="FIXED", caption=False)
    bpy.context.scene.render.resolution_percentage = 6
    ops.export_slides(directory=str(tmp_path))
    earlier = contents(tmp_path)
    video = next(data for name, data in earlier.items() if name.endswith(".mp4"))
    assert video.index(b"moov") < video.index(b"colr") < video.index(b"mdat")
    (first,) = struct.unpack_from(">I", video, video.index(b"stco") + 12)
    assert first == video.index(b"mdat") + 4

    ops.retime(length=2)
    with capfd.disabled(), pytest.raises(RuntimeError), room_for(len(earlier["00-start.png"]) // 2):
        ops.export_slides(directory=str(tmp_path), overwrite=True)
    media = addon("slides.media")
    encode = media._render

    def encode_with_little_room(path, scene, write_still=False, animation=False):
        with room_for(len(video) // 3 if animation else 10**9):
            encode(path, scene, write_still, animation)

    monkeypatch.setattr(media, "_render", encode_with_little_room)
    with capfd.disabled(), pytest.raises(RuntimeError):
        ops.export_slides(directory=str(tmp_path), overwrite=True)
    assert contents(tmp_path) == earlier
