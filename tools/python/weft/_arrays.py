"""Columns that are NumPy arrays, and a table of any columns in memory."""

import datetime
import decimal
import numbers
import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._core import Cells
from ._errors import UsageError
from ._table import Table

_PER_SECOND = {"ms": 10**3, "us": 10**6, "ns": 10**9}
_NULL_TYPES = {"NoneType", "NAType", "NaTType", "MaskedConstant"}
# The first that matches counts.
_OBJECT_TYPES: list[tuple[Any, str]] = [
    ((bool, np.bool_), "bool"),
    (numbers.Integral, "number"),
    (numbers.Real, "float64"),
    (bytes, "bytes"),
    (uuid.UUID, "uuid"),
    (decimal.Decimal, "decimal"),
    (datetime.datetime, "datetime64[us]"),
    (datetime.date, "date"),
    ((list, tuple, set, dict, np.ndarray), "list"),
    (object, "text"),
]


class ArrayColumn(NamedTuple):
    type: str
    rows: int
    # Gives the cells of a slice. None if they cannot be read.
    cells: Callable[[slice], Cells] | None


def is_null(value: Any) -> bool:
    return type(value).__name__ in _NULL_TYPES or bool(value != value)


def _type_of_objects(values: NDArray[Any]) -> str:
    kinds = set(map(type, values))
    if any(issubclass(kind, (float, np.floating)) for kind in kinds):
        kinds = {type(value) for value in values
                 if not (isinstance(value, (float, np.floating))
                         and value != value)}
    types = {next(name for base, name in _OBJECT_TYPES
                  if issubclass(kind, base))
             for kind in kinds if kind.__name__ not in _NULL_TYPES}
    if "list" in types:
        return "list"
    if types == {"number", "float64"}:
        return "number"
    return types.pop() if len(types) == 1 else "text"


def _spell(value: Any) -> str | bytes:
    if isinstance(value, bytes):
        return bytes(value)
    if is_null(value):
        return ""
    if isinstance(value, (float, np.floating)) and value.is_integer():
        return str(int(value))
    if isinstance(value, decimal.Decimal):
        text = format(value, "f")
        return text.rstrip("0").rstrip(".") if "." in text else text
    return str(value)


def _in_utc(time: Any) -> Any:
    if is_null(time):
        return None
    return time.replace(tzinfo=None) - (time.utcoffset()
                                        or datetime.timedelta())


def cells_of(values: NDArray[Any]) -> Cells:
    kind = values.dtype.kind
    if kind == "f":
        return Cells.of_reals(np.ascontiguousarray(values, np.float64))
    if kind == "i" or kind == "u" and values.max(initial=0) < 2**63:
        return Cells.of_wholes(np.ascontiguousarray(values, np.int64))
    if kind == "M":
        unit = np.datetime_data(values.dtype)[0]
        ticks = values.astype(f"M8[{unit if unit in _PER_SECOND else 's'}]")
        return Cells.of_times(ticks.view(np.int64), _PER_SECOND.get(unit, 1))
    return Cells.of_texts([value if type(value) is str else _spell(value)
                           for value in values.tolist()])


def array_column(values: Any) -> ArrayColumn:
    """`values` is an array or a sequence."""
    if np.ma.isMaskedArray(values):
        values = np.array(values.tolist(), object)
    elif not hasattr(values, "__array__"):
        if isinstance(values, (str, bytes)) or not isinstance(values,
                                                              Sequence):
            raise UsageError("a column is a list or an array, not "
                             f"{type(values).__name__}")
        # NumPy's own choice of a type would round large ids beside a NaN.
        values = np.fromiter(values, object, len(values))
    array = np.asarray(values)
    if array.ndim != 1:
        return ArrayColumn("list", len(array) if array.ndim else 0, None)
    kind = array.dtype.kind
    name = (_type_of_objects(array) if kind == "O" else
            "text" if kind in "UT" else
            "bytes" if kind == "S" else array.dtype.name)
    is_too_fine = name.endswith(("[ps]", "[fs]", "[as]"))
    if name == "list" or kind in "cmV" or is_too_fine:
        return ArrayColumn(name, len(array), None)
    if kind == "O" and name.startswith("datetime"):
        return ArrayColumn(name, len(array), lambda rows: cells_of(
            np.array(list(map(_in_utc, array[rows])), name)))
    return ArrayColumn(name, len(array), lambda rows: cells_of(array[rows]))


class ArrayTable(Table):
    def __init__(self, named: Sequence[tuple[Any, ArrayColumn]]) -> None:
        lengths = {column.rows for _, column in named}
        if len(lengths) > 1:
            raise UsageError(
                f"the columns differ in length: {sorted(lengths)}")
        self.rows = max(lengths, default=0)
        self.columns = [(str(name), column.type, column.cells is not None)
                        for name, column in named]
        self._readers = {place: column.cells for place, (_, column)
                         in enumerate(named) if column.cells is not None}

    def top(self, column: int, rows: int) -> Iterator[Cells]:
        yield self._readers[column](slice(rows))

    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        for begin in range(0, self.rows, rows):
            yield [self._readers[column](slice(begin, begin + rows))
                   for column in columns]
