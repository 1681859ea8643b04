"""Long work as a click starts it: Esc, breakdowns, and what ends its process."""

import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import bpy
import pytest

from support import faults
from support.extension import EXTENSION, addon
from support.scenes import active, answers, example, ops, primitive, snapshot
from tools.common import ROOT

pytestmark = pytest.mark.usefixtures("node_groups")

TIMER = SimpleNamespace(type="TIMER", value="NOTHING")
ESC = SimpleNamespace(type="ESC", value="PRESS")


def workers():
    return addon("worker.process").workers()


def session():
    return bpy.context.window_manager.spheremorph


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def click(monkeypatch):
    """Without a window Blender delivers no events, so this is its loop. ``user`` gives the next."""

    def run(operator, user=lambda job: TIMER, **options):
        def execute(job, context):
            status = job.begin(context)
            while status & {"RUNNING_MODAL", "PASS_THROUGH"}:
                time.sleep(0.005)
                status = job.modal(context, user(job))
            return status

        with monkeypatch.context() as patch:
            patch.setattr(addon("operators.jobs").Job, "execute", execute)
            with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
                return operator(**options)

    return run


@pytest.fixture
def hanging(monkeypatch):
    """A worker that is deep in Test Shellability."""
    monkeypatch.setattr(addon("tasks.verdicts"), "analyse", faults.hang)


def test_esc_ends_work_that_never_looks_up(click, hanging):
    primitive("cube")
    before, busy = snapshot(), []

    def user(job):
        if session().label != "Hanging":
            return TIMER
        busy.extend(workers())
        assert session().running and session().progress == 0.5 and not ops.sink.poll()
        assert job.modal(bpy.context, SimpleNamespace(type="DEL", value="PRESS")) == {
            "RUNNING_MODAL"
        }
        return ESC

    assert click(ops.test_shellability, user) == {"CANCELLED"}
    assert snapshot() == before and not busy[0].is_usable() and busy[0].is_done()
    assert click(ops.sink) == {"FINISHED"} and active().name == "Cube Sink"


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (faults.crash, "ended unexpectedly"),
        (faults.be_killed, "lack of memory"),
        (faults.exhaust_memory, "not enough memory"),
        (faults.fail, "LinAlgError"),
        (faults.lack_a_library, "cannot be loaded: Access is denied. The system or a virus scan"),
    ],
)
def test_a_breakdown_is_a_message_and_the_next_click_works(click, monkeypatch, fault, words):
    monkeypatch.setattr(addon("tasks.verdicts"), "analyse", fault)
    primitive("cube")
    before = snapshot()
    with pytest.raises(RuntimeError, match=words):
        click(ops.test_shellability)
    assert snapshot() == before and not session().running
    assert click(ops.make_triangulation) == {"FINISHED"}


def test_one_warm_process_serves_click_after_click_and_survives_a_refusal(click):
    primitive("cube")
    click(ops.make_triangulation)
    (first,) = workers()
    primitive("torus")
    with pytest.raises(RuntimeError, match="handle"):
        click(ops.make_triangulation)
    primitive("cube")
    click(ops.sink)
    assert workers() == [first]


@pytest.mark.parametrize("python", [None, "no such program", "cannot import"])
def test_without_a_worker_the_work_is_done_inside_blender(click, monkeypatch, capfd, python):
    addon("worker.process").end_all()
    if python == "cannot import":
        monkeypatch.setattr(addon("worker.process"), "_setup", dict)
    else:
        monkeypatch.setattr(sys, "executable", python)
    obj = example("SCHONHARDT", 20)
    assert click(ops.test_shellability) == {"FINISHED"} and answers(obj)["Sinkable"]
    assert "ran inside Blender" in "".join(capfd.readouterr())
    addon("worker.process").end_all()


def test_a_process_that_died_while_idle_is_replaced(click):
    primitive("cube")
    click(ops.make_triangulation)
    workers()[0].end()
    assert click(ops.sink) == {"FINISHED"}


def _hang():
    """A job's worker and progress bar, as they are between two events."""
    worker = addon("worker.process").start(faults.hang)
    wait_until(lambda: worker.progress() == (0.5, "Hanging"))
    session().running = True
    return worker


@pytest.mark.alone
def test_disabling_during_a_job_ends_it_and_leaves_no_button_locked():
    primitive("cube")
    worker = _hang()
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    assert worker.is_done() and not workers() and ops.sink.poll()


def test_loading_a_file_ends_it():
    worker = _hang()
    bpy.ops.wm.read_homefile(use_empty=True)
    assert worker.is_done() and not workers() and ops.add_example.poll()


_BLENDER = f"""
import sys, time
sys.path += {[str(ROOT), str(ROOT / "tests")]!r}
from tools.scratch_blender import enable_checkout
enable_checkout()
from support import faults
from support.extension import addon
worker = addon("worker.process").start(faults.hang)
while worker.progress()[1] != "Hanging":
    time.sleep(0.01)
print("worker", worker.pid, worker._mailbox.folder, flush=True)
sys.stdin.read()
"""


@pytest.mark.parametrize("killed", [False, True])
def test_nothing_outlives_blender(killed):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", _BLENDER], cwd=ROOT, **pipes) as blender:
        line = next(line for line in blender.stdout if line.startswith("worker "))
        _, pid, folder = line.strip().split(" ", 2)
        assert Path(folder).is_dir()
        if killed:
            blender.kill()
        blender.communicate()
    wait_until(lambda: not Path(folder).exists() and not _runs(pid))


def _runs(pid):
    """Linux tells. Windows cannot remove the folder of a worker that still runs."""
    try:
        return sys.platform == "linux" and "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def test_coherence_follows_the_three_verdicts_and_locks_nothing(click, monkeypatch):
    coherence = addon("operators.coherence")
    monkeypatch.setattr(addon("operators.analyse"), "QUICK", 0.0)
    obj = example("SCHONHARDT", 20)
    click(ops.test_shellability)
    assert answers(obj) == {"Shellable": False, "Sinkable": True, "Floatable": True}
    assert coherence.is_pending(obj) and ops.sink.poll()
    click(ops.find_shelling_direction)
    coherence.settle(60)
    assert answers(obj)["Coherent"] is False and not coherence.is_pending(obj)


def test_coherence_that_comes_after_an_edit_is_dropped(click, monkeypatch):
    coherence = addon("operators.coherence")
    monkeypatch.setattr(addon("operators.analyse"), "QUICK", 0.0)
    obj = example("SCHONHARDT", 20)
    click(ops.test_shellability)
    obj.data.vertices[0].co.z += 0.01
    coherence.settle(60)
    assert answers(obj) == {} and "Coherent" not in obj.spheremorph.verdicts


@pytest.mark.filterwarnings("error")
def test_a_figure_goes_beside_the_file_with_no_warning(tmp_path, capfd):
    example()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "talk.blend"))
    ops.export_figure(filepath="//figure.svg")
    assert "<svg" in (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert "relative" not in "".join(capfd.readouterr())
