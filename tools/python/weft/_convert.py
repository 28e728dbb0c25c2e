"""weft.convert()"""

import os
from typing import Any

from ._folder import Path, expanded
from ._inputs import graph_of
from ._job import Job
from ._options import READING, accepts, check_names
from ._store import Store


@accepts(READING)
def convert(edges: Any, output: Path, *, force: bool = False,
            **options: Any) -> Store:
    """Writes a store, to parse a graph once and cluster it often.

    `edges` are as in cluster(). `force` replaces an earlier store.

    >>> store = weft.convert(purchases, "purchases.weft")
    >>> store.left, store.right, store.edges
    (3, 3, 4)
    >>> weft.cluster(store, k=2).right.ids
    array([7, 8, 9])
    """
    check_names(convert, options)
    job = Job(options)
    facts = job.run(job.core.convert, graph_of(job, edges, options),
                    expanded(output), bool(force))
    return Store(os.path.abspath(expanded(output)), *facts)
