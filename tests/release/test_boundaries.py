"""Who may import whom."""

import ast
import re
import sys
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

import spheremorph as sm
from tools.common import ROOT

LIBRARIES = {"numpy", "scipy", "networkx", "ziamath", "ziafont", *sys.stdlib_module_names}


def modules(folder):
    """Each source file, as its dotted package from the checkout's root and its syntax tree."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        yield path, path.relative_to(ROOT).parts[:-1], ast.parse(path.read_text())


def imports(tree, package):
    """Every imported name as a tuple of parts. One within the checkout starts with "."."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = (".", *package[: len(package) + 1 - node.level]) if node.level else ()
            base += tuple(node.module.split(".")) if node.module else ()
            yield from ((*base, alias.name) for alias in node.names)


def private_uses(tree, package):
    """What a module of the add-on takes from the core beyond its public names."""
    for name in imports(tree, package):
        is_public = len(name) == 2 or (len(name) == 3 and name[2] in sm.__all__)
        if name[0] == "spheremorph" or (name[:2] == (".", "core") and not is_public):
            yield ".".join(name)
    for node in ast.walk(tree):
        if not isinstance(node, ast.Attribute):
            continue
        owner = ast.unparse(node.value)
        public = {"core": sm.__all__, "core.examples": sm.examples.__all__}.get(owner)
        hidden = node.attr.startswith("_") and not node.attr.startswith("__")
        if (public and node.attr not in public) or (hidden and owner not in ("self", "cls")):
            yield ast.unparse(node)


def test_the_core_imports_no_blender_and_nothing_outside_itself():
    strays = [
        f"{path.name}: {'.'.join(name)}"
        for path, package, tree in modules("core")
        for name in imports(tree, package)
        if name[0] not in LIBRARIES and name[:2] != (".", "core")
    ]
    assert not strays


def test_the_add_on_uses_only_the_public_names_of_the_core():
    strays = [
        f"{path.name}: {use}"
        for path, package, tree in modules("spheremorph_addon")
        for use in private_uses(tree, package)
    ]
    assert not strays


@pytest.mark.parametrize(
    "source",
    [
        "from ...core.progress import part",
        "import spheremorph",
        "core.geometry.arrays",
        "core.examples.twisted",
        "drawing.triangulation._topology",
    ],
)
def test_a_private_use_is_noticed(source):
    assert list(private_uses(ast.parse(source), ("spheremorph_addon", "scene")))


def folder_cycles(sources):
    """Each ring of folders that import one another, as the imports that close it.

    A folder stands for all that is inside it: an import joins the two sibling folders under which
    the importer and the imported part ways. So a folder's own files and its subfolders are free to
    use each other, and a package's ``__init__`` may re-export what it likes.
    """
    sources = list(sources)
    folders = {package for _, package, _ in sources}
    graph = nx.DiGraph()
    for path, package, tree in sources:
        for name in imports(tree, package):
            target = name[1:] if name[0] == "." else ()
            while target and target not in folders:
                target = target[:-1]
            for depth, (ours, theirs) in enumerate(zip(package, target, strict=False), start=1):
                if ours != theirs:
                    why = f"{'/'.join(package)}/{path.name} imports {'.'.join(name[1:])}"
                    graph.add_edge(package[:depth], target[:depth], why=why)
                    break
    return [
        [graph.edges[edge]["why"] for edge in nx.utils.pairwise(cycle, cyclic=True)]
        for cycle in nx.simple_cycles(graph)
    ]


def borrowed_privates(tree, package):
    """The private names that a module imports, or reads from objects without defining them."""

    def is_private(name):
        return name.startswith("_") and not name.startswith("__")

    own = {"_replace", "_asdict", "_fields"}  # Public in a named tuple.
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            own.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            own.add(node.id)
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) in ("self", "cls"):
            own.add(node.attr)
    for name in imports(tree, package):
        if name[0] == "." and is_private(name[-1]):
            yield ".".join(name[1:])
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in own:
            yield ast.unparse(node)


@cache
def product():
    return [*modules("core"), *modules("spheremorph_addon")]


def test_no_two_folders_import_each_other():
    assert folder_cycles(product()) == []


def test_the_architecture_page_lists_exactly_the_folders():
    page = (ROOT / "docs" / "architecture.md").read_text()
    listed = set(re.findall(r"^\| `(\S+)/` \|", page, re.MULTILINE))
    folders = {
        path.parent.relative_to(ROOT).as_posix()
        for pattern in ("*/**/*.py", "*/**/*.js")
        for top in ("core", "spheremorph_addon")
        for path in (ROOT / top).glob(pattern)
    }
    assert listed == folders


def test_a_ring_of_folders_is_noticed():
    def source(folder, text):
        return Path("file.py"), ("core", *folder.split("/")), ast.parse(text)

    one_way = [source("a", "from ..b import x"), source("b", "from ..c.deep import y")]
    assert not folder_cycles([*one_way, source("c", ""), source("c/deep", "from .. import z")])
    (ring,) = folder_cycles([*one_way, source("c", ""), source("c/deep", "from ...a import z")])
    assert len(ring) == 3


def test_nothing_starts_a_thread():
    """Blender's Python is not safe beside other threads."""
    strays = [
        f"{path.name}: {'.'.join(name)}"
        for path, package, tree in product()
        for name in imports(tree, package)
        if name[0] in ("threading", "_thread") or "ThreadPoolExecutor" in name
    ]
    assert strays == []


def test_no_file_reaches_into_the_private_names_of_another():
    strays = {
        f"{path.relative_to(ROOT)}: {use}"
        for path, package, tree in product()
        for use in borrowed_privates(tree, package)
    }
    assert sorted(strays) == []


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("from .poles import _nudged", ["core.poles._nudged"]),
        ("t._topology.twins", ["t._topology"]),
        ("class A:\n def f(self, other): self._x = other._x", []),
    ],
)
def test_a_borrowed_private_name_is_noticed(source, expected):
    assert list(borrowed_privates(ast.parse(source), ("core",))) == expected
