"""What weft.convert() returns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Store:
    """A converted graph, with the counts that `weft info` shows.

    It can stand wherever its path can. A store holds its ids as text, and
    this object remembers the types that they came in.
    """

    path: str
    left: int
    right: int
    edges: int
    total_weight: float
    components: int
    bytes: int
    fingerprint: str
    id_types: tuple[str, str]

    def __fspath__(self) -> str:
        return self.path
