"""The peers that weft is measured against, each in a process of its own.

    baseline.py load EDGES MATRIX.npz
    baseline.py PEER MATRIX.npz K LABELS [SEED]

PEER is hope, hope32, regularised, lsa or cocluster.
Each prints the seconds that its work took, without imports and saving.
"""

import sys
import time
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from sklearn.cluster import KMeans, SpectralCoclustering
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.preprocessing import normalize
from sklearn.utils.extmath import randomized_svd

ALPHA = 0.3
POWER_ITERATIONS = 5
ROUNDING_ITERATIONS = 100
LSA_DIMENSIONS = 100
K_MEANS_SAMPLE = 20_000


def load(edges: str, output: str) -> float:
    """Text to CSR as a pandas user does it."""
    start = time.perf_counter()
    table = pd.read_csv(edges, sep="\t", header=None, na_filter=False)
    rows, ids = pd.factorize(table[0])
    columns, _ = pd.factorize(table[1])
    matrix = sp.csr_matrix((table[2].to_numpy(np.float64), (rows, columns)))
    seconds = time.perf_counter() - start
    np.savez(output, data=matrix.data, indices=matrix.indices,
             indptr=matrix.indptr, ids=np.asarray(ids.tolist()))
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


def by_direction(points: Any, k: int, seed: int) -> Any:
    """k-means on the unit sphere, with five starts on a sample."""
    points = normalize(points)
    drawn = np.random.default_rng(seed).permutation(len(points))
    means = KMeans(k, n_init=5, random_state=seed)
    return means.fit(points[drawn[:K_MEANS_SAMPLE]]).predict(points)


def regularised(matrix: Any, k: int, seed: int) -> Any:
    """Qin and Rohe (2013), on damped weights in float32."""
    graph = matrix.astype(np.float32)
    graph.data = np.log2(1 + graph.data / np.median(graph.data))

    def scale(axis: int) -> Any:
        degrees = np.ravel(graph.sum(axis))
        return sp.diags(1 / np.sqrt(degrees + degrees.mean()))

    vectors, values, _ = randomized_svd(scale(1) @ graph @ scale(0), 2 * k,
                                        n_iter=3, random_state=seed)
    return by_direction((vectors * values)[:, 1:], k, seed)


def lsa(matrix: Any, k: int, seed: int) -> Any:
    """TF-IDF, latent semantic analysis and k-means, in float32."""
    weighted = TfidfTransformer(sublinear_tf=True).fit_transform(
        matrix.astype(np.float32))
    svd = TruncatedSVD(LSA_DIMENSIONS, random_state=seed)
    return by_direction(svd.fit_transform(weighted), k, seed)


def cocluster(matrix: Any, k: int, seed: int) -> Any:
    return SpectralCoclustering(k, random_state=seed).fit(matrix).row_labels_


PEERS = {"hope": hope_snem, "hope32": hope_snem, "regularised": regularised,
         "lsa": lsa, "cocluster": cocluster}


def cluster(method: str, path: str, k: str, output: str,
            seed: str = "0") -> float:
    saved = np.load(path)
    matrix = sp.csr_matrix((saved["data"], saved["indices"], saved["indptr"]))
    if method == "hope32":
        matrix = matrix.astype(np.float32)
    start = time.perf_counter()
    labels = PEERS[method](matrix, int(k), int(seed))
    seconds = time.perf_counter() - start
    pd.DataFrame({"id": saved["ids"], "cluster": labels}).to_csv(
        output, sep="\t", index=False)
    return seconds


if __name__ == "__main__":
    if sys.argv[1] == "load":
        print(load(*sys.argv[2:]))
    else:
        print(cluster(*sys.argv[1:]))
