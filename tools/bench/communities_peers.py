"""The peers of leiden, each in a process of its own.

    communities_peers.py PEER EDGES

EDGES is text, or a matrix that baseline.py has loaded.
Prints JSON: the seconds that the clustering took, without imports and
loading, and the Barber modularity of its partition.
"""

import json
import sys
import time
from typing import Any, Callable

import numpy as np
import pandas as pd
import scipy.sparse as sp

# Loads a matrix, and returns what clusters it: one label for each row, then
# one for each column.
Peer = Callable[[Any], Callable[[], Any]]


def barber(matrix: Any, labels: Any) -> float:
    left, right = labels[:matrix.shape[0]], labels[matrix.shape[0]:]
    total = matrix.data.sum()
    inside = matrix.data[left[matrix.row] == right[matrix.col]].sum()
    volumes = [np.bincount(ends, matrix.data, labels.max() + 1)
               for ends in (left[matrix.row], right[matrix.col])]
    return float(inside / total - volumes[0] @ volumes[1] / total ** 2)


def by_igraph(matrix: Any) -> Callable[[], Any]:
    """Two iterations, which is its default."""
    import igraph
    graph = igraph.Graph(sum(matrix.shape), np.column_stack(
        [matrix.row, matrix.col + matrix.shape[0]]))
    weights = matrix.data.tolist() if matrix.data.max() != 1 else None
    return lambda: graph.community_leiden(
        "modularity", weights=weights, n_iterations=2).membership


def by_networkit(matrix: Any) -> Callable[[], Any]:
    import networkit
    networkit.setNumberOfThreads(2)
    graph = networkit.Graph(sum(matrix.shape), weighted=True)
    graph.addEdges((matrix.data, (
        matrix.row.astype(np.uint64),
        matrix.col.astype(np.uint64) + np.uint64(matrix.shape[0]))))
    leiden = networkit.community.ParallelLeiden(graph)
    return lambda: leiden.run().getPartition().getVector()


def by_sknetwork(matrix: Any) -> Callable[[], Any]:
    from sknetwork.clustering import Leiden
    rows = sp.csr_matrix(matrix)
    leiden = Leiden(return_probs=False, return_aggregate=False, random_state=0)

    def run() -> Any:
        leiden.fit(rows, force_bipartite=True)
        return np.concatenate([leiden.labels_row_, leiden.labels_col_])
    return run


PEERS: dict[str, Peer] = {"igraph": by_igraph, "NetworKit": by_networkit,
                          "scikit-network": by_sknetwork}


def load(edges: str) -> Any:
    if edges.endswith(".npz"):
        saved = np.load(edges)
        return sp.csr_matrix(
            (saved["data"], saved["indices"], saved["indptr"])).tocoo()
    table = pd.read_csv(edges, sep="\t", header=None, na_filter=False,
                        quoting=3, low_memory=False)
    return sp.coo_matrix((table[2].to_numpy(np.float64), (
        pd.factorize(table[0])[0], pd.factorize(table[1])[0])))


def main() -> None:
    peer, edges = sys.argv[1:]
    matrix = load(edges)
    cluster = PEERS[peer](matrix)
    start = time.perf_counter()
    labels = cluster()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "modularity": barber(
        matrix, np.unique(labels, return_inverse=True)[1])}))


if __name__ == "__main__":
    main()
