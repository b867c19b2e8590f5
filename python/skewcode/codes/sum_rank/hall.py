"""How nearly Hall's condition fails in a weighted bipartite graph, by minimum cuts."""

from collections.abc import Iterator

import numpy as np

from ...algebra.storage import Array


def tightest_sets(demands: Array, supplies: Array, linked: Array) -> Iterator[tuple[int, Array]]:
    """For each row, the set of rows with it whose linked columns supply least beyond its demand.

    Gives that surplus, and the set as a mask. `linked` has a Boolean for each row and column.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    rows, columns = linked.shape
    source = rows + columns
    sink = rows + columns + 1
    endless = int(demands.sum() + supplies.sum()) + 1
    tails, heads = np.nonzero(linked)
    edges = (
        np.concatenate([np.full(rows, source), tails, rows + np.arange(columns)]),
        np.concatenate([np.arange(rows), rows + heads, np.full(columns, sink)]),
    )
    capacities = np.concatenate([demands, np.full(len(tails), endless), supplies]).astype(np.int32)
    graph = csr_array((capacities, tuple(np.array(edges, np.int32))), shape=(sink + 1, sink + 1))
    for row in range(rows):
        forced = graph.copy()
        forced.data[forced.indptr[source] + row] = endless
        residual = forced - maximum_flow(forced, source, sink).flow
        residual.eliminate_zeros()
        members = np.isin(
            np.arange(rows), breadth_first_order(residual, source, return_predecessors=False)
        )
        yield int(supplies[linked[members].any(0)].sum() - demands[members].sum()), members
