"""The zip, installed in a Blender that has nothing else."""

import functools

import numpy as np
import pytest
from PIL import Image

from support.processes import SCRIPTS, run
from tools import build, bundles, environments
from tools.common import ROOT


def in_blender(version, script, *arguments):
    python = environments.blender(version).python
    run(python, SCRIPTS / script, *arguments, imports=[ROOT, ROOT / "tests"])


@pytest.fixture(scope="module")
def baked_in(tmp_path_factory):
    """The folder in which a version of Blender has installed the zip and done the main job."""

    @functools.cache
    def bake(version):
        folder = tmp_path_factory.mktemp("baked")
        python = environments.RELEASES[version].python
        archive = build.build_zip(bundles.this_platform(), folder, python)
        in_blender(version, "main_job.py", archive, folder)
        return folder

    return bake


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
