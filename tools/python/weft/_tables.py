"""Tells which kind of table an object is."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import ArrayTable, array_column, is_null
from ._arrow import StreamTable
from ._errors import UsageError
from ._table import Table


def is_pandas(source: Any, *kinds: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(
        isinstance(source, getattr(pandas, kind)) for kind in kinds)


def are_records(source: Any) -> bool:
    """Whether it is a list of rows, which are tuples or dicts."""
    if not isinstance(source, list) or not source:
        return False
    return isinstance(source[0], tuple) or (
        isinstance(source[0], Mapping) and _has_only_cells(source[0]))


def _has_only_cells(mapping: Mapping[Any, Any]) -> bool:
    return all(isinstance(value, (str, bytes)) or not hasattr(value, "__len__")
               for value in mapping.values())


def _columns_of_records(records: list[Any]) -> dict[str, Any]:
    if all(isinstance(record, Mapping) for record in records):
        keys = {key: None for record in records for key in record}
        return {key: [record.get(key) for record in records] for key in keys}
    names = ["left", "right", "weight"][:len(records[0])]
    if any(not isinstance(record, tuple) or len(record) != len(names)
           for record in records):
        raise UsageError("edges in a list are all (left, right), or all "
                         "(left, right, weight)")
    return dict(zip(names, zip(*records)))


def _is_dataset(source: Any) -> bool:
    dataset = sys.modules.get("pyarrow.dataset")
    return dataset is not None and isinstance(
        source, (dataset.Dataset, dataset.Scanner))


def table_of(source: Any) -> Table:
    if isinstance(source, Table):
        return source
    if hasattr(source, "to_pyarrow_dataset"):  # A Delta table.
        source = source.to_pyarrow_dataset()
    if _is_dataset(source):
        if hasattr(source, "scanner"):
            source = source.scanner(batch_readahead=1, fragment_readahead=1)
        return StreamTable(source.to_reader())
    if is_pandas(source, "DataFrame", "Series"):
        from ._pandas import frame_table
        return frame_table(source)
    if hasattr(source, "__arrow_c_stream__"):
        return StreamTable(source)
    if isinstance(source, np.ndarray) and source.dtype.names:
        source = {name: source[name] for name in source.dtype.names}
    elif are_records(source):
        source = _columns_of_records(source)
    if isinstance(source, Mapping):
        return ArrayTable([(name, array_column(values))
                           for name, values in source.items()])
    raise UsageError(
        f"weft cannot read a {type(source).__name__} here; a table is a path, "
        "a data frame, an Arrow stream, a dict of columns or a list of tuples"
        + " (call its collect() first)" * hasattr(source, "collect"))


def as_pairs(source: Any, name: str) -> Any:
    """Makes a table of a dict or a Series that gives ids a value, or none."""
    if is_pandas(source, "Series"):
        return source.dropna().rename_axis("id").to_frame(name)
    if not isinstance(source, Mapping) or not _has_only_cells(source):
        return source
    ids = [key for key, value in source.items() if not is_null(value)]
    return {"id": ids, name: [source[key] for key in ids]}
