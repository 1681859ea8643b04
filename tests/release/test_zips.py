"""What ``build`` writes, held against Blender's own packaging tool."""

import hashlib
import json
import runpy
import sys
import tomllib
import zipfile
from email import message_from_bytes

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

import spheremorph as sm
from support.processes import SCRIPTS, run
from tools import build, bundles, environments
from tools.common import EXTENSION_PARTS, ROOT, ToolError

HERE = bundles.this_platform()
MANIFEST = (ROOT / "blender_manifest.toml").read_text()
VERSION = tomllib.loads(MANIFEST)["version"]

BLENDERS = {
    (4, 2, 0): ("3.11", "1.24.3"),
    (4, 3, 2): ("3.11", "1.24.3"),
    (4, 4, 0): ("3.11", "1.26.4"),
    (5, 0, 1): ("3.11", "1.26.4"),
    (5, 1, 0): ("3.13", "2.3.4"),
    (5, 2, 6): ("3.13", "2.3.4"),
}
"""The Python and the NumPy on either side of each change."""

each_bundle = pytest.mark.parametrize("bundle", bundles.BUNDLES, ids=lambda bundle: bundle.name)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zips")
    build.build(None, folder)
    return folder


@pytest.fixture(scope="module")
def blender_ext():
    packages = environments.blender().site_packages
    return next(packages.glob("bpy/*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))


@pytest.fixture
def checkout(tmp_path):
    """A copy of what the build reads, to be changed."""
    parts = [*EXTENSION_PARTS, "tools", "LICENSE", "blender_manifest.toml"]
    build.copy_parts(parts, tmp_path / "checkout")
    return tmp_path / "checkout"


def build_in(checkout, python=sys.executable):
    """With no site-packages, and so with no bpy."""
    bundles.checked_wheels(bundles.bundle_for(HERE, "3.11"))
    bundles.checked_wheels(bundles.bundle_for(HERE, "3.13"))
    return run(python, "-S", checkout / "tools" / "run.py", "build", "--platform", HERE, imports=[])


@each_bundle
def test_a_zip_is_valid_and_holds_the_source_and_its_own_wheels_only(built, blender_ext, bundle):
    path = built / f"spheremorph-{VERSION}-{bundle.name}.zip"
    run(sys.executable, blender_ext, "validate", path)
    with zipfile.ZipFile(path) as archive:
        names = set(archive.namelist())
        manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
        wheels = sorted(name for name in names if name.startswith("wheels/"))
        for wheel in wheels:
            digest = hashlib.sha256(archive.read(wheel)).hexdigest()
            assert f"{digest}  {wheel.removeprefix('wheels/')}" in bundles.HASHES.read_text()
    files = (
        path for top in ("core", "spheremorph_addon") for path in (ROOT / top).rglob("[!.]*.*")
    )
    source = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc"}
    assert names == source | {"__init__.py", "LICENSE", "blender_manifest.toml", *wheels}
    assert manifest["platforms"] == [bundle.platform]
    assert sorted(manifest["wheels"]) == [f"./{wheel}" for wheel in wheels]
    scipys = [wheel for wheel in wheels if wheel.startswith("wheels/scipy-")]
    pure = [wheel.removeprefix("wheels/").split("-")[0] for wheel in wheels if wheel not in scipys]
    assert pure == ["latex2mathml", "networkx", "ziafont", "ziamath"]
    assert len(scipys) == len(bundle.pythons)
    assert all(wheel.endswith(f"{bundles.PLATFORMS[bundle.platform]}.whl") for wheel in scipys)


@each_bundle
def test_a_zips_scipy_is_one_that_blender_can_use(bundle):
    versions = [Version(bundle.scipy(python)) for python in bundle.pythons]
    assert versions[0] == max(versions), "Blender 4.2.0 takes the highest, for whichever Python"
    if bundle.platform == "macos-arm64":
        assert all(version.minor not in (15, 16) for version in versions), "see development.md"


def test_the_pure_wheels_are_the_versions_that_the_tests_use():
    for name in bundles.BUNDLES[0].wheels():
        if name.endswith("-any.whl"):
            assert "==".join(name.split("-")[:2]) in environments.PINS.read_text().split()


def test_every_bundled_scipy_is_tested_on_some_blender():
    tested = {*environments.other_scipys(), *map(environments.bundled_scipy, environments.RELEASES)}
    assert tested == {b.scipy(python) for b in bundles.BUNDLES for python in b.pythons}


def test_the_index_is_the_one_that_blender_would_write(built, blender_ext):
    def read():
        index = json.loads((built / "index.json").read_text())
        return {**index, "data": sorted(index["data"], key=lambda item: item["archive_url"])}

    ours = read()
    assert "duplicates" not in run(
        sys.executable, blender_ext, "server-generate", "--repo-dir", built
    )
    theirs = read()
    build.write_index(built)
    assert len(ours["data"]) == len(bundles.BUNDLES)
    assert ours == theirs


@pytest.mark.parametrize("platform", bundles.PLATFORMS)
def test_each_blender_is_offered_one_zip_whose_scipy_suits_its_numpy(built, blender_ext, platform):
    skips = runpy.run_path(str(blender_ext))["repository_filter_skip"]
    listed = json.loads((built / "index.json").read_text())["data"]
    for blender, (python, numpy) in BLENDERS.items():
        filters = {"filter_blender_version": blender, "filter_platform": platform}
        # Blender 4.2 does not look at the Python, so the other two must be enough.
        filters |= {"filter_python_version": (0, 0, 0), "skip_message_fn": None}
        offered = [item for item in listed if not skips(item, error_fn=pytest.fail, **filters)]
        if platform == "windows-arm64" and blender < (4, 4):
            assert not offered
            continue
        (item,) = offered
        with zipfile.ZipFile(built / item["archive_url"]) as archive:
            (name,) = (n for n in archive.namelist() if f"-cp{python.replace('.', '')}-" in n)
            with zipfile.ZipFile(archive.open(name)) as wheel:
                metadata = wheel.read(f"scipy-{name.split('-')[1]}.dist-info/METADATA")
        needs = Requirement(message_from_bytes(metadata)["Requires-Dist"])
        assert needs.name == "numpy" and numpy in needs.specifier


def test_blender_subscribes_to_a_folder_and_gets_an_update(built, checkout, version):
    (checkout / "blender_manifest.toml").write_text(
        MANIFEST.replace(f'\nversion = "{VERSION}"', '\nversion = "0.9.0"')
    )
    build_in(checkout)
    python = environments.blender(version).python
    said = run(python, SCRIPTS / "subscribe.py", checkout / "out", built, imports=[ROOT])
    reports = [line for line in said.splitlines() if line.startswith("installed ")]
    assert reports == [f"installed 0.9.0 {HERE}", f"installed {VERSION} {HERE}"]


@pytest.mark.parametrize("minor", range(9, 15))
def test_any_python_from_3_9_builds_the_same_zip_and_says_which_to_pick(built, checkout, minor):
    try:
        python = environments.find_python(f"3.{minor}")
    except ToolError:
        pytest.skip(f"Python 3.{minor} is not installed")
    name = f"spheremorph-{VERSION}-{bundles.bundle_for(HERE, '3.11').name}.zip"
    assert f"pick {name}" in build_in(checkout, python)
    with zipfile.ZipFile(checkout / "out" / name) as theirs, zipfile.ZipFile(built / name) as ours:
        assert [(e.filename, e.CRC) for e in theirs.infolist()] == [
            (e.filename, e.CRC) for e in ours.infolist()
        ]


def test_an_intel_python_on_apple_silicon_points_to_the_right_zips(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(build, "write_zip", lambda bundle, _: archives[bundle])
    archives = {bundle: tmp_path / bundle.name for bundle in bundles.BUNDLES}
    for archive in archives.values():
        archive.touch()
    monkeypatch.setattr("platform.machine", lambda: "x86_64")
    monkeypatch.setattr("platform.version", lambda: "Darwin Kernel: xnu/RELEASE_ARM64_T6000")
    monkeypatch.setattr(sys, "platform", "darwin")
    build.build(None, tmp_path)
    assert [line for line in capsys.readouterr().out.splitlines() if "pick" in line] == [
        "On this computer, with Blender 4.2 to 5.0, pick macos-arm64-blender-4.2-to-5.0",
        "On this computer, with Blender 5.1 or later, pick macos-arm64-blender-5.1-or-later",
    ]


def test_data_files_are_shipped_and_litter_is_not(checkout):
    for name in ("data/page.html", "data/.DS_Store", "__pycache__/old.pyc"):
        (checkout / "core" / name).parent.mkdir(exist_ok=True)
        (checkout / "core" / name).write_text("x")
    build_in(checkout)
    with zipfile.ZipFile(next(checkout.glob("out/*.zip"))) as archive:
        added = [name for name in archive.namelist() if archive.getinfo(name).file_size == 1]
    assert added == ["core/data/page.html"]


def test_a_wheel_with_another_hash_is_refused(tmp_path):
    bundle = bundles.BUNDLES[0]
    for name in bundle.wheels():
        (tmp_path / name).write_bytes(b"not the wheel")
    with pytest.raises(ToolError, match="does not have the hash"):
        bundles.checked_wheels(bundle, tmp_path)


def test_the_build_reads_the_manifest_as_a_toml_reader_does():
    assert build.read_manifest(MANIFEST) == tomllib.loads(MANIFEST)


def test_the_extension_and_the_library_have_one_version():
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"] == VERSION
    assert sm.__version__ == VERSION
