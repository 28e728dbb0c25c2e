"""weft.embed()"""

import csv
import json
import pathlib
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._folder import Folder, Path
from ._ids import restore_ids
from ._inputs import graph_of
from ._job import Job
from ._options import READING, accepts, check_names, whole


@dataclass(frozen=True, eq=False)
class Embedding:
    """The vertex ids[i] lies at vectors[i].

    A row has length 1, or is zero if its vertex is in a small component. The
    vectors are mapped from a file, so they need not fit in memory.
    """

    ids: NDArray[Any]
    vectors: NDArray[np.float32]
    summary: dict[str, Any]


def _read(directory: pathlib.Path) -> Embedding:
    summary = json.loads((directory / "summary.json").read_bytes())
    with open(directory / "ids.tsv", encoding="utf-8", newline="") as table:
        ids = [row[0] for row in csv.reader(table, delimiter="\t")][1:]
    kind = summary.get("id_types", {}).get(summary["side"], "text")
    vectors = np.load(directory / "embedding.npy", mmap_mode="c")
    return Embedding(restore_ids(ids, kind), np.asarray(vectors), summary)


@accepts(_core.EMBEDDING, READING)
def embed(edges: Any, k: int | None = None, *,
          side: Literal["left", "right"] = "left", seed: int = 0,
          output: Path | None = None, force: bool = False,
          **options: Any) -> Embedding:
    """The HOP embedding of one side, as `weft embed` makes it.

    Give `beta`, the number of dimensions, or the `k` to embed for. The other
    arguments are as in cluster().

    >>> weft.embed(purchases, beta=2).vectors.shape
    (3, 2)
    """
    check_names(embed, options)
    job = Job(options)
    with Folder(output, job.scratch) as folder:
        job.run(job.core.embed, graph_of(job, edges, options), folder.path,
                0 if k is None else whole("k", k, 1), side,
                whole("seed", seed), job.texts_of(options, _core.EMBEDDING),
                bool(force))
        return _read(pathlib.Path(folder.path))
