"""The edges that a call is given, in the form that the library takes."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from . import _core
from ._errors import UsageError
from ._job import Job
from ._matrices import Entries, check_matrix, entries_of, is_matrix
from ._store import Store
from ._tables import are_records

_MATRIX_OPTIONS = {"unweighted", "duplicates", "min_degree"}


class Graph(NamedTuple):
    paths: list[str]
    matrices: Iterator[Entries] | None
    removals: list[str]
    reading: dict[str, str]
    id_types: tuple[str, str]  # Of the stores and the matrices.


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


def graph_of(job: Job, edges: Any, options: Mapping[str, Any]) -> Graph:
    sources = _listed(edges)
    matrices = [source for source in sources if is_matrix(source)]
    for matrix in matrices:
        check_matrix(matrix)
    types = {source.id_types for source in sources
             if isinstance(source, Store)}
    if matrices:
        types.add(("int64", "int64"))
    graph = Graph(
        [job.path_of(source) for source in sources if not is_matrix(source)],
        entries_of(matrices) if matrices else None,
        [job.path_of(table, "remove")
         for table in _listed(options.get("remove"))],
        job.texts_of(options, _core.READING),
        types.pop() if len(types) == 1 else ("text", "text"))
    unused = sorted(graph.reading.keys() - _MATRIX_OPTIONS)
    if matrices and unused and not (graph.paths or graph.removals):
        raise UsageError(f"{unused[0]}= does not apply to a matrix, whose "
                         "rows are left and whose columns are right")
    return graph
