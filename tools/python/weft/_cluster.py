"""weft.cluster()"""

from collections.abc import Iterable
from typing import Any, Literal, overload

from . import _core
from ._errors import UsageError
from ._folder import Folder, Path
from ._inputs import graph_of
from ._job import Job
from ._options import READING, accepts, check_names, whole
from ._result import Result, path_of_result

Side = Literal["left", "right"]
Auto = Literal["auto"]


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _series_of(k: Any) -> list[int]:
    """Empty unless `k` lists numbers."""
    if not _is_several(k):
        return []
    if not (ks := sorted(whole("k", each, 1) for each in k)):
        raise UsageError("k lists no number")
    return ks


@overload
def cluster(
    edges: Any, k: None = None, *, resolution: Iterable[float], **options: Any,
) -> dict[float, Result]: ...


@overload
def cluster(
    edges: Any, k: int | Auto | None = None, *, method: str = "auto",
    side: Side = "left", seed: int = 0, output: Path | None = None,
    force: bool = False, previous: Result | Path | None = None,
    max_moved: float | None = None, max_lost: float | None = None,
    confidence: bool = False, checkpoints: bool = False,
    check: bool | None = None, **options: Any,
) -> Result: ...


@overload
def cluster(
    edges: Any, k: Iterable[int], *, method: str = "auto",
    side: Side = "left", seed: int = 0, output: Path | None = None,
    force: bool = False, confidence: bool = False, checkpoints: bool = False,
    check: bool | None = None, **options: Any,
) -> dict[int, Result]: ...


@accepts(_core.CLUSTERING, READING)
def cluster(
    edges: Any, k: int | Auto | Iterable[int] | None = None, *,
    method: str = "auto", side: Side = "left", seed: int = 0,
    output: Path | None = None, force: bool = False,
    previous: Result | Path | None = None, max_moved: float | None = None,
    max_lost: float | None = None, confidence: bool = False,
    checkpoints: bool = False, check: bool | None = None, top: int = 0,
    within: tuple[Result | Path, int] | str | None = None,
    left_names: Any = None, right_names: Any = None, **options: Any,
) -> Result | dict[Any, Result]:
    """Clusters a bipartite graph, as `weft cluster` does.

    Parameters
    ----------
    edges
        A path, a Store, a data frame, an Arrow stream, a dict of columns, a
        list of (left, right) tuples, a sparse or dense matrix, or a list of
        several of these.
    k
        The number of clusters, or "auto" to have it chosen. Without it, leiden
        finds the communities. Several k, or several values of `resolution`,
        give a dict with a result for each.
    method
        One of auto, leiden, hope, hope-fnem, hope-snem, pcv, brim, sre,
        abc-bua, abc-gma and abc-tda.
    side
        The side to cluster. The other is labelled from it.
    seed
        The same edges and seed give the same labels.
    output, force
        A directory for the result, and whether to replace an earlier one.
        Without it the files stay in scratch space while the Result lives.
    previous
        A result to start from, whose cluster numbers are kept.
    max_moved, max_lost
        Raise HeldBackError if over these shares of the previous vertices
        would change cluster, or are gone.
    confidence
        Also say how likely each vertex is to keep its cluster in the check.
    checkpoints
        Leave checkpoints if the call is stopped, so that it can resume.
    check
        Whether to test the clusters against chance, by a second run without a
        tenth of the edges. By default, graphs of up to a million edges are.
    top
        Also list so many of each vertex's best clusters, with the share of its
        weight that each explains, in `result.left.top` and `result.right.top`.
    within
        A result and one of its clusters. Only those vertices are clustered.
    left_names, right_names
        Names for the ids, as in Result.report(). The result keeps them.

    Examples
    --------
    >>> weft.cluster(purchases, k=2, left="item", right="user").left.ids
    array([7, 8, 9])
    >>> weft.cluster(numpy.array([[1, 1, 0], [1, 2, 0], [0, 0, 3]]))
    <weft.Result: 2 clusters of 3 by 3 vertices, from leiden>
    """
    check_names(cluster, options)
    job = Job(options)
    ks = _series_of(k)
    folders: dict[Any, str] = {each: f"k{each}" for each in ks}
    if _is_several(options.get("resolution")):
        options["resolution"] = values = list(options["resolution"])
        folders = {each: f"resolution{float(each):g}"
                   for each in sorted(values)}
    is_auto = isinstance(k, str) and k == "auto"
    if not isinstance(within, str | None):
        if not isinstance(within, tuple | list) or len(within) != 2:
            raise UsageError("within takes a result and a cluster's number")
        within = f"{path_of_result(within[0])}:{whole('within', within[1])}"
    names = job.names_of(left_names, right_names)
    request = {
        "top": whole("top", top), "within": within or "",
        "left_names": names[0], "right_names": names[1],
        "k": 0 if ks or k is None or is_auto else whole("k", k, 1),
        "choose_k": is_auto, "is_series": bool(folders),
        "check": None if check is None else bool(check),
        "method": str(method), "side": side, "seed": whole("seed", seed),
        "previous": path_of_result(previous), "force": bool(force),
        "options": job.texts_of(options, _core.CLUSTERING),
        "confidence": bool(confidence), "checkpoints": bool(checkpoints),
        "max_moved": None if max_moved is None else float(max_moved),
        "max_lost": None if max_lost is None else float(max_lost),
    }
    graph = graph_of(job, edges, options)
    with Folder(output, job.scratch) as folder:
        job.run(job.core.cluster, graph, request, ks, folder.path)
        if folders:
            return {each: Result(job, folder, name)
                    for each, name in folders.items()}
        return Result(job, folder)
