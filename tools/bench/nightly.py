"""What a second night costs and keeps, after a 2% change to the graph."""

import gzip
import statistics
import subprocess
from pathlib import Path

from runner import Bench, print_table

# One left vertex in a hundred comes, and one goes.
SPLIT = """$1 % 100 == 1 { print > "came"; next }
           $1 % 100 == 2 { print > "went" }
           { print > "before" }"""


def labels(path: Path) -> dict[str, str]:
    return dict(line.split("\t") for line in path.read_text().splitlines()[1:])


def second_night(bench: Bench, truth: Path, k: int,
                 *flags: object) -> list[float]:
    work = bench.work
    bench.result(work / "old.weft", "eve", "-k", k, *flags)
    cold, _ = bench.result(work / "new.weft", "fresh", "-k", k, *flags)
    warm, summary = bench.result(work / "new.weft", "warm", "-k", k, *flags,
                                 "--previous", work / "eve")
    bench.weft("assign", work / "eve", work / "came", output=work / "labels")
    rerun = labels(work / "warm" / "left.tsv")
    kept, moved = summary["previous"]["kept"], summary["previous"]["moved"]
    return [kept / (kept + moved),
            statistics.mean(rerun[vertex] == label for vertex, label
                            in labels(work / "labels").items()),
            *(bench.ask("evaluate", work / result, "--truth", truth)["nmi"]
              for result in ("warm", "fresh")),
            warm.seconds / cold.seconds]


def rows(bench: Bench, name: str, truth: Path, k: int) -> list[list[str]]:
    """For the edges in the file "all"."""
    work = bench.work
    subprocess.run(["awk", SPLIT, "all"], cwd=work, check=True)
    bench.weft("convert", work / "before", "-o", work / "old.weft", "--force")
    bench.weft("convert", work / "old.weft", work / "came", "--force",
               "--remove", work / "went", "-o", work / "new.weft")
    for text in ("all", "before"):
        (work / text).unlink()
    table = []
    for method in ("auto", "hope-snem"):
        runs = [second_night(bench, truth, k, "--method", method,
                             "--seed", seed) for seed in range(5)]
        table.append([name, f"`{method}`", *(f"{statistics.mean(column):.3f}"
                                             for column in zip(*runs))])
    return table


def run(bench: Bench) -> None:
    table = [["graph", "method", "keep their number", "`assign` agrees",
              "NMI, warm", "NMI, fresh", "time, warm / fresh"]]
    news, edges = bench.data / "ng20_5k", bench.work / "all"
    edges.write_bytes(gzip.decompress((news / "edges.tsv.gz").read_bytes()))
    table += rows(bench, news.name, news / "labels.tsv", 20)
    truth = bench.work / "mid.truth"
    bench.weft("generate", "mid", "-o", edges, "--truth", truth, "--force")
    print_table(table + rows(bench, "mid", truth, 8))
