"""Tables from Arrow streams, and from Parquet files."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ._arrays import cells_of
from ._core import ArrowBatch, ArrowStream, Cells
from ._errors import UsageError
from ._table import Table


def stream_of(source: Any) -> ArrowStream:
    return ArrowStream(source.__arrow_c_stream__())


def _as_frame(table: Table, schema: Any) -> list[int | range]:
    """Puts first the index that pandas stores last, or only describes.

    Returns the place of each column among the stored ones, or its values.
    """
    metadata = getattr(schema, "pandas_metadata", None) or {}
    index = metadata.get("index_columns", [])
    stored = table.columns
    places = sorted(range(len(stored)),
                    key=lambda place: stored[place][0] not in index)
    table.columns = [stored[place] for place in places]
    if index != ["__index_level_0__"]:
        table.index_levels = sum(name in index for name, _, _ in stored)
    if len(index) != 1 or not isinstance(index[0], dict):
        return list(places)
    name = index[0]["name"]
    values = range(index[0]["start"], index[0]["stop"], index[0]["step"])
    if len(values) != table.rows or (name is None
                                     and values == range(table.rows)):
        return list(places)
    table.columns = [("" if name is None else str(name), "int64", True),
                     *table.columns]
    table.has_index = name is None
    table.index_levels = int(name is not None)
    return [values, *places]


def _cut(batches: Iterable[ArrowBatch], columns: Sequence[int | range],
         rows: int) -> Iterator[list[Cells]]:
    done = 0
    for batch in batches:
        for begin in range(0, len(batch), rows):
            end = min(begin + rows, len(batch))
            yield [batch.cells(column, begin, end) if isinstance(column, int)
                   else _numbers(column[done + begin:done + end])
                   for column in columns]
        done += len(batch)


def _numbers(values: range) -> Cells:
    return cells_of(np.arange(values.start, values.stop, values.step))


def _top(batches: Iterable[ArrowBatch], column: int | range,
         rows: int) -> Iterator[Cells]:
    if isinstance(column, range):
        yield _numbers(column[:rows])
        return
    for batch in batches:
        yield batch.cells(column, 0, min(rows, len(batch)))
        rows -= len(batch)
        if rows <= 0:
            return


class StreamTable(Table):
    """It keeps the batches that were peeked at, and can be read once."""

    def __init__(self, source: Any) -> None:
        self._source = source
        self._library = type(source).__module__.lstrip("_").partition(".")[0]
        self._peeked: list[ArrowBatch] | None = None
        self._is_open = False
        # A DuckDB connection runs one query at a time.
        self.takes_turns = self._library == "duckdb"

    def open(self) -> None:
        if self._is_open:
            return
        self._stream = stream_of(self._source)
        self._is_open, self._peeked = True, []
        self.columns = self._stream.columns
        # Other libraries may run a query to tell its schema.
        is_pyarrow = self._library == "pyarrow"
        self.rows = getattr(self._source, "num_rows", 0) if is_pyarrow else 0
        self._places = _as_frame(
            self, is_pyarrow and getattr(self._source, "schema", None))

    def top(self, column: int, rows: int) -> Iterator[Cells]:
        peeked = self._unread()
        while sum(map(len, peeked)) < rows:
            if (batch := next(self._stream, None)) is None:
                break
            peeked.append(batch)
        return _top(peeked, self._places[column], rows)

    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        peeked, self._peeked = self._unread(), None
        return _cut(itertools.chain(peeked, self._stream),
                    [self._places[column] for column in columns], rows)

    def _unread(self) -> list[ArrowBatch]:
        if self._peeked is None:
            raise UsageError("an Arrow stream can be read only once")
        return self._peeked


class ParquetTable(Table):
    """It holds a page or so of each column that is read, and no more."""

    _BUFFER_BYTES = 1 << 20

    def __init__(self, path: str) -> None:
        try:
            import pyarrow
            import pyarrow.parquet
        except ImportError as error:
            raise ImportError(
                "reading Parquet needs pyarrow: pip install pyarrow"
            ) from error
        self._file = pyarrow.parquet.ParquetFile(
            pyarrow.OSFile(path), buffer_size=self._BUFFER_BYTES,
            pre_buffer=False, page_checksum_verification=True)
        self.rows = self._file.metadata.num_rows
        schema = self._file.schema_arrow
        if len(set(schema.names)) < len(schema):
            raise ValueError("two columns have the same name")
        no_rows = pyarrow.RecordBatchReader.from_batches(schema, [])
        self.columns = stream_of(no_rows).columns
        self._names = schema.names
        self._places = _as_frame(self, schema)

    def top(self, column: int, rows: int) -> Iterator[Cells]:
        batches, (place,) = self._read([column], rows)
        return _top(batches, place, rows)

    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        return _cut(*self._read(columns, rows), rows)

    def _read(self, columns: Sequence[int],
              rows: int) -> tuple[Iterator[ArrowBatch], list[int | range]]:
        """Batches that hold these columns, and the places of those in them."""
        places = [self._places[column] for column in columns]
        stored = sorted({place for place in places
                         if isinstance(place, int)}) or [0]
        names = [self._names[place] for place in stored]

        def batches() -> Iterator[ArrowBatch]:
            # A reader of several row groups keeps the buffers of all of them.
            for group in range(self._file.num_row_groups):
                for batch in self._file.iter_batches(
                        rows, [group], names, use_threads=False):
                    yield from stream_of(batch.select(names))

        return batches(), [stored.index(place) if isinstance(place, int)
                           else place for place in places]
