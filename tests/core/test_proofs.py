"""Certificates, through the checker that shares no code with the library."""

import ast
import copy
import json
import subprocess
import sys
from functools import cache
from math import pi
from pathlib import Path

import numpy as np
import pytest

import spheremorph as sm
from support import awkward
from support.shared import CASES
from tools import check_certificate
from tools.check_certificate import check

TESTS = {
    sm.shellability: ("shellable", "shellable", "unshellable"),
    sm.sinkability: ("sinkable", "sinkable", "unsinkable"),
    sm.floatability: ("floatable", "sinkable", "unsinkable"),
}

DRAWINGS = {
    "convex": lambda: sm.examples.schonhardt(-0.3),
    "prism": lambda: sm.examples.schonhardt(0),
    "barely sinkable": lambda: sm.examples.schonhardt(pi / 6 - 1e-14),
    "critical": lambda: sm.examples.schonhardt(pi / 6),
    "barely unsinkable": lambda: sm.examples.schonhardt(pi / 6 + 1e-14),
    "shaddock": lambda: sm.examples.shaddock(0.2),
    "acute": sm.examples.acute_unsinkable,
    "smallest acute": lambda: sm.examples.acute_unsinkable(smallest=True),
    "lattice": sm.examples.twisted_lattice,
    "antipodal": lambda: sm.examples.antipodal(30, 1),
    "everted": lambda: awkward.southern(0.4),
    "cube": lambda: awkward.cube([0] * 6),
    "whole numbers": lambda: awkward.lattice(1),
    "tree": lambda: sm.examples.tree(8),
}


def through_json(t, verdict):
    return json.loads(json.dumps(sm.certificate(t, verdict)))


@pytest.mark.parametrize("name", DRAWINGS)
def test_every_verdict_has_a_certificate_that_the_checker_accepts(name):
    t = DRAWINGS[name]()
    lengths = 2.0 ** np.random.default_rng(0).integers(-30, 30, (len(t.vertices), 1))
    for drawing in (t, t.moved(t.vertices * lengths)):
        for pole in [(0, 0, 1), (0, 0, -1), (1, 0, 0), *awkward.poles(3)]:
            for test, (answer, yes, no) in TESTS.items():
                verdict = test(drawing, pole)
                proof = through_json(drawing, verdict)
                assert proof["claim"] == (yes if getattr(verdict, answer) else no)
                assert (" is not " in check(proof)) != getattr(verdict, answer)
        verdict = sm.coherence(drawing)
        assert check(through_json(drawing, verdict)).endswith("is coherent.") == verdict.coherent
    rays = np.array(proof["vertices"], dtype=float)
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    assert np.allclose(rays, t.vertices / np.linalg.norm(t.vertices, axis=1, keepdims=True))


@cache
def proofs():
    twisted, convex = sm.examples.shaddock(0.9), sm.examples.shaddock(-0.3)
    mild, rotors = sm.examples.shaddock(0.6), sm.examples.unshellable()
    found = [
        (convex, sm.shellability(convex)),
        (twisted, sm.shellability(twisted)),
        (mild, sm.sinkability(mild)),
        (twisted, sm.sinkability(twisted)),
        (convex, sm.coherence(convex)),
        (twisted, sm.coherence(twisted)),
        (rotors, sm.find_shelling_direction(rotors)),
        (rotors, sm.find_sinking_direction(rotors, below=0.25)),
        (rotors, sm.find_sinking_direction(rotors, below=0.1)),
    ]
    return {proof["claim"]: proof for proof in (through_json(*pair) for pair in found)}


def test_there_is_a_proof_of_every_claim():
    assert set(proofs()) == set(check_certificate.CLAIMS)
    assert all(check(proof).startswith("Proved: ") for proof in proofs().values())


def like(claim, key):
    return lambda _: proofs()[claim][key]


