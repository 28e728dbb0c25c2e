"""A clustering: its labels in memory, and its files in a folder."""

import json
import os
import pathlib
from typing import Any

from . import _core
from ._describe import frame_of
from ._errors import InputError
from ._folder import Folder, Path, expanded
from ._html import MOST_ROWS, html_table
from ._inputs import graph_of
from ._job import Job
from ._labels import (Labels, labels_of, labels_of_shares, levels_in,
                      shares_of)
from ._options import READING, accepts, check_names, spell, whole


class Result:
    """What weft.cluster() and weft.load() return. It can be pickled.

    Attributes
    ----------
    left, right : Labels
        The ids and the clusters of each side.
    summary : dict
        As summary.json, with the sizes, scores, notices and costs.
    """

    def __init__(self, job: Job, folder: Folder, inside: str = "") -> None:
        self._folder = folder
        # A link, such as a nightly job's "current", may be switched later.
        self._path = os.path.realpath(os.path.join(folder.path, inside))
        summary, *tables = job.run(job.core.read, self._path)
        try:
            self.summary: dict[str, Any] = json.loads(summary)
        except RecursionError:
            raise InputError(f"{self._path}: the summary is nested too "
                             "deeply") from None
        self.left, self.right = (
            labels_of(side, labels, reading=self.summary.get("reading"),
                      top=shares_of(top, self._width()),
                      levels=levels_in(f"{self._path}/{side}-levels.tsv"))
            for side, labels, top
            in zip(("left", "right"), tables, tables[2:]))

    @property
    def k(self) -> int:
        """The number of clusters."""
        return int(self.summary["k"])

    @accepts(READING)
    def assign(self, edges: Any, *, confidence: bool = False, top: int = 0,
               **options: Any) -> Labels:
        """Labels new vertices by their edges to known ones.

        They are on the side that was clustered. One that has no known
        neighbour gets -1. Columns are found by the names that they had in the
        clustered graph, and its `unweighted` and `duplicates` still hold. sre
        and the ABC methods cannot label new vertices. `confidence` also says,
        from 0 to 1, how clearly each fits its cluster. Or `top` lists so many
        of its best clusters, with their shares, and labels it with the first.

        >>> result = weft.cluster(purchases, k=2)
        >>> result.assign({"user": ["zoe"], "item": [9]}).labels
        array([1], dtype=int32)
        """
        check_names(self.assign, options)
        job = Job(options)
        graph = graph_of(job, edges, options, self.summary.get("reading"))
        raw = job.run(job.core.assign, graph, self._files(), bool(confidence),
                      whole("top", top))
        if top and (shares := shares_of(raw, self._width())):
            return labels_of_shares(self.summary["side"], shares)
        return labels_of(self.summary["side"], raw)

    @accepts()
    def describe(self, *, left_names: Any = None, right_names: Any = None,
                 cluster_names: Any = None, **options: Any) -> Any:
        """A DataFrame with a row for each cluster, as `weft describe` has.

        Its columns from `characteristic` on hold lists. Names are given as for
        report().

        >>> weft.cluster(purchases, k=2).describe()["name"].tolist()
        ['8, 7', '9']
        """
        check_names(self.describe, options)
        job = Job(options)
        names = job.names_of(left_names, right_names, cluster_names)
        return frame_of(job.run(job.core.describe, self._files(), names),
                        self.summary)

    @accepts()
    def report(self, path: Path = "report.html", *, left_names: Any = None,
               right_names: Any = None, cluster_names: Any = None,
               title: str = "", sides: Any = "", force: bool = False,
               **options: Any) -> None:
        """Writes a page of HTML that shows the clusters.

        The names to show for each side's ids, and for the clusters, are a
        dict, a Series, a table or its path. `sides` say what the vertices are,
        such as ("users", "artists"). `force` replaces an earlier report.

        >>> weft.cluster(purchases, k=2).report(right_names={7: "tent"})
        """
        check_names(self.report, options)
        job = Job(options)
        job.run(job.core.report, self._files(), expanded(path),
                job.names_of(left_names, right_names, cluster_names),
                bool(force), str(title), spell(sides))

    def save(self, path: Path, *, force: bool = False) -> None:
        """Writes the directory that `weft cluster -o` would.

        It appears whole or not at all. `force` replaces an earlier result.

        >>> weft.cluster(purchases, k=2).save("result")
        >>> weft.load("result").k
        2
        """
        job = Job({})
        job.run(job.core.copy, self._files(), expanded(path), bool(force))

    def __repr__(self) -> str:
        return f"<weft.Result: {self._caption()}>"

    def _width(self) -> int:
        return len(self.summary["cluster_sizes"][self.summary["side"]])

    def _caption(self) -> str:
        graph = self.summary["graph"]
        return (f"{self.k:,} clusters of {graph['left']:,} by "
                f"{graph['right']:,} vertices, from {self.summary['method']}")

    def _repr_html_(self) -> str:
        sizes = self.summary["cluster_sizes"]
        count = self._width()

        def at(values: list[Any], cluster: int, otherwise: Any) -> Any:
            return values[cluster] if cluster < len(values) else otherwise

        rows = [(cluster, at(sizes["left"], cluster, 0),
                 at(sizes["right"], cluster, 0),
                 ", ".join(at(self.summary["characteristic"], cluster, [])))
                for cluster in range(min(count, MOST_ROWS))]
        return html_table(self._caption(), ["cluster", "left", "right",
                                            "characteristic"], rows, count)

    def _files(self) -> str:
        """The directory, if it still holds this result."""
        try:
            text = pathlib.Path(self._path, "summary.json").read_bytes()
            is_same = json.loads(text).get("run_id") == self.summary.get(
                "run_id")
        except (OSError, ValueError, RecursionError):
            is_same = False
        if not is_same:
            raise InputError(f"{self._path} was replaced or removed after "
                             "this result was read from it")
        return self._path

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, ({file.name: file.read_bytes() for file
                            in pathlib.Path(self._files()).iterdir()
                            if file.is_file()},)


def _unpickle(files: dict[str, bytes]) -> Result:
    with Folder(None, _core.default_scratch()) as folder:
        os.mkdir(folder.path)
        for name, content in files.items():
            pathlib.Path(folder.path, name).write_bytes(content)
        return Result(Job({}), folder)


def path_of_result(result: Result | Path | None) -> str:
    if isinstance(result, Result):
        return result._files()
    return "" if result is None else expanded(result)


def load(path: Path) -> Result:
    """Opens a result that Result.save() or the weft command wrote.

    The labels are read at once. The directory must stay as it is for
    assign(), report() and save().

    >>> _ = weft.cluster(purchases, k=2, output="clusters")
    >>> weft.load("clusters").right.ids
    array([7, 8, 9])
    """
    return Result(Job({}), Folder(path))
