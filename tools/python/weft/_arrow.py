"""Tables from Arrow streams, and from Parquet files."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ._core import ArrowBatch, ArrowStream, Cells
from ._errors import UsageError
from ._table import Column, Table


def stream_of(source: Any) -> ArrowStream:
    return ArrowStream(source.__arrow_c_stream__())


def _in_frame_order(columns: Sequence[Column], schema: Any) -> list[int]:
    """pandas stores a frame's index after its other columns."""
    metadata = getattr(schema, "pandas_metadata", None) or {}
    index = metadata.get("index_columns", [])
    return sorted(range(len(columns)),
                  key=lambda place: columns[place][0] not in index)


def _cut(batches: Iterable[ArrowBatch], columns: Sequence[int],
         rows: int) -> Iterator[list[Cells]]:
    for batch in batches:
        for begin in range(0, len(batch), rows):
            end = min(begin + rows, len(batch))
            yield [batch.cells(column, begin, end) for column in columns]


def _top(batches: Iterable[ArrowBatch], column: int,
         rows: int) -> Iterator[Cells]:
    for batch in batches:
        yield batch.cells(column, 0, min(rows, len(batch)))
        rows -= len(batch)
        if rows <= 0:
            return


class StreamTable(Table):
    """It keeps the batches that were peeked at, and can be read once."""

    def __init__(self, source: Any) -> None:
        self._stream = stream_of(source)
        self._peeked: list[ArrowBatch] | None = []
        stored = self._stream.columns
        # Other libraries may run a query to tell its schema.
        is_pyarrow = type(source).__module__.startswith("pyarrow")
        self._places = _in_frame_order(stored, is_pyarrow and source.schema)
        self.columns = [stored[place] for place in self._places]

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
        stored = stream_of(no_rows).columns
        self.columns = [stored[place]
                        for place in _in_frame_order(stored, schema)]

    def top(self, column: int, rows: int) -> Iterator[Cells]:
        return _top(self._read([column], rows), 0, rows)

    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        return _cut(self._read(columns, rows), range(len(columns)), rows)

    def _read(self, columns: Sequence[int], rows: int) -> Iterator[ArrowBatch]:
        names = [self.columns[column][0] for column in columns]
        # A reader of several row groups keeps the buffers of all of them.
        for group in range(self._file.num_row_groups):
            for batch in self._file.iter_batches(
                    rows, [group], list(set(names)), use_threads=False):
                yield from stream_of(batch.select(names))
