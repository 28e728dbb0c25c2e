"""The best clusters of each vertex, with their shares."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Shares:
    """The cluster clusters[i] explains shares[i] of the weight of ids[i].

    A vertex has its entries in a row, by falling share. One that is in no
    cluster has a single entry, for -1.
    """

    ids: NDArray[Any]
    clusters: NDArray[np.int32]
    shares: NDArray[np.float32]
    # Every cluster's number is under this.
    width: int

    def __repr__(self) -> str:
        return f"<weft.Shares: {len(self.ids):,} entries>"

    def to_pandas(self) -> Any:
        """A DataFrame with the columns id, cluster and share.

        >>> weft.cluster(purchases, k=2, top=2).left.top.to_pandas()
            id  cluster  share
        0  ann        0    1.0
        1  bob        0    1.0
        2  eve        1    1.0
        """
        import pandas
        return pandas.DataFrame({"id": self.ids, "cluster": self.clusters,
                                 "share": self.shares})

    def to_scipy(self) -> Any:
        """A CSR array, with a row for each of the side's ids in their order.

        >>> weft.cluster(purchases, k=2, top=2).left.top.to_scipy().shape
        (3, 2)
        """
        import scipy.sparse
        starts = self._starts()
        known = self.clusters >= 0
        return scipy.sparse.csr_array(
            (self.shares[known],
             (np.cumsum(starts)[known] - 1, self.clusters[known])),
            shape=(starts.sum(), self.width))

    def _starts(self) -> NDArray[np.bool_]:
        """Whether each entry is the first of its vertex."""
        starts = np.ones(len(self.ids), bool)
        starts[1:] = self.ids[1:] != self.ids[:-1]
        return starts
