"""Write docs/reference.md from the docstrings, and the pictures of the glossary."""

import argparse
import dataclasses
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from importlib import import_module
from typing import Any

import spheremorph as sm
from tools import reference_pictures
from tools.common import ROOT, say

PAGE = ROOT / "docs" / "reference.md"

TITLES = {
    "geometry": "Drawings",
    "meshes": "Meshes",
    "graphs": "Graphs",
    "analysis": "Verdicts and directions",
    "morphs": "Morphs",
    "clips": "Clips",
    "picture": "The picture",
    "figures": "Figures and the player",
    "examples": "Examples",
    "errors": "Errors",
}
"""The page's sections, by the part of ``core/`` that exports the names."""

LISTS = ("Parameters", "Attributes", "Returns", "Yields", "Raises")
"""Sections of a docstring that are lists of terms, each with an indented description."""

OPENING = """# API reference

Every public name of [the library](library.md), after `import spheremorph as sm`. Sections, lemmas
and theorems are those of [the paper](paper.md); the [glossary](glossary.md) has its words.
`python3 tools/run.py reference` writes this page from the docstrings, so edit those.
"""


def public_names() -> dict[str, dict[str, Any]]:
    """The public objects by section, and then by the name that a program uses."""
    left, found = set(dir(sm)) - {"examples", "limits"}, {}
    for part, title in TITLES.items():
        if part == "examples":
            found[title] = {f"examples.{n}": getattr(sm.examples, n) for n in sm.examples.__all__}
        elif (ROOT / "core" / part).is_dir() or (ROOT / "core" / f"{part}.py").exists():
            names = left & set(getattr(import_module(f"spheremorph.{part}"), "__all__", ()))
            found[title] = {name: getattr(sm, name) for name in names}
            left -= names
    found["Other names"] = {name: getattr(sm, name) for name in left}

    def calls_first(item: tuple[str, Any]) -> tuple[bool, str]:
        return not inspect.isfunction(item[1]), item[0]

    return {t: dict(sorted(items.items(), key=calls_first)) for t, items in found.items() if items}


def sections(value: Any) -> dict[str, str]:
    """A docstring in NumPy's style, by heading. The opening text is under ``""``."""
    opening, *rest = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.M)
    texts = (text.strip("\n") for text in [opening, *rest[1::2]])
    return dict(zip(["", *rest[::2]], texts, strict=True))


def terms(text: str) -> list[tuple[str, str]]:
    """Each term of a list section, with its description on one line."""
    entries = (entry.partition("\n") for entry in re.split(r"\n+(?=\S)", text) if entry)
    return [(term, " ".join(description.split())) for term, _, description in entries]


def members(cls: type) -> Iterator[tuple[str, Any]]:
    """A class's own public methods and properties."""
    for name in vars(cls):
        member = getattr(cls, name, None)
        is_code = inspect.isroutine(member) or isinstance(member, property)
        if name[0] != "_" and is_code and member.__doc__:
            yield name, member


def page() -> str:
    """The whole page."""
    parts = public_names()
    blocks = [OPENING, "| Part | Names |\n|---|---|"]
    for title, items in parts.items():
        links = (_link(name, value) for name, value in items.items())
        blocks[-1] += f"\n| {title} | {', '.join(links)} |"
    for title, items in parts.items():
        blocks.append(f"## {title}")
        for name, value in items.items():
            blocks += _entry(name, value)
    blocks.append("## Limits")
    limits = {name: value for name, value in vars(sm.limits).items() if name.startswith("MAX_")}
    blocks.append(
        "\n".join(f"- `sm.limits.{name}` is {value:,}." for name, value in limits.items())
    )
    return "\n\n".join(block.strip("\n") for block in blocks if block) + "\n"


def _link(name: str, value: Any) -> str:
    anchor = f"sm{name.replace('.', '').lower()}{'-class' if inspect.isclass(value) else ''}"
    return f"[`{name}`](#{anchor})"


def _entry(name: str, value: Any) -> Iterator[str]:
    # A class is marked, so that ``Morph`` and ``morph`` have different anchors.
    yield f"### `sm.{name}`{' (class)' if inspect.isclass(value) else ''}"
    if not callable(value):
        yield _constant(value)
        return
    if inspect.isfunction(value) or inspect.isfunction(value.__init__):
        yield f"```text\n{_signature(name, value)}\n```"
    yield from _body(value)
    for member_name, member in members(value) if inspect.isclass(value) else ():
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        called = _signature(member_name, member) if is_method else member_name
        yield f"#### `{name}.{' '.join(called.split())}`"
        yield from _body(member)


def _constant(value: Any) -> str:
    if hasattr(value, "keys"):
        return f"A mapping with the keys {', '.join(f'`{key}`' for key in value)}."
    if dataclasses.is_dataclass(value):
        names = ", ".join(f"`{field.name}`" for field in dataclasses.fields(value))
        return f"{_markdown(sections(value)[''])}\n\nIts fields are {names}."
    return str(inspect.getdoc(value)) if inspect.ismodule(value) else f"`{value!r}`"


def _signature(name: str, value: Any) -> str:
    """Without annotations, which differ between versions of NumPy."""
    parameters = inspect.signature(value).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return textwrap.fill(f"{name}{inspect.Signature(bare)}", 96, subsequent_indent="    ")


def _body(value: Any) -> Iterator[str]:
    for heading, text in sections(value).items():
        if heading == "Examples":
            yield f"```pycon\n{text}\n```"
        elif heading in LISTS:
            yield f"**{heading}**"
            yield "\n".join(_item(term, description) for term, description in terms(text))
        else:
            yield f"**{heading}.** {_markdown(text)}" if heading else _markdown(text)


def _item(term: str, description: str) -> str:
    if not description:
        return f"- {_markdown(term)}"
    name, _, shape = term.partition(" : ")
    return f"- `{name}`{f' {shape}' if shape else ''}: {_markdown(description)}"


def _markdown(text: str) -> str:
    return text.replace("``", "`")


def main() -> int:
    """Write the page and the pictures."""
    argparse.ArgumentParser(prog="python3 tools/run.py reference", description=__doc__).parse_args()
    PAGE.write_text(page(), encoding="utf-8")
    reference_pictures.write()
    say(f"Wrote {PAGE}, and the pictures in {reference_pictures.FOLDER}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
