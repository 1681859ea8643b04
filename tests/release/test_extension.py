import functools
import hashlib
import tomllib
import zipfile

import numpy as np
import pytest
from PIL import Image

from support.processes import SCRIPTS, run
from tools import build, environments
from tools.common import ROOT, ToolError


@pytest.fixture(scope="module")
def zip_for(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zips")
    return functools.cache(lambda platform: build.build_zip(platform, folder))


def in_blender(version, script, *arguments):
    python = environments.blender(version).python
    run(python, SCRIPTS / script, *arguments, imports=[ROOT, ROOT / "tests"])


@pytest.fixture(scope="module")
def baked_in(zip_for, tmp_path_factory):
    """The folder in which a version of Blender has installed the zip and done the main job."""

    @functools.cache
    def bake(version):
        folder = tmp_path_factory.mktemp("baked")
        in_blender(version, "main_job.py", zip_for("linux-x64"), folder)
        return folder

    return bake


@pytest.mark.parametrize("platform", build.PLATFORMS)
def test_a_zip_holds_the_source_and_its_platforms_wheels_only(zip_for, platform):
    with zipfile.ZipFile(zip_for(platform)) as archive:
        names = {name for name in archive.namelist() if not name.endswith("/")}
        manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
        wheels = sorted(name for name in names if name.startswith("wheels/"))
        for wheel in wheels:
            digest = hashlib.sha256(archive.read(wheel)).hexdigest()
            assert f"{digest}  {wheel.removeprefix('wheels/')}" in build.HASHES.read_text()
    folders = ("core", "spheremorph_addon")
    source = {str(p.relative_to(ROOT)) for top in folders for p in (ROOT / top).rglob("*.py")}
    others = {"__init__.py", "LICENSE", "blender_manifest.toml", "core/py.typed"}
    assert names == source | others | set(wheels)
    assert manifest["platforms"] == [platform]
    assert sorted(manifest["wheels"]) == [f"./{wheel}" for wheel in wheels]
    assert [wheel.split("-")[2] for wheel in wheels] == ["py3", "cp313", "cp311"]
    assert all(wheel.endswith(f"{build.PLATFORMS[platform]}.whl") for wheel in wheels[1:])


def test_a_wheel_with_another_hash_is_refused(tmp_path):
    for wheel in build.checked_wheels("linux-x64"):
        (tmp_path / wheel.name).write_bytes(b"not the wheel")
    with pytest.raises(ToolError, match="does not have the hash"):
        build.checked_wheels("linux-x64", tmp_path)


def test_the_extension_and_the_library_have_one_version():
    manifest, project = (
        tomllib.loads((ROOT / name).read_text())
        for name in ("blender_manifest.toml", "pyproject.toml")
    )
    assert manifest["version"] == project["project"]["version"]


def test_the_installed_zip_does_the_main_job(baked_in, version):
    assert (baked_in(version) / "baked.mp4").read_bytes()[4:8] == b"ftyp"


def test_a_file_from_the_oldest_blender_plays_without_the_add_on(
    baked_in, oldest, version, tmp_path
):
    pictures = {}
    for player in {oldest, version}:
        in_blender(player, "play.py", baked_in(oldest), tmp_path / player)
        files = sorted((tmp_path / player).glob("*.png"))
        pictures[player] = np.array([Image.open(file).convert("RGB") for file in files], float)
    first, middle, _ = pictures[version]
    assert first.std() > 10
    motion = np.abs(first - middle).mean()
    assert motion > 2
    assert np.abs(pictures[version] - pictures[oldest]).mean() < motion / 4
