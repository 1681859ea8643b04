"""The API reference is current, and the docstrings behind it are complete."""

import inspect
import re

from tools import reference
from tools.common import ROOT


def public_calls():
    for items in reference.public_names().values():
        for name, value in items.items():
            if inspect.isfunction(value):
                yield name, value
            elif inspect.isclass(value):
                if inspect.isfunction(value.__init__):
                    yield name, value
                members = reference.members(value)
                yield from ((f"{name}.{n}", m) for n, m in members if inspect.isfunction(m))


def gaps(call, is_the_papers):
    """What a docstring lacks. A class may explain its arguments as attributes."""
    sections, signature = reference.sections(call), inspect.signature(call)
    listed = "\n".join(sections.get(heading, "") for heading in ("Parameters", "Attributes"))
    described = {
        name.strip("* ")
        for term, description in reference.terms(listed)
        for name in term.partition(":")[0].split(",")
        if description
    }
    found = [name for name in signature.parameters if name not in {*described, "self"}]
    found = [name for name in found if not name.startswith("_")]
    found = [name for name in found if name != "message" or not inspect.isclass(call)]
    returns = inspect.isfunction(call) and signature.return_annotation not in (None, "None")
    if returns and not (sections.get("Returns") or sections.get("Yields")):
        found.append("Returns")
    if is_the_papers and not re.search("Section|Lemma|Theorem", sections.get("References", "")):
        found.append("References")
    return found


def test_every_public_call_is_documented_in_full():
    """A call is the paper's if the table in docs/paper.md names it."""
    rows = re.findall(r"^\| \d.*", (ROOT / "docs" / "paper.md").read_text(), flags=re.M)
    papers = set(re.findall(r"`(?:sm\.)?(?:examples\.)?(\w+)[`(]", "".join(rows)))
    assert {"sink", "shaddock", "survey"} <= papers
    found = {n: gaps(call, n.removeprefix("examples.") in papers) for n, call in public_calls()}
    assert {name: lacks for name, lacks in found.items() if lacks} == {}


def test_gaps_are_noticed():
    def call(first, second, third):
        """Do something.

        Parameters
        ----------
        first : (3,)
            Described.
        second
        """

    assert gaps(call, True) == ["second", "third", "Returns", "References"]


def test_the_page_is_up_to_date():
    is_current = reference.PAGE.read_text(encoding="utf-8") == reference.page()
    assert is_current, "Run: python3 tools/run.py reference"