@pytest.mark.parametrize(
    ("claim", "key", "change"),
    [
        ("shellable", "order", lambda order: order[::-1]),
        ("shellable", "order", lambda order: order[:-1]),
        ("shellable", "order", lambda order: [*order[:-1], order[0]]),
        ("shellable", "vertices", like("unshellable", "vertices")),
        ("shellable", "pole", lambda _: [0, 0, 0]),
        ("shellable", "pole", lambda _: proofs()["shellable"]["vertices"][0]),
        ("unshellable", "cycle", lambda cycle: cycle[::-1]),
        ("unshellable", "cycle", lambda cycle: cycle[1:]),
        ("unshellable", "cycle", lambda cycle: cycle[:2]),
        ("unshellable", "cycle", lambda _: []),
        ("unshellable", "vertices", like("shellable", "vertices")),
        ("sinkable", "heights", lambda heights: [-z for z in heights]),
        ("sinkable", "heights", lambda heights: [-1] * len(heights)),
        ("sinkable", "heights", lambda heights: heights[:-1]),
        ("sinkable", "vertices", like("unsinkable", "vertices")),
        ("unsinkable", "multipliers", lambda rows: rows[1:]),
        ("unsinkable", "multipliers", lambda rows: [[f, 0] for f, _ in rows]),
        ("unsinkable", "multipliers", lambda rows: [[f, float(m)] for f, m in rows]),
        ("unsinkable", "multipliers", lambda _: []),
        ("unsinkable", "multipliers", lambda _: [[proofs()["shellable"]["order"][0], 1]]),
        ("unsinkable", "multipliers", lambda _: [[proofs()["shellable"]["order"][-1], -1]]),
        ("unsinkable", "vertices", like("sinkable", "vertices")),
        ("unsinkable", "pole", lambda _: [7, 1, 1]),
        ("coherent", "heights", lambda heights: [9 * heights[0], *heights[1:]]),
        ("coherent", "heights", lambda heights: [0] * len(heights)),
        ("coherent", "vertices", like("incoherent", "vertices")),
        ("incoherent", "stress", lambda rows: rows[:1]),
        ("incoherent", "stress", lambda rows: [[a, b, 0, d] for a, b, _, d in rows]),
        ("incoherent", "stress", lambda _: []),
        ("incoherent", "vertices", like("coherent", "vertices")),
        ("no shelling direction", "cycles", lambda cycles: cycles[:3]),
        ("no shelling direction", "cycles", lambda _: [[]]),
        ("no shelling direction", "cycles", lambda cycles: [c[:2] for c in cycles]),
        ("radius below", "threshold", lambda _: [1, 10]),
        ("radius below", "depths", lambda depths: [1] * len(depths)),
        ("radius at least", "threshold", lambda _: [1, 4]),
        ("radius at least", "threshold", lambda _: [-1, -1]),
        ("radius at least", "cover", lambda cover: cover[:10]),
        ("radius at least", "cover", lambda _: [[]]),
        ("radius at least", "cover", lambda c: [[[f, i, 0] for f, i, _ in rows] for rows in c]),
    ],
)
def test_a_tampered_witness_is_refused(claim, key, change):
    with pytest.raises(ValueError):
        check({**proofs()[claim], key: change(copy.deepcopy(proofs()[claim][key]))})


@pytest.mark.parametrize("claim", check_certificate.CLAIMS)
def test_faces_that_are_no_embedding_are_refused_whatever_the_claim(claim):
    proof = proofs()[claim]
    points, faces = proof["vertices"], proof["faces"]
    for change in (
        {"vertices": [[-x for x in points[0]], *points[1:]]},
        {"vertices": [[0, 0, 0], *points[1:]]},
        {"vertices": [*points, [1, 2, 3]]},
        {"faces": faces[1:]},
        {"faces": [faces[0][::-1], *faces[1:]]},
        {"faces": [face[::-1] for face in faces]},
        {"faces": [[i - len(points) for i in face] for face in faces]},
    ):
        with pytest.raises(ValueError):
            check({**proof, **change})


def test_positive_faces_that_wrap_twice_are_refused():
    star = [[round(99 * np.cos(a)), round(99 * np.sin(a)), 0] for a in np.arange(5) * 0.8 * pi]
    faces = [f for i in range(5) for f in ([i, (i + 1) % 5, 5], [(i + 1) % 5, i, 6])]
    with pytest.raises(ValueError, match="overlap"):
        check_certificate.Triangulation([*star, [0, 0, 1], [0, 0, -1]], faces)


def test_a_cover_by_open_regions_must_hold_their_borders_too():
    halves = [[(0, 1, 2)], [(0, -1, -2)]]
    check_certificate.check_cover(halves, closed=True)
    with pytest.raises(ValueError, match="not covered"):
        check_certificate.check_cover(halves, closed=False)


def test_the_command_needs_only_the_standard_library(tmp_path):
    script = Path(check_certificate.__file__)
    nodes = list(ast.walk(ast.parse(script.read_text(encoding="utf-8"))))
    imported = {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    imported |= {n.names[0].name for n in nodes if isinstance(n, ast.Import)}
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names

    def run(path):
        return subprocess.run([sys.executable, "-I", script, path], capture_output=True, text=True)

    done = run(CASES / "acute_unsinkable.json")
    assert done.returncode == 0
    assert "25 vertices, with every edge under 90 degrees, is not sinkable" in done.stdout
    for text in (
        "",
        "[]",
        '{"claim": 1}',
        json.dumps({**proofs()["sinkable"], "pole": 1}),
    ):
        (tmp_path / "bad.json").write_text(text)
        done = run(tmp_path / "bad.json")
        assert (done.returncode, done.stdout, done.stderr[:11]) == (1, "", "Not proved:")


def test_a_verdict_about_another_drawing_or_no_verdict_gets_no_certificate():
    t = sm.examples.unshellable()
    with pytest.raises(sm.InputError, match="another triangulation"):
        sm.certificate(sm.examples.schonhardt(0.2), sm.sinkability(sm.examples.schonhardt(0.9)))
    with pytest.raises(sm.InputError, match="gave up"):
        sm.certificate(t, sm.find_sinking_direction(t, 0.15, max_steps=5))
