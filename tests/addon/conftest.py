"""Loads the checkout as a real extension in a scratch profile; each test gets an empty file."""

import pytest

from support.extension import addon
from tools.scratch_blender import enable_checkout

enable_checkout()

import bpy  # noqa: E402 (Blender reads its profile's place on import)

from support import prebuilt  # noqa: E402


@pytest.fixture(autouse=True)
def empty_file(request):
    if "node_groups" not in request.fixturenames:
        bpy.ops.wm.read_homefile(use_empty=True)


@pytest.fixture(scope="session")
def file_with_node_groups():
    return prebuilt.path()


@pytest.fixture
def node_groups():
    prebuilt.new_file()


@pytest.fixture(scope="session")
def lasting_worker():
    """Gives one that, unlike the add-on's own, outlives the loading of each test's file."""
    workers = [addon("worker.process").Worker()]

    def alive():
        if not workers[-1].is_usable():  # A crash is to fail one test, not all that follow.
            workers.append(addon("worker.process").Worker())
        return workers[-1]

    yield alive
    for worker in workers:
        worker.end()


@pytest.fixture(autouse=True)
def work_in_another_process(request, lasting_worker):
    """Send each job to a real worker, as a click does, so that all of it must pickle.

    A worker sees no patches, so a test that uses ``monkeypatch`` runs its jobs as a script does.
    """

    def perform(work):
        worker = lasting_worker()
        worker.submit(work)
        assert worker.is_done(wait=900)
        return worker.outcome()

    with pytest.MonkeyPatch.context() as patch:
        if "monkeypatch" not in request.fixturenames:
            patch.setattr(addon("operators.jobs"), "perform", perform)
        yield
