"""Damaged, huge and deep files end in a refusal, and never in another exception."""

import gzip
import random

import networkx as nx
import pytest

import spheremorph as sm
from spheremorph.graphs.formats import refusals
from support.graph_files import PLANAR_CODE, TEXTS, read

PIECES = [
    *(bytes([byte]) for byte in b"\0\n\t \"',;:-<>[]{}()#&\\~0159\xff"),
    *(b"null", b"true", b"[]", b"{}", b'""', b"-1", b"1e999", b"1e308", b"NaN", b"9" * 30, b"--"),
    *(b"\\ud800", b"&#0;", b"/*", b"graph", b"node", "²٣".encode()),
]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        new = chance.choice(
            [b"", chance.choice(PIECES), data[other : other + chance.randrange(30)]]
        )
        data[at : at + chance.choice([0, 0, 1, 1, 2, 5, 20, len(data)])] = new
    return bytes(data)


def sample(suffix, folder):
    if suffix == "ours.json":
        sm.write_graph(sm.from_graph(nx.path_graph(3)), folder / suffix)
        return (folder / suffix).read_bytes()
    wide = b"\0" + b"".join(bytes([0, byte]) for byte in PLANAR_CODE[15:28])
    return PLANAR_CODE + wide if suffix == "pc" else TEXTS[suffix].encode()


@pytest.mark.parametrize("suffix", [*TEXTS, "pc", "ours.json"])
def test_fuzzing(suffix, tmp_path, rounds=250):
    chance, clean, outcomes = random.Random(suffix), sample(suffix, tmp_path), set()
    for _ in range(rounds):
        data = damaged(clean, chance)
        try:
            graphs = read(tmp_path, data, f"fuzz.{suffix}")
        except (sm.InputError, sm.LimitError) as error:
            assert str(error).startswith("fuzz.") and len(str(error)) < 300, data
            outcomes.add("refused")
            continue
        outcomes.add("read")
        for graph in graphs:
            assert len(graph) and not nx.number_of_selfloops(graph), data
            assert len({len(pos or ()) for _, pos in graph.nodes(data="pos")}) == 1, data
            if isinstance(graph, nx.PlanarEmbedding):
                graph.check_structure()
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("graph {" + "{" * 100_000, "line 1: the nesting"),
        ("graph [\n" + "a [ " * 100_000, "line 2: the nesting"),
        ('{"nodes":\n' + "[" * 100_000, "line 2: the nesting"),
        ("<graphml>" + "<a>" * 100_000, "line 1: the nesting"),
        (":~~~~~~~~\n", "1,000,000 vertices"),
        ("OFF\n99999999999 1 0\n", "1,000,000 vertices"),
        ("p tw 5 99999999999\n", "6,000,000 edges"),
        ("graph {{{0} -- {0}}}".format({*range(3000)}), "6,000,000 edges"),
    ],
    ids=range(8),
)
def test_limits(contents, message, tmp_path):
    with pytest.raises(sm.LimitError, match=message):
        read(tmp_path, contents)


def test_the_size_limit_holds_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(refusals, "MAX_BYTES", 1_000_000)
    text = b"a b\n" * 300_000
    for contents in (text, gzip.compress(text)):
        with pytest.raises(sm.LimitError, match="limit of 1 MB"):
            read(tmp_path, contents)
