"""Who may import whom."""

import ast
import sys

import pytest

import spheremorph as sm
from tools.common import ROOT

LIBRARIES = {"numpy", "scipy", "networkx", *sys.stdlib_module_names}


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
        if name[0] == "spheremorph" or (name[:2] == (".", "core") and len(name) > 2):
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
