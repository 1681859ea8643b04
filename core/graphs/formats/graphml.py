"""GraphML, read as a stream of elements. Nothing is fetched and no entity is expanded."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from .collector import STRAIGHTENED, Collector, Record
from .refusals import MAX_DEPTH, check_size, coordinate, fault, line_at, shown, too_deep
from .source import Source


def records(source: Source) -> Iterator[Record]:
    """Each outermost graph of a file, with the graphs inside its nodes merged into it."""
    text = source.text()
    check_size(text.count("<node "), text.count("<edge "))
    # XML allows nothing before its declaration, but people leave blank lines there.
    start = max(text.find("<"), 0)
    reader = _Reader(line_at(text, start) - 1)
    try:
        reader.parser.Parse(text[start:].encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        cause = "the file ends too soon" if cause == "no element found" else cause
        raise fault(error.lineno + reader.skipped, f"the XML is broken: {cause}.") from None
    for graph in reader.graphs:
        yield graph.graph


@dataclass
class _Node:
    name: str
    line: int
    data: dict[str, str] = field(default_factory=dict)
    is_group: bool = False


class _Reader:
    def __init__(self, skipped: int) -> None:
        self.skipped = skipped
        self.graphs: list[Collector] = []
        self.keys: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.open: list[tuple[str, dict[str, str]]] = []
        self.nodes: list[_Node] = []
        self.words: list[str] = []
        self.depth = 0
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self.doctype
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.words.append

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

    def doctype(self, name: str, system: str | None, public: str | None, inline: int) -> None:
        if inline:
            raise fault(self.line, "a DOCTYPE that declares entities is not read. Delete it.")

    def needed(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise fault(self.line, f"the {tag} has no {name}.")
        return attributes[name]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.open and tag != "graphml":
            raise fault(self.line, f"this XML is {shown(tag)}, not GraphML. Export it as GraphML.")
        self.open.append((tag, attributes))
        if len(self.open) > MAX_DEPTH:
            raise too_deep(self.line)
        # A label's text is followed by elements that say where it stands.
        if self.open[-2:-1] and self.open[-2][0] == "NodeLabel":
            self.label("".join(self.words))
        self.words.clear()
        if tag == "key":
            name = self.needed(tag, attributes, "id")
            self.keys[name] = attributes.get("attr.name", name).lower()
        elif tag == "graph":
            self.depth += 1
            if self.depth == 1:
                self.graphs.append(Collector())
            elif self.nodes:
                self.nodes[-1].is_group = True
            self.graphs[-1].directed |= attributes.get("edgedefault") == "directed"
        elif self.depth:
            self.start_in_graph(tag, attributes, self.graphs[-1])

    def start_in_graph(self, tag: str, attributes: dict[str, str], graph: Collector) -> None:
        if tag == "node":
            self.nodes.append(_Node(self.needed(tag, attributes, "id"), self.line))
            graph.declare(self.nodes[-1].name, self.line)
        elif tag == "edge":
            tail, head = (self.needed(tag, attributes, end) for end in ("source", "target"))
            graph.edge(tail, head, self.line)
            graph.directed |= attributes.get("directed") == "true"
        elif tag == "hyperedge":
            raise fault(self.line, "a hyperedge cannot be drawn. Replace it with edges.")
        elif tag in ("Point", "Bend"):
            graph.notes.append(STRAIGHTENED)
        elif tag == "Label" and "Text" in attributes:
            self.label(attributes["Text"])
        elif tag in ("Geometry", "RectD") and self.is_in_node():
            # yEd gives a box by its top left corner, with y running down.
            given = {key.lower(): value for key, value in attributes.items()}
            box = [coordinate(given.get(key, 0)) for key in ("x", "y", "width", "height")]
            x, y, width, height = (float("nan") if value is None else value for value in box)
            self.nodes[-1].data.update(x=str(x + width / 2), y=str(0.0 - y - height / 2))

    def is_in_node(self) -> bool:
        """Whether the open element is a node's, and not that of an edge inside a group."""
        owners = [tag for tag, _ in self.open if tag in ("node", "edge", "port", "graph")]
        return bool(self.nodes) and owners[-1:] == ["node"]

    def label(self, text: str) -> None:
        if text.strip() and self.is_in_node():
            self.nodes[-1].data.setdefault("label", text.strip())

    def end(self, _: str) -> None:
        tag, attributes = self.open.pop()
        words = "".join(self.words).strip()
        self.words.clear()
        parent, of_parent = self.open[-1] if self.open else ("", {})
        if tag == "default" and parent == "key" and of_parent.get("for") in ("node", "all", None):
            if (key := self.keys[of_parent["id"]]) in ("x", "y", "z") and words:
                self.defaults[key] = words
        elif not self.depth:
            return
        elif tag == "data" and words:
            key = self.keys.get(attributes.get("key", ""), attributes.get("key", ""))
            if parent == "node" and self.nodes:
                self.nodes[-1].data[key] = words
            elif parent == "graph" and key in ("name", "title") and self.depth == 1:
                self.graphs[-1].title = words
        elif tag in ("NodeLabel", "Label.Text"):
            self.label(words)
        elif tag == "node":
            self.end_node(self.nodes.pop(), self.graphs[-1])
        elif tag == "graph":
            self.depth -= 1

    def end_node(self, node: _Node, graph: Collector) -> None:
        data = self.defaults | node.data
        if node.is_group:
            graph.groups.add(node.name)
        graph.describe(node.name, data, node.line)
