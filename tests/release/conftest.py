"""Tests of what is shipped: the zips, the wheel, the documented examples and the commands."""

import sys

import pytest

from support.processes import run
from tools import build, environments


def pytest_addoption(parser):
    parser.addoption("--blenders", help="the versions to install the zip in, such as 4.2,5.2")


def blender_versions(config):
    return (config.getoption("--blenders", None) or environments.DEFAULT).split(",")


def pytest_generate_tests(metafunc):
    versions = blender_versions(metafunc.config)
    if "version" in metafunc.fixturenames:
        metafunc.parametrize("version", versions)
    if "oldest" in metafunc.fixturenames:
        metafunc.parametrize("oldest", versions[:1])


@pytest.fixture(scope="session")
def installed_wheel(tmp_path_factory):
    """A folder outside the checkout, into which pip has put a wheel built from it."""
    source, wheels, site = (tmp_path_factory.mktemp(name) for name in ("source", "wheels", "site"))
    build.copy_parts(["core", "pyproject.toml", "README.md", "LICENSE"], source)
    pip = [sys.executable, "-m", "pip"]
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", wheels, source)
    run(*pip, "install", "--no-deps", "--target", site, *wheels.glob("*.whl"))
    return site
