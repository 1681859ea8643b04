"""From a drawing to a NetworkX graph."""

import networkx as nx

from ..geometry.embedding import embedding_of
from ..geometry.triangulation import SphereTriangulation, check_triangulation, names_of


def to_graph(t: SphereTriangulation) -> nx.PlanarEmbedding:
    """The graph that ``t`` draws, without its helpers.

    Parameters
    ----------
    t
        The drawing.

    Returns
    -------
    networkx.PlanarEmbedding
        Its nodes are ``t.names``, or else numbers, and each has its direction as ``pos``. While
        those and its edges stay unchanged, ``from_graph`` gives ``t`` again, hidden edges and all.

    Examples
    --------
    >>> graph = sm.to_graph(sm.from_graph([("a", "b"), ("b", "c")]))
    >>> sorted(graph["b"]), len(graph.nodes["a"]["pos"])
    (['a', 'c'], 3)
    """
    check_triangulation(t)
    names, graph = names_of(t), nx.PlanarEmbedding()
    graph.graph["drawing"] = t
    for name, point in zip(names, t.vertices.tolist(), strict=False):
        graph.add_node(name, pos=tuple(point))
    clockwise = ([names[other] for other in heads[::-1]] for heads in embedding_of(t).around)
    graph.set_data(dict(zip(names, clockwise, strict=True)))
    return graph
