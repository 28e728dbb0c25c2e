"""An AnnData object as a table of edges, from cells to genes."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import cells_of
from ._core import Cells
from ._errors import InputError, UsageError, warn
from ._matrices import entries_of
from ._table import Table

_CELLS_AT_ONCE = 4096


def is_anndata(source: Any) -> bool:
    anndata = sys.modules.get("anndata")
    return anndata is not None and isinstance(source, anndata.AnnData)


def _names(index: Any, what: str) -> Any:
    """As in a file, a name that is taken gets its number from 1 appended."""
    names = np.array(list(map(str, index)), object)
    if index.has_duplicates:
        warn(f"some {what} have the same name, and get their number after it")
        for place in np.flatnonzero(index.duplicated()):
            names[place] += f" ({place + 1})"
    return names


class AnnDataEdges(Table):
    """It takes slices of rows, so a matrix that is on disk stays there."""

    columns = [("left", "text", True), ("right", "text", True),
               ("weight", "float64", True)]

    label = "AnnData"

    def __init__(self, data: Any, options: Mapping[str, Any],
                 prefix: str = "") -> None:
        layer = options.get("layer") or "X"
        layers = [name for name in data.layers if name is not None]
        others = layers + ["raw"] * (data.raw is not None)
        self._advice = ("; layer= reads another matrix: " + ", ".join(others)
                        if others else "")
        if layer not in others and (layer != "X" or data.X is None):
            raise UsageError(f"there is no matrix {layer!r}{self._advice}")
        holder = data.raw if layer == "raw" and layer not in layers else data
        self._matrix = data.layers[layer] if layer in layers else holder.X
        self._cells = prefix + _names(data.obs_names, "cells")
        self._genes = _names(holder.var_names, "genes")
        self._options = options

    def top(self, column: int, rows: int) -> Iterator[Cells]:
        for values in self._edges(rows):
            yield cells_of(values[column][:rows])
            rows -= len(values[column])
            if rows <= 0:
                return

    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        for values in self._edges(rows):
            yield [cells_of(values[column]) for column in columns]

    def _edges(self, most: int) -> Iterator[tuple[Any, Any, Any]]:
        takes_negative = (self._options.get("unweighted")
                          or self._options.get("skip_bad_lines"))
        for first in range(0, len(self._cells), _CELLS_AT_ONCE):
            part = self._matrix[first:first + _CELLS_AT_ONCE]
            for cells, genes, values in entries_of([part], self._options):
                if values.min(initial=0) < 0 and not takes_negative:
                    raise InputError(
                        "the matrix has negative values, as scaled data does "
                        f"(skip_bad_lines=True leaves them out){self._advice}")
                for begin in range(0, len(values), most):
                    run = slice(begin, begin + most)
                    yield (self._cells[first + cells[run]],
                           self._genes[genes[run]], values[run])


def with_anndata_as_tables(sources: list[Any],
                           options: Mapping[str, Any]) -> list[Any]:
    """A sample's name, for separate_cells, is its number from 1."""
    is_apart = options.get("separate_cells")
    seen: set[str] = set()
    tables = list(sources)
    for place, source in enumerate(sources):
        if not is_anndata(source):
            continue
        tables[place] = AnnDataEdges(source, options,
                                     f"{place + 1}:" if is_apart else "")
        if not is_apart and (shared := seen.intersection(source.obs_names)):
            warn(f"sample {place + 1} shares {len(shared)} barcodes with an "
                 "earlier one, and each is taken for one cell "
                 "(--separate-cells keeps them apart)")
        seen.update(source.obs_names)
    return tables
