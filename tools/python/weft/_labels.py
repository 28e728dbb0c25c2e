"""The clusters of one side's vertices."""

from __future__ import annotations

import csv
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._html import MOST_ROWS, html_table
from ._ids import restore_ids
from ._shares import Shares

if TYPE_CHECKING:
    from ._core import RawLabels


@dataclass(frozen=True, eq=False, repr=False)
class Labels:
    """The vertex ids[i] is in the cluster labels[i].

    A vertex in no cluster has -1, and one in several has an entry for each.
    Only vertices that have an edge are listed.
    """

    side: str
    ids: NDArray[Any]
    labels: NDArray[np.int32]
    confidence: NDArray[np.float32] | None = None
    # How the clustered graph was read, for evaluate() to read it alike.
    reading: dict[str, Any] | None = None
    # With top=N.
    top: Shares | None = None
    # With levels=True: a row for each id, and a column for each level, the
    # finest first. The last is `labels`.
    levels: NDArray[np.int32] | None = None

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<weft.Labels: {len(self):,} on the {self.side}>"

    def to_pandas(self) -> Any:
        """A DataFrame with the columns id, cluster and perhaps confidence.

        >>> weft.cluster(purchases, k=2).right.to_pandas()
           id  cluster
        0   7        0
        1   8        0
        2   9        1
        """
        import pandas
        return pandas.DataFrame(self._columns())

    def _columns(self) -> dict[str, NDArray[Any]]:
        columns = {"id": self.ids, "cluster": self.labels}
        if self.confidence is not None:
            columns["confidence"] = self.confidence
        return columns

    def _repr_html_(self) -> str:
        columns = self._columns()
        rows = zip(*(values[:MOST_ROWS] for values in columns.values()))
        return html_table(self.side, list(columns), rows, len(self))


def labels_of(side: str, raw: RawLabels, **more: Any) -> Labels:
    ids, kind, labels, confidence = raw
    return Labels(side, restore_ids(ids, kind), labels, confidence, **more)


def shares_of(raw: RawLabels, width: int) -> Shares | None:
    ids, kind, clusters, shares = raw
    if shares is None:
        return None
    return Shares(restore_ids(ids, kind), clusters, shares, width)


def labels_of_shares(side: str, top: Shares) -> Labels:
    starts = top._starts()
    return Labels(side, top.ids[starts], top.clusters[starts], top=top)


def levels_in(path: str) -> NDArray[np.int32] | None:
    """Reads a table of levels, if there is one."""
    if not os.path.exists(path):
        return None
    with open(path, encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter="\t")
        width = len(next(rows)) - 1
        cells = (int(cell) for row in rows for cell in row[1:])
        return np.fromiter(cells, np.int32).reshape(-1, width)
