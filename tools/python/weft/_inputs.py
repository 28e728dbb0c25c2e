"""The edges that a call is given, in the form that the library takes."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from . import _core
from ._anndata import with_anndata_as_tables
from ._errors import UsageError
from ._job import Job
from ._matrices import Entries, check_matrix, entries_of, is_matrix
from ._store import Store
from ._tables import are_records

_MATRIX_OPTIONS = {"unweighted", "duplicates", "min_degree", "max_share",
                   "drop_left", "drop_right", "skip_bad_lines"}
_TEXT = ("text", "text")


class Graph(NamedTuple):
    paths: list[str]
    matrices: Iterator[Entries] | None
    removals: list[str]
    reading: dict[str, str]
    id_types: tuple[str, str]  # Of the stores and the matrices.
    usual_columns: list[str]


def _listed(sources: Any) -> list[Any]:
    if sources is None:
        return []
    is_several = isinstance(sources, (list, tuple))
    if not is_several or are_records(sources):
        return [sources]
    if any(isinstance(source, (list, tuple)) for source in sources):
        raise UsageError("nested lists could be edges or a matrix; give a "
                         "list of tuples for edges, or a NumPy array")
    return list(sources)


def _id_types(job: Job, sources: list[Any]) -> tuple[str, str]:
    types = set()
    for source in sources:
        if is_matrix(source):
            types.add(("int64", "int64"))
        elif isinstance(source, Store):
            is_same = job.core.fingerprint(source.path) == source.fingerprint
            types.add(source.id_types if is_same else _TEXT)
    return types.pop() if len(types) == 1 else _TEXT


def graph_of(job: Job, edges: Any, options: Mapping[str, Any],
             usual: Mapping[str, Any] | None = None) -> Graph:
    """`usual` is the reading of the graph that a result was made from."""
    usual = usual or {}
    shaping = ["duplicates"] + ["unweighted"] * (options.get("weight") is None)
    options = {**options, **{name: usual[name] for name in shaping
                             if name in usual and options.get(name) is None}}
    sources = with_anndata_as_tables(_listed(edges), options)
    matrices = [source for source in sources if is_matrix(source)]
    for matrix in matrices:
        check_matrix(matrix)
    graph = Graph(
        [job.path_of(source) for source in sources if not is_matrix(source)],
        entries_of(matrices, options) if matrices else None,
        [job.path_of(table, "remove")
         for table in _listed(options.get("remove"))],
        job.texts_of(options, _core.READING),
        _id_types(job, sources),
        [usual.get(name, "") for name in ("left", "right", "weight")])
    unused = sorted(graph.reading.keys() - _MATRIX_OPTIONS)
    if matrices and unused and not (graph.paths or graph.removals):
        raise UsageError(f"{unused[0]}= does not apply to a matrix, whose "
                         "rows are left and whose columns are right")
    return graph
