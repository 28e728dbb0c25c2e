"""Runs weft beside its peers, and prints tables in Markdown.

A suite that has a table in docs/performance.md rewrites it.
"""

import argparse
import contextlib
import functools
import io
import tempfile
from pathlib import Path
from typing import Callable

import attributed
import communities
import drift
import large
import limits
import nightly
import page
import parquet
import quality
import scaling
import sparse
import speed
import uncached
from runner import Bench

SUITES: dict[str, Callable[[Bench], None]] = {
    "large": large.beside_peers,
    "billion": large.billion,
    "reddit": large.many_clusters,
    **{name: functools.partial(speed.beside_scipy, name=name)
       for name in speed.GRAPHS},
    "pass": speed.one_pass,
    "scaling": scaling.run,
    "mag": speed.mag,
    "limits": limits.run,
    "nightly": nightly.run,
    "parquet": parquet.run,
    "drift": drift.run,
    "abc": attributed.real,
    "abc-planted": attributed.planted,
    "abc-mag": attributed.mag,
    "leiden": communities.beside_peers,
    "leiden-large": communities.beside_networkit,
    "leiden-billion": uncached.billion,
    "uncached": uncached.run,
    "leiden-mid": lambda bench: communities.dense(bench, "mid", "256M"),
    "leiden-mag": lambda bench: communities.dense(bench, "mag", "2G"),
    "quality": quality.labelled,
    "sparse": sparse.labelled,
}


def main() -> None:
    parser = argparse.ArgumentParser("tools/benchmark", description=__doc__)
    parser.add_argument("suites", nargs="*", default=["large"],
                        metavar="SUITE", help=f"any of {', '.join(SUITES)} "
                        "(default: large); the billions, mag and limits need "
                        "60 GB")
    parser.add_argument("--work", type=Path, metavar="DIR",
                        help="keep the graphs here, and reuse their stores")
    parser.add_argument("--data", type=Path, metavar="DIR",
                        default=Path(__file__).parents[3] / "shared" / "data",
                        help="the real graphs: folders that each hold "
                        "edges.tsv.gz and labels.tsv, or graph.weft and "
                        "labels.tsv.gz")
    parser.add_argument("--build", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for suite in arguments.suites:
        if suite not in SUITES:
            parser.error(f"there is no suite {suite}")

    with tempfile.TemporaryDirectory(dir="/var/tmp") as temporary:
        bench = Bench(arguments.build, arguments.work or Path(temporary),
                      arguments.data)
        bench.work.mkdir(parents=True, exist_ok=True)
        for suite in arguments.suites:
            with contextlib.redirect_stdout(io.StringIO()) as tables:
                SUITES[suite](bench)
            print(tables.getvalue(), end="", flush=True)
            page.publish(bench, suite, tables.getvalue())


if __name__ == "__main__":
    main()
