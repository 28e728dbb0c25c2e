"""weft.evaluate()"""

from typing import Any, Literal

import numpy as np

from . import _core
from ._errors import UsageError
from ._inputs import graph_of
from ._job import Job
from ._labels import Labels
from ._matrices import is_matrix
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
        source = dict(enumerate(source))
    return as_pairs(source, "cluster")


def _check_positions(labels: Any, truth: Any, graph: Any, side: str) -> None:
    """An array's ids are its positions. That must be what the caller means."""
    if _is_by_position(labels):
        size = len(labels)
        if not ((truth is None or _is_by_position(truth)
                 and len(truth) == size) and
                (graph is None or is_matrix(graph)
                 and graph.shape[side == "right"] == size)):
            raise UsageError(
                "an array of labels has no ids, so it goes only with an array "
                "or a matrix of its length; give the Result, or result.left")
    elif _is_by_position(truth) and isinstance(labels, Labels):
        ids = labels.ids
        if ids.dtype.kind not in "iu" or ((ids < 0) | (ids >= len(truth))
                                          ).any():
            raise UsageError(
                "the truth is an array, so it is for the ids 0 to "
                f"{len(truth) - 1}, and the labels are for others; give a "
                "dict or a Series from ids to classes")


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
        The classes: a dict or a Series by id, an array for the ids from 0, or
        a table of ids and classes or its path. It gives accuracy, f1, nmi,
        ari, rand and jaccard. The first three kinds may have nulls.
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
    listed, source = labels, _as_table(labels)
    name: str = side or ""
    if isinstance(labels, Result):
        name = side or labels.summary["side"]
        listed = labels.right if name == "right" else labels.left
        source = path_of_result(labels)
    usual = None
    if isinstance(listed, Labels):
        name, usual = name or listed.side, listed.reading
    _check_positions(listed, truth, graph, name)
    return job.run(
        job.core.evaluate, job.path_of(source, "labels"),
        "" if truth is None else job.path_of(_as_table(truth), "truth"),
        graph_of(job, graph, options, usual), name,
        job.texts_of(options, _core.EVALUATION))
