"""weft as a scikit-learn estimator."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import NDArray
from scipy.sparse import csr_array, issparse
from sklearn.base import BaseEstimator, BiclusterMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import (check_is_fitted, check_non_negative,
                                      validate_data)

from ._cluster import Auto, cluster
from ._errors import UsageError
from ._labels import Labels

__all__ = ["Coclustering"]


def _by_position(found: Labels, size: int) -> NDArray[np.int32]:
    """A vertex in several clusters stands with its first."""
    labels = np.full(size, -1, np.int32)
    positions, first = np.unique(found.ids, return_index=True)
    labels[positions] = found.labels[first]
    return labels


class Coclustering(BiclusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters the rows and the columns of a matrix without negative entries.

    It can stand where SpectralCoclustering does.

    Parameters
    ----------
    n_clusters : int, "auto" or None, default=None
        The number of biclusters. "auto" chooses a few large ones. With None,
        leiden finds the communities.
    method : str, default="auto"
        As in weft.cluster().
    random_state : int, RandomState or None, default=None
        An int is the seed of weft.cluster() and of the command line.
    memory : int, str or None, default=None
        The most that a call adds to the process, in bytes or such as "2G".
    n_jobs : int or None, default=None
        The number of threads. None and -1 take all cores.
    options : dict or None, default=None
        Any other keywords of weft.cluster(), such as {"resolution": 2}. There
        is no check against chance without {"check": True}.

    Attributes
    ----------
    row_labels_, column_labels_ : ndarray
        The cluster of each row and column, or -1 if it is empty or has none.
    rows_, columns_ : ndarray of shape (n_clusters_, size)
        Whether each is in each bicluster. They are made when they are read.
    n_clusters_ : int
        The number of biclusters.
    result_ : weft.Result

    Examples
    --------
    >>> from weft.sklearn import Coclustering
    >>> matrix = [[1, 1, 0], [0, 0, 0], [1, 2, 0], [0, 0, 3]]
    >>> Coclustering(n_clusters=2, random_state=0).fit(matrix).row_labels_
    array([ 0, -1,  0,  1], dtype=int32)
    """

    def __init__(self, n_clusters: int | Auto | None = None, *,
                 method: str = "auto", random_state: Any = None,
                 memory: int | str | None = None, n_jobs: int | None = None,
                 options: Mapping[str, Any] | None = None) -> None:
        self.n_clusters = n_clusters
        self.method = method
        self.random_state = random_state
        self.memory = memory
        self.n_jobs = n_jobs
        self.options = options

    def fit(self, X: Any, y: Any = None) -> "Coclustering":
        """Finds the biclusters of X. It ignores y."""
        X = self._matrix_of(X, reset=True)
        if isinstance(self.n_clusters, int) and self.n_clusters > X.shape[0]:
            raise UsageError(f"n_clusters={self.n_clusters} is more than "
                             f"n_samples={X.shape[0]}")
        seed = self.random_state
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31)
        result = cluster(X, self.n_clusters, method=self.method, seed=seed,
                         **{"check": False, **self._resources(),
                            **(self.options or {})})
        if isinstance(result, dict):
            raise ValueError("an estimator fits one clustering, not several")
        self.result_ = result
        self.row_labels_ = _by_position(result.left, X.shape[0])
        self.column_labels_ = _by_position(result.right, X.shape[1])
        asked = 0 if isinstance(self.n_clusters, str) else self.n_clusters
        self.n_clusters_ = int(max(asked or 0,
                                   result.left.labels.max() + 1,
                                   result.right.labels.max() + 1))
        return self

    def fit_predict(self, X: Any, y: Any = None) -> NDArray[np.int32]:
        """Fits X, and returns row_labels_."""
        return self.fit(X).row_labels_

    def predict(self, X: Any) -> NDArray[np.int32]:
        """The clusters of new rows, or -1 where no column tells."""
        check_is_fitted(self)
        X = self._matrix_of(X, reset=False)
        if self.result_.summary["side"] != "left":
            raise UsageError("predict() labels rows, and the columns were "
                             "clustered")
        return _by_position(self.result_.assign(X, **self._resources()),
                            X.shape[0])

    @property
    def rows_(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self._members(self.result_.left, len(self.row_labels_))

    @property
    def columns_(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self._members(self.result_.right, len(self.column_labels_))

    def get_indices(self, i: int) -> tuple[NDArray[Any], NDArray[Any]]:
        """The rows and the columns of bicluster i."""
        check_is_fitted(self)
        i = range(self.n_clusters_)[i]
        left, right = self.result_.left, self.result_.right
        return left.ids[left.labels == i], right.ids[right.labels == i]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.positive_only = True
        return tags

    def _matrix_of(self, X: Any, reset: bool) -> Any:
        X = validate_data(self, X, accept_sparse=["csr", "csc", "coo"],
                          reset=reset)
        check_non_negative(X, type(self).__name__)
        # Unlike a narrow dense array, a sparse one cannot be meant as edges.
        is_narrow = not issparse(X) and X.shape[1] <= 3
        return csr_array(X, dtype=float) if is_narrow else X

    def _resources(self) -> dict[str, Any]:
        return {"memory": self.memory,
                "threads": self.n_jobs and effective_n_jobs(self.n_jobs)}

    def _members(self, found: Labels, size: int) -> NDArray[np.bool_]:
        members = np.zeros((self.n_clusters_, size), bool)
        labelled = found.labels >= 0
        members[found.labels[labelled], found.ids[labelled]] = True
        return members
