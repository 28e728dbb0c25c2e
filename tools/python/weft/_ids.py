"""Gives ids, which are text in weft, the types that they came in."""

import datetime
import decimal
import re
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def _bytes(text: str) -> bytes:
    return re.sub(r"\\x(..)", lambda match: chr(int(match[1], 16)),
                  text).encode("latin-1")


def _number(text: str) -> int | float:
    return int(text) if text.lstrip("-").isdigit() else float(text)


_OBJECTS: dict[str, Callable[[str], Any]] = {
    "bytes": _bytes, "date": datetime.date.fromisoformat,
    "decimal": decimal.Decimal, "number": _number, "uuid": uuid.UUID,
}


def restore_ids(ids: NDArray[np.int64] | list[str], kind: str) -> NDArray[Any]:
    """Text is an array of objects, since its width is not bounded."""
    if isinstance(ids, np.ndarray):
        return ids.astype(np.int64 if kind == "number" else kind)
    if kind == "bool":
        return np.array([text == "True" for text in ids], bool)
    if kind in _OBJECTS:
        restored = list(map(_OBJECTS[kind], ids))
        fits = all(type(value) is int and -2**63 <= value < 2**63
                   for value in restored)
        return np.array(restored, np.int64 if fits else object)
    return np.array(ids, object if kind == "text" else kind)
