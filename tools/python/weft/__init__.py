"""Clusters bipartite graphs that are far larger than memory.

>>> import weft
>>> edges = {"user": ["ann", "ann", "bob", "eve"], "item": [7, 8, 8, 9]}
>>> result = weft.cluster(edges, k=2)
>>> result.left.ids.tolist(), result.left.labels.tolist()
(['ann', 'bob', 'eve'], [0, 0, 1])
"""

import importlib
from typing import TYPE_CHECKING

from ._core import VERSION as __version__
from ._errors import (Error, HeldBackError, InputError, ResourceError,
                      UsageError, WeftWarning)

__all__ = [
    "Embedding", "Error", "HeldBackError", "InputError", "Labels",
    "ResourceError", "Result", "Shares", "Store", "UsageError", "WeftWarning",
    "__version__", "cluster", "convert", "embed", "evaluate", "load",
]

if TYPE_CHECKING:
    from ._cluster import cluster
    from ._convert import convert
    from ._embed import Embedding, embed
    from ._evaluate import evaluate
    from ._labels import Labels
    from ._result import Result, load
    from ._shares import Shares
    from ._store import Store
else:
    # These load on first use, so that the weft command starts without NumPy.
    _HOMES = {
        "Embedding": "embed", "Labels": "labels", "Result": "result",
        "Store": "store", "cluster": "cluster", "convert": "convert",
        "embed": "embed", "evaluate": "evaluate", "load": "result",
        "Shares": "shares",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'weft' has no attribute {name!r}")
        return getattr(importlib.import_module(f"weft._{_HOMES[name]}"), name)

    def __dir__():
        return __all__
