"""weft.evaluate()"""

from typing import Any, Literal

import numpy as np

from . import _core
from ._errors import UsageError
from ._inputs import graph_of
from ._job import Job
from ._labels import Labels
from ._options import READING, accepts, check_names
from ._result import Result, path_of_result
from ._tables import are_records, as_pairs


def _is_by_position(source: Any) -> bool:
    if isinstance(source, np.ndarray):
        return not source.dtype.names
    return isinstance(source, (list, tuple)) and not are_records(source)


def _as_table(source: Any) -> Any:
    """Columns that are named id and cluster are read without any guess."""
    if isinstance(source, Labels):
        return {"id": source.ids, "cluster": source.labels}
    if _is_by_position(source):
        return {"id": np.arange(len(source)), "cluster": source}
    return as_pairs(source, "cluster")


def _check_positions(labels: Any, truth: Any) -> None:
    """An array's ids are its positions. That must be what the caller means."""
    if isinstance(labels, Labels):
        ids = labels.ids
        fits = ids.dtype.kind in "iu" and bool(
            ((0 <= ids) & (ids < len(truth))).all())
    else:
        fits = not _is_by_position(labels) or len(labels) == len(truth)
    if not fits:
        raise UsageError(
            f"the truth is an array, so it is for the ids 0 to "
            f"{len(truth) - 1}, and the labels are for others; give a dict or "
            "a Series from ids to classes")


@accepts(_core.EVALUATION, READING)
def evaluate(labels: Any, truth: Any = None, *, graph: Any = None,
             side: Literal["left", "right"] | None = None,
             **options: Any) -> dict[str, float]:
    """Scores labels, as `weft evaluate` does.

    Parameters
    ----------
    labels
        A Result, one side's Labels, or anything that `truth` can be.
    truth
        The classes: a dict or a Series by id, a table or its path, or an array
        for the ids from 0. It gives accuracy, f1, nmi, ari, rand and jaccard.
    graph
        Edges, as in cluster(). They give modularity, ncut and ebmd.
    side
        The side that the labels are for, if that is not left.

    Examples
    --------
    >>> result = weft.cluster(purchases, k=2)
    >>> weft.evaluate(result, {"ann": "a", "bob": "a", "eve": "b"})["accuracy"]
    1.0
    >>> round(weft.evaluate(result, graph=purchases)["modularity"], 3)
    0.375
    """
    check_names(evaluate, options)
    job = Job(options)
    listed = labels
    name: str = side or ""
    if isinstance(labels, Result):
        name = side or labels.summary["side"]
        listed = labels.right if name == "right" else labels.left
        labels = path_of_result(labels)
    elif isinstance(labels, Labels):
        name = side or labels.side
    if _is_by_position(truth):
        _check_positions(listed, truth)
    return job.run(
        job.core.evaluate, job.path_of(_as_table(labels), "labels"),
        "" if truth is None else job.path_of(_as_table(truth), "truth"),
        graph_of(job, graph, options), name,
        job.texts_of(options, _core.EVALUATION))
