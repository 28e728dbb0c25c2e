"""The entries of sparse and dense matrices, a batch at a time."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UsageError, warn

# Rows, columns and values.
Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]

_BATCH_ENTRIES = 1 << 17


def _is_sparse(source: Any) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(source))


def is_matrix(source: Any) -> bool:
    return _is_sparse(source) or (
        isinstance(source, np.ndarray) and not source.dtype.names)


def check_matrix(matrix: Any) -> None:
    advice = "give edges as {'left': array[:, 0], 'right': array[:, 1]}"
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise UsageError(
            "an array is read as a matrix, so it needs two dimensions and "
            f"real numbers, not {matrix.ndim} and {matrix.dtype}; {advice}")
    rows, columns = matrix.shape
    if not _is_sparse(matrix) and columns in (2, 3) and rows > 2 * columns:
        ids = np.asarray(matrix[:1000, :2], float)
        if (ids == np.round(ids)).all() and (ids.max(axis=0) > 1).all():
            warn(f"the array is read as a {rows} by {columns} matrix; if each "
                 f"of its rows is an edge, {advice}")


def _dense_entries(matrix: Any) -> Iterator[Entries]:
    step = max(_BATCH_ENTRIES // max(matrix.shape[1], 1), 1)
    for begin in range(0, len(matrix), step):
        block = np.asarray(np.ma.filled(matrix[begin:begin + step], 0))
        rows, columns = block.nonzero()
        yield rows + begin, columns, block[rows, columns]


def _lines_of(pointers: NDArray[Any], begin: int, end: int) -> NDArray[Any]:
    """The row of each of these entries of a CSR matrix."""
    first, last = pointers.searchsorted(
        np.array([begin, end - 1], pointers.dtype), "right")
    counts = np.diff(pointers[first - 1:last + 1].clip(begin, end))
    return np.repeat(np.arange(first - 1, last), counts)


def _with_repeats_summed(matrix: Any, as_sums: bool) -> Any:
    """A copy, unless adding up the repeated edges comes to the same."""
    if matrix.has_canonical_format or (
            as_sums and matrix.dtype != bool
            and matrix.data.min(initial=0) >= 0):
        return matrix
    # Small integers would overflow.
    summed = (matrix.copy() if matrix.dtype == bool else type(matrix)(
        matrix, dtype=float, copy=True))
    summed.sum_duplicates()
    return summed


def _sparse_entries(matrix: Any, as_sums: bool) -> Iterator[Entries]:
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocoo()
    matrix = _with_repeats_summed(matrix, as_sums)
    for begin in range(0, matrix.nnz, _BATCH_ENTRIES):
        end = min(begin + _BATCH_ENTRIES, matrix.nnz)
        if matrix.format == "coo":
            rows, columns = matrix.row[begin:end], matrix.col[begin:end]
        else:
            rows = _lines_of(matrix.indptr, begin, end)
            columns = matrix.indices[begin:end]
        if matrix.format == "csc":
            rows, columns = columns, rows
        # A stored zero is no edge, even if the weights are ignored.
        values = matrix.data[begin:end]
        kept = slice(None) if values.all() else values != 0
        yield rows[kept], columns[kept], values[kept]


def entries_of(matrices: list[Any],
               options: Mapping[str, Any]) -> Iterator[Entries]:
    as_sums = (not options.get("unweighted")
               and options.get("duplicates") in (None, "sum"))
    for matrix in matrices:
        for rows, columns, values in (
                _sparse_entries(matrix, as_sums) if _is_sparse(matrix) else
                _dense_entries(matrix)):
            yield (np.ascontiguousarray(rows, np.int64),
                   np.ascontiguousarray(columns, np.int64),
                   np.ascontiguousarray(values, np.float64))
