"""What the library asks of a table. weft/table.h has the rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from ._core import Cells

# A name, a type, and whether the cells can be read.
Column = tuple[str, str, bool]


class Table(ABC):
    columns: Sequence[Column]
    has_index = False
    is_dense = False
    type_of_names = "text"
    rows = 0
    index_levels = 0
    takes_turns = False
    label = "table"  # For messages.

    def open(self) -> None:
        """Is called when its turn has come. The above are set after it."""

    @abstractmethod
    def batches(self, columns: Sequence[int],
                rows: int) -> Iterator[list[Cells]]:
        """The cells of these columns, at most so many rows at a time."""

    @abstractmethod
    def top(self, column: int, rows: int) -> Iterator[Cells]:
        """The first cells of a column, in any number of runs."""
