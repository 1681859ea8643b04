"""Reading the graphs of a file, or of pasted text."""

import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any, cast

import networkx as nx

from ...arguments import check_progress, flag, one_of, whole
from ...errors import InputError
from ...files import as_path
from ...phrases import counted
from ...progress import Progress, report
from . import detection, tables
from .collector import Record
from .refusals import MAX_BYTES, check_bytes, fault, naming
from .source import Source

File = str | os.PathLike[str] | IO[str] | IO[bytes]


def read_graphs(
    path: File,
    format: str | None = None,
    header: bool | None = None,
    *,
    start: int = 0,
    progress: Progress = None,
) -> Iterator[nx.Graph]:
    """The graphs in a file, one at a time, each ready for ``from_graph``.

    A file is read only in a way that accounts for all of it.

    Parameters
    ----------
    path
        The file, which may be compressed with gzip; or an open stream, such as ``io.StringIO``.
    format : optional
        ``"edges"``, ``"adjacency"``, ``"matrix"`` or ``"faces"``, for a table that can be read in
        several ways. The others are told by their signatures: ``"planar_code"``, ``"plantri"``,
        ``"graph6"``, ``"graphml"``, ``"gml"``, ``"dot"``, ``"json"``, ``"off"``, ``"dimacs"``,
        ``"writegraph"``, ``"planarity"`` and ``"tgf"``.
    header : optional
        Whether a table's first row names its columns or gives its size, and so is no data.
    start
        How many graphs to pass over, without building them.
    progress : optional
        Called with the fraction done and a label; returning ``False`` cancels.

    Yields
    ------
    networkx.Graph
        Simple and undirected; a ``PlanarEmbedding`` if the file gives one. All nodes have a
        ``pos``, or none. ``graph["name"]`` is a title, ``graph["read_as"]`` names the format, and
        ``graph["notes"]`` lists what was dropped or assumed. A map has ``graph["regions"]``: the
        country on the left of each edge (u, v).

    Raises
    ------
    InputError
        If the file is broken, with the line and the cause.
    AmbiguityError
        If it can be read in several ways, with the options for each.
    LimitError
        If it is too large, or nested too deeply.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "two.g6")
    ...     _ = path.write_text("Bw\\nC~\\n")
    ...     [graph.number_of_edges() for graph in sm.read_graphs(path)]
    [3, 6]
    >>> import io
    >>> (graph,) = sm.read_graphs(io.StringIO("Oslo - Bergen, Bergen - Oslo, Oslo - Mo i Rana"))
    >>> list(graph), graph.graph["notes"]
    (['Oslo', 'Bergen', 'Mo i Rana'], ['dropped 1 repeated edge'])
    """
    check_progress(progress)
    first = whole(start, "start", 0)
    options = _checked(format, header)
    return _graphs(*_opened(path, progress), first, *options)


def count_graphs(
    path: File, format: str | None = None, header: bool | None = None, *, at_most: int | None = None
) -> int:
    """How many graphs a file has, found without building them.

    Parameters
    ----------
    path, format, header
        As for ``read_graphs``.
    at_most : optional
        Where to stop counting.

    Returns
    -------
    int
        A graph that is broken counts, but none after it if it hides where the next one starts.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "many.g6")
    ...     _ = path.write_text("C~\\n" * 1000)
    ...     sm.count_graphs(path), sm.count_graphs(path, at_most=10)
    (1000, 10)
    """
    limit = None if at_most is None else min(whole(at_most, "limit", 0), sys.maxsize)
    options = _checked(format, header)
    (source, name), count = _opened(path, None), 0
    with naming(name):
        records, _ = _records(source, *options)
        try:
            for _ in islice(records, limit):
                count += 1
        except InputError:
            if not count:
                raise
            count += 1
    return count


def _opened(path: File, progress: Progress) -> tuple[Source, str]:
    """The contents, and what a message calls them."""
    if not isinstance(path, io.IOBase):
        file = as_path(path)
        with naming(file.name):
            return Source(file, progress), file.name
    with naming("The text"):
        try:
            data = cast(IO[Any], path).read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise fault(None, f"the stream cannot be read ({error}).") from None
        check_bytes(len(data))
        contents = data.encode("utf-8-sig", "replace") if isinstance(data, str) else data
        return Source(contents, progress), "The text"


def _checked(format: str | None, header: bool | None) -> tuple[str | None, bool | None]:
    if format is not None:
        one_of(format, "format", [*tables.FORMATS, *detection.FORMATS])
    return format, None if header is None else flag(header, "header")


def _records(
    source: Source, format: str | None, header: bool | None
) -> tuple[Iterator[Record], str]:
    """The file's graphs, and the name of their format. A table's graph names its own."""
    format = format or detection.format_of(source)
    if format is None or format in tables.FORMATS:
        return tables.records(source, format, header), ""
    name, reader = detection.FORMATS[format]
    return reader(source), name


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Readers make millions of small lists and no cycles; looking for some doubles their time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _graphs(
    source: Source, name: str, start: int, format: str | None, header: bool | None
) -> Iterator[nx.Graph]:
    count = 0
    with naming(name):
        records, read_as = _records(source, format, header)
        for count, record in enumerate(records, 1):
            if count <= start:
                if not count % 10_000:
                    report(source.progress, count / start, "Passing over graphs")
                continue
            with _without_collecting():
                graph = record()
            graph.graph.setdefault("read_as", read_as)
            title = graph.graph.get("name") or source.stem or "Graph"
            graph.graph["name"] = " ".join(title.encode(errors="replace").decode().split())
            graph.graph["notes"] = list(dict.fromkeys([*source.notes, *graph.graph["notes"]]))
            yield graph
        if not count:
            raise fault(None, "it has no graph.")
        if count < start:
            raise fault(None, f"it has only {counted(count, 'graph')}.")
