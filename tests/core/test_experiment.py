"""The command that repeats the paper's experiments."""

import csv
import os
import shutil
import subprocess
import sys
from itertools import combinations
from math import pi
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import spheremorph as sm
from support import awkward
from support.shared import read_obj
from tools import experiment, experiment_trials

ROOT = Path(__file__).resolve().parents[2]


def test_a_run_that_was_cut_short_resumes_to_the_same_table(tmp_path):
    library = tmp_path / "library"
    shutil.copytree(ROOT / "core", library / "spheremorph")
    options = ["--families", "flipped", "--trials", "3", "--directions", "50", "--out", tmp_path]

    def run(jobs):
        command = [sys.executable, "-m", "tools.experiment", "--jobs", jobs, *options]
        paths = os.pathsep.join([str(library), *filter(None, sys.path)])
        environment = {**os.environ, "PYTHONPATH": paths, "PYTHONUTF8": "1"}
        return subprocess.run(
            command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", check=True
        )

    first, table = run("2"), tmp_path / "trials.csv"
    whole = table.read_text()
    rows = list(csv.DictReader(whole.splitlines()))
    assert [row["trial"] for row in rows] == ["0", "1", "2"]
    assert f"| flipped | 3 | {np.mean([2 * int(r['shellable']) for r in rows]):.1f}" in first.stdout
    bars = ElementTree.parse(tmp_path / "histograms.svg").find("{*}g").findall("{*}rect")
    filled = {k for k, bar in enumerate(bars) if float(bar.get("height"))}
    assert filled == {min(19, int(r["shellable"]) * 20 // 50) for r in rows}
    table.write_text(whole[:-7])
    second = run("1")
    assert "1 of 3 trials" in second.stderr
    assert (table.read_text(), second.stdout) == (whole, first.stdout)


def test_another_file_in_the_tables_place_is_left_alone(tmp_path, capsys):
    (tmp_path / "trials.csv").write_text("my,own\ndata")
    assert experiment.main(["--out", str(tmp_path)]) == 1
    assert (tmp_path / "trials.csv").read_text() == "my,own\ndata"
    assert "not a table of these trials" in capsys.readouterr().err


def test_the_families_for_the_conjectures_meet_their_hypotheses():
    acute, belted = experiment_trials.acute(1), experiment_trials.belted(1)
    assert experiment_trials.is_acute(acute)
    assert experiment_trials.has_equator(belted)
    assert not experiment_trials.is_acute(belted)
    assert not experiment_trials.has_equator(acute)


def test_only_the_critical_twist_has_a_singular_system():
    up = np.array([0.0, 0, 1])
    for step in (-1e-14, 0, 1e-14):
        t = sm.examples.schonhardt(pi / 6 + step)
        assert experiment_trials.is_singular(t, up) == (step == 0)
    assert not experiment_trials.is_singular(sm.examples.antipodal(20), awkward.poles(1)[0])


def test_a_counterexample_is_counted_and_saved_with_every_digit(tmp_path, monkeypatch):
    """With the hypothesis taken for granted, every unsinkable direction is a counterexample."""
    monkeypatch.setattr(experiment_trials, "is_acute", lambda _: True)
    counts = experiment_trials.run_trial("antipodal", 0, 0, 60, tmp_path)
    assert counts["acute_unsinkable"] == 60 - counts["sinkable"] > 0
    (path,) = tmp_path.iterdir()
    pole = [float(word) for word in path.read_text().split()[2:5]]
    assert not sm.sinkability(sm.SphereTriangulation(*read_obj(path)), pole).sinkable


def test_the_chance_of_a_good_direction_agrees_with_counting():
    for good in range(8):
        draws = [min(draw) < good for draw in combinations(range(7), 3)]
        assert experiment.chance_within(3, good, 7) == pytest.approx(np.mean(draws))


def test_the_worst_member_is_saved_and_its_tries_are_reported(tmp_path):
    options = ["--families", "flipped", "--trials", "3", "--directions", "60", "--jobs", "1"]
    assert experiment.main([*options, "--out", str(tmp_path)]) == 0
    counts = np.loadtxt(tmp_path / "trials.csv", delimiter=",", skiprows=1, usecols=4)
    worst, _ = experiment_trials.member("flipped", int(counts.argmin()), 0)
    points, faces = read_obj(tmp_path / "worst" / "flipped_shellable.obj")
    assert np.array_equal(points, worst.vertices) and np.array_equal(faces, worst.faces)
    assert f"| {60 / counts.min():.1f} |" in (tmp_path / "summary.md").read_text()
