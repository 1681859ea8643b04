"""A morph of a model ends soon, and Stay Full gets past limbs that relax to different places."""

import numpy as np
import pytest

import spheremorph as sm
from spheremorph.layout import drawing, ending
from spheremorph.layout.cables import LABEL
from spheremorph.morphs.methods import full
from support import models
from support.mesh_files import read_mesh
from support.morphs import assert_embedded_throughout, assert_joins
from support.polygon_graphs import wound_tube
from support.shared import SHARED, case, needs_shared


def assert_full(morph):
    assert {stage.kind for stage in morph.stages} == {"full"}
    assert_embedded_throughout(morph, full=True, samples=(0.5,))


@pytest.mark.parametrize("name", ["flipped_1", "antipodal_1"])
def test_a_lifted_sink_morph_is_full(name, monkeypatch):
    monkeypatch.setattr(full, "_WORK", 0)
    monkeypatch.setattr(full, "_LEAST_STEPS", 0)
    source, target, labels = case(name), case(f"{name}_target"), set()
    morph = sm.morph(source, target, "full", progress=lambda _, label: labels.add(label))
    assert "Lifting a sunk morph" in labels
    assert_full(morph)
    assert_joins(morph, source, target)


def test_stay_full_unwinds_a_tube_that_relaxing_leaves_wound():
    source, target, reports = wound_tube(12, 60, -4.2), wound_tube(12, 60, 4.2), []
    morph = sm.morph(source, target, "full", progress=lambda *report: reports.append(report))
    assert "Lifting a sunk morph" in {label for _, label in reports}
    assert np.diff([fraction for fraction, _ in reports]).min() > -1e-12
    assert_full(morph)
    assert_joins(morph, source, target)


@pytest.mark.parametrize("method", ["sink", "full", "one_bend"])
@pytest.mark.parametrize("steps", [5, 25])
def test_a_search_that_runs_out_of_steps_ends_at_a_fat_drawing_and_says_so(
    method, steps, monkeypatch
):
    source, labels = sm.from_mesh(*models.spider(3, 4)), []
    monkeypatch.setattr(drawing, "_WORK", steps * len(source.vertices))
    morph = sm.morph(source, None, method, progress=lambda _, label: labels.append(label))
    assert ending.NOT_COHERENT in morph.notes and labels.count(LABEL) <= steps + 3
    end = sm.drawing_at(morph, -1)
    assert end.everted is None
    corners = (end.vertices / np.linalg.norm(end.vertices, axis=1)[:, None])[source.faces]
    assert np.linalg.det(corners).min() > 1e-3


def test_stay_full_leaves_twisted_limbs_as_they_lie_unless_asked():
    source = sm.from_mesh(*models.spider(3, 20))
    morph = sm.morph(source, method="full")
    keys = morph.keys / np.linalg.norm(morph.keys, axis=2, keepdims=True)
    travel = np.linalg.norm(np.diff(keys, axis=0), axis=2).sum()
    assert travel < 2 * np.linalg.norm(keys[-1] - keys[0], axis=1).sum()
    assert ending.LIMBS_KEPT in morph.notes
    assert ending.LIMBS_KEPT not in sm.morph(source, method="full", via_coherent=True).notes


def test_a_model_that_is_in_reach_ends_at_a_coherent_drawing():
    morph = sm.morph(sm.examples.random_hull(700, 1), method="full")
    assert not morph.notes and sm.coherence(sm.drawing_at(morph, -1)).coherent


@needs_shared
def test_the_bunny_morphs():
    bunny = sm.from_mesh(*read_mesh(SHARED / "models" / "stanford-bunny.obj"), salvage=True)
    assert ending.NOT_COHERENT in sm.morph(bunny, method="full").notes
