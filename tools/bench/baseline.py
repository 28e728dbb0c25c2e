"""The peers that weft is measured against, each in a process of its own.

    baseline.py load EDGES MATRIX.npz
    baseline.py hope MATRIX.npz K LABELS
    baseline.py hope32 MATRIX.npz K LABELS
    baseline.py cocluster MATRIX.npz K LABELS [SEED]

Each prints the seconds that its work took, without imports and saving.
"""

import sys
import time
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.cluster import SpectralCoclustering
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

ALPHA = 0.3
POWER_ITERATIONS = 5
ROUNDING_ITERATIONS = 100


def load(edges: str, output: str) -> float:
    """Text to CSR as a pandas user does it."""
    start = time.perf_counter()
    table = pd.read_csv(edges, sep="\t", header=None)
    rows, ids = pd.factorize(table[0])
    columns, _ = pd.factorize(table[1])
    matrix = sp.csr_matrix((table[2].to_numpy(np.float64), (rows, columns)))
    seconds = time.perf_counter() - start
    np.savez(output, data=matrix.data, indices=matrix.indices,
             indptr=matrix.indptr, ids=np.asarray(ids))
    return seconds


def snem(vectors: Any) -> Any:
    """Algorithm 3 of Yang and Shi (2024), with the spectral norm."""
    count, k = vectors.shape
    labels = vectors.argmax(axis=1)
    for _ in range(ROUNDING_ITERATIONS):
        sizes = np.bincount(labels, minlength=k)
        indicator = sp.csr_matrix(
            (sizes[labels] ** -0.5, (labels, np.arange(count))), (k, count))
        moved = (vectors @ (indicator @ vectors).T).argmax(axis=1)
        if np.array_equal(moved, labels):
            break
        labels = moved
    return labels


def hope_snem(matrix: Any, k: int, seed: int) -> Any:
    """HOPE+ on SciPy's CSR and scikit-learn's SVD, in the matrix's type."""
    p = normalize(matrix, norm="l1", axis=1)
    left = sp.diags(np.asarray(matrix.sum(axis=1)).ravel() ** -0.5)
    right = sp.diags(np.asarray(matrix.sum(axis=0)).ravel() ** -0.5)
    u, sigma, _ = randomized_svd((left @ matrix @ right).T, 5 * k,
                                 n_iter=POWER_ITERATIONS, random_state=seed)
    x = normalize(p @ (u * ((1 - ALPHA) / (1 - ALPHA * sigma**2))))
    vectors, _, _ = randomized_svd(x, k, n_iter=POWER_ITERATIONS,
                                   random_state=seed)
    return snem(vectors)


def cocluster(matrix: Any, k: int, seed: int) -> Any:
    return SpectralCoclustering(k, random_state=seed).fit(matrix).row_labels_


def cluster(method: str, path: str, k: str, output: str,
            seed: str = "0") -> float:
    saved = np.load(path)
    matrix = sp.csr_matrix((saved["data"], saved["indices"], saved["indptr"]))
    if method == "hope32":
        matrix = matrix.astype(np.float32)
    run = cocluster if method == "cocluster" else hope_snem
    start = time.perf_counter()
    labels = run(matrix, int(k), int(seed))
    seconds = time.perf_counter() - start
    pd.DataFrame({"id": saved["ids"], "cluster": labels}).to_csv(
        output, sep="\t", index=False)
    return seconds


if __name__ == "__main__":
    if sys.argv[1] == "load":
        print(load(*sys.argv[2:]))
    else:
        print(cluster(*sys.argv[1:]))
