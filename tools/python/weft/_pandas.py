"""pandas frames as tables. They need no pyarrow, and are never copied."""

from typing import Any

import numpy as np
import pandas as pd

from ._arrays import ArrayColumn, ArrayTable, array_column, cells_of
from ._arrow import stream_of
from ._core import ArrowStream, Cells
from ._errors import InputError


def _arrow_column(array: Any) -> ArrayColumn:
    import pyarrow

    def stream(rows: slice) -> ArrowStream:
        whole = array[rows].__arrow_array__().combine_chunks()
        return stream_of(pyarrow.record_batch([whole], [""]))

    def cells(rows: slice) -> Cells:
        batch = next(stream(rows), None)
        return batch.cells(0, 0, len(batch)) if batch else Cells.of_texts([])

    _, name, is_readable = stream(slice(0)).columns[0]
    return ArrayColumn(name, len(array), cells if is_readable else None)


def _extension_column(array: Any) -> ArrayColumn:
    """For categories, sparse columns, numbers with nulls, and the like."""
    dtype = array.dtype
    values = (_column(dtype.categories) if hasattr(dtype, "categories") else
              array_column(np.asarray(array[:0])))
    name = str(getattr(dtype, "numpy_dtype", values.type))

    def cells(rows: slice) -> Cells:
        part = array[rows]
        if name.startswith("datetime"):
            times = pd.to_datetime(np.asarray(part), utc=True)
            return cells_of(times.tz_convert(None).to_numpy())
        if name.startswith("float"):
            return cells_of(part.to_numpy(float, na_value=np.nan))
        # Beside a null, NumPy would make floats of integers.
        return cells_of(np.asarray(
            part.astype(object) if pd.isna(part).any() else part))

    return ArrayColumn(name, len(array), values.cells and cells)


def _column(values: Any) -> ArrayColumn:
    """`values` is a Series or an Index."""
    if isinstance(values, pd.RangeIndex):
        return ArrayColumn("int64", len(values),
                           lambda rows: cells_of(values[rows].to_numpy()))
    if isinstance(values.dtype, np.dtype):
        return array_column(values.to_numpy())
    if isinstance(values.dtype, pd.DatetimeTZDtype):
        return array_column(values.array.tz_convert(None))
    if isinstance(values.array, pd.arrays.ArrowExtensionArray):
        return _arrow_column(values.array)
    return _extension_column(values.array)


def frame_table(frame: Any) -> ArrayTable:
    """The index comes first, as it does in the frame's CSV file."""
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index = frame.index
    levels = [index.get_level_values(i) for i in range(index.nlevels)]
    names = frame.columns
    if names.nlevels > 1:
        names = names.get_level_values(-1)
        if names.has_duplicates and names.name is not None:
            raise InputError(
                f"the frame has the column {names[names.duplicated()][0]!r} "
                "under several headings, which would be added up; pick one, "
                f"as in frame[{frame.columns[0][0]!r}]")
        if names.has_duplicates:
            names = pd.Index([" ".join(map(str, levels)).strip()
                              for levels in frame.columns])
    table = ArrayTable([
        *(("" if level.name is None else level.name, _column(level))
          for level in levels),
        *((name, _column(series))
          for name, (_, series) in zip(names, frame.items()))])
    table.has_index = (list(index.names) == [None]
                       and pd.api.types.is_integer_dtype(index))
    table.index_levels = 0 if table.has_index else index.nlevels
    # Only a pivot or a crosstab has a name for both axes.
    table.is_dense = (index.nlevels == 1 and index.name is not None
                      and names.name is not None)
    table.type_of_names = _column(names).type
    return table
