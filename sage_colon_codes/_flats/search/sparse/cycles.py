"""
The lightest word of a binary code in which no column meets more than two checks.

The columns are then the edges of a graph on the checks and one more vertex, and the lightest word
is the shortest cycle outside the subcode. A set of edges is an integer: a bit for each column,
below the bits of its syndrome under the subcode's further checks.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from ...._common import costs
from ...._common.counting import BYTE_BITS
from ...._common.types import Array
from ..found import Found
from ..proof import Coverage, Proof
from .tanner import TannerGraph

#: For each vertex, its neighbors with the edges to them.
_Neighbors = list[list[tuple[int, int]]]


def _ends(graph: TannerGraph) -> list[list[int]]:
    """Return the two ends of each edge. The vertex after the checks stands for a missing one."""
    ends: list[list[int]] = [[] for _ in range(graph.n)]
    for check, column in zip(*(side.tolist() for side in graph.edges), strict=True):
        ends[column].append(check)
    return [own + [len(graph.checks)] * (2 - len(own)) for own in ends]


def _neighbors(graph: TannerGraph, ends: list[list[int]]) -> _Neighbors:
    """Return the graph of the edges with these ends, each edge as a set of one."""
    neighbors: _Neighbors = [[] for _ in range(len(graph.checks) + 1)]
    for j, (u, v) in enumerate(ends):
        syndrome = int.from_bytes(np.packbits(graph.further[:, j]).tobytes(), "little")
        edge = syndrome << graph.n | 1 << j
        neighbors[u].append((v, edge))
        neighbors[v].append((u, edge))
    return neighbors


def _as_word(edges: int, n: int) -> Array:
    """Return a set of edges as a codeword, with T = 0."""
    octets = (edges % 2**n).to_bytes(n // BYTE_BITS + 1, "little")
    bits = np.unpackbits(np.frombuffer(octets, np.uint8), bitorder="little")
    return bits[: n + 1].astype(np.int8)


def _grow_tree(
    graph: TannerGraph, neighbors: _Neighbors, root: int, done: set[int], found: Found
) -> int:
    """
    Add the wanted cycles that the breadth-first tree of a root closes, without the vertices done.

    Return how many vertices were gone through.
    """
    unwanted_bits = graph.n if len(graph.further) else 0
    tree = {root: (0, 0)}  # the depth of a vertex, and the path to it
    queue = deque([root])
    while queue and 2 * tree[queue[0]][0] < found.radius:
        u = queue.popleft()
        depth, path = tree[u]
        for v, edge in neighbors[u]:
            if v in tree:
                their_depth, their_path = tree[v]
                is_short = depth + their_depth < found.radius
                if is_short and (cycle := path ^ edge ^ their_path) >> unwanted_bits:
                    found.add(_as_word(cycle, graph.n)[None])
            elif v not in done:
                tree[v] = depth + 1, path ^ edge
                queue.append(v)
    return len(tree) - len(queue)


def shortest_cycles(graph: TannerGraph, found: Found, proof: Proof) -> Iterator[float]:
    """Add wanted cycles until none is left, and tell the proof. Yield the steps of each tree."""
    if not (graph.is_graphic and proof.accepts(Coverage.A_LIGHTEST_CODEWORD)):
        return
    yield graph.setup
    ends = _ends(graph)
    neighbors = _neighbors(graph, ends)
    edges_per_vertex = graph.n / len(graph.checks) + 1
    done: set[int] = set()  # the cycles through these have been seen
    for root in dict.fromkeys(ends[j][0] for j in np.flatnonzero(graph.starts)):
        edges = _grow_tree(graph, neighbors, root, done, found) * edges_per_vertex
        done.add(root)
        yield costs.sparse.GROWING_TREE(edges=edges, bits=edges * graph.n)
    proof.by_cycles()
