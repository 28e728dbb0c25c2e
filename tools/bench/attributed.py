"""The ABC methods, on real graphs and on planted ones with links."""

import os
from pathlib import Path
from typing import Sequence

import speed
from runner import Bench, print_table

METHODS = ["abc-bua", "abc-gma", "abc-tda"]
HEADER = ["graph", "method", "cost", "co-clusters", "EBMD", "labelled", "NMI"]
REAL = {"gowalla": ("geo", "right_coordinates.tsv", 0.3),
        "lastfm2k": ("jaccard", "right_tags.tsv", 0.5)}


def row(bench: Bench, name: str, method: str,
        flags: Sequence[object]) -> list[object]:
    """The share and the NMI are those of the labelled left vertices."""
    cost, summary = bench.result(bench.work / f"{name}.weft", "result",
                                 "--method", method, *flags)
    ebmd = f"{summary['ebmd']:.3g}" if "ebmd" in summary else ""
    share = sum(summary["cluster_sizes"]["left"]) / summary["graph"]["left"]
    truth, labels = bench.work / f"{name}.truth", bench.work / "labels"
    nmi = ""
    if name not in REAL and share > 0:
        with open(bench.work / "result" / "left.tsv") as lines, \
                open(labels, "w") as kept:
            kept.writelines(x for x in lines if not x.endswith("\t-1\n"))
        nmi = f"{bench.ask('evaluate', labels, '--truth', truth)['nmi']:.3f}"
    return [name, f"`{method}`", cost, summary["k"], ebmd, f"{share:.1%}", nmi]


def linked(left: Path, kind: str, right: Path) -> list[object]:
    return ["--mu", 3, "--left-similarity", "links", "--left-attributes", left,
            "--right-similarity", kind, "--right-attributes", right]


def real(bench: Bench) -> None:
    rows: list[Sequence[object]] = [HEADER]
    for name, (kind, table, epsilon) in REAL.items():
        folder = bench.data / name
        bench.weft("convert", folder / "edges.tsv.gz", "--force",
                   "-o", bench.work / f"{name}.weft")
        flags = [*linked(folder / "left_links.tsv", kind, folder / table),
                 "--right-epsilon", epsilon]
        rows += [row(bench, name, method, flags) for method in METHODS]
    print_table(rows)


def generated(bench: Bench, name: str, *shape: object) -> None:
    left, right = bench.work / "left.links", bench.work / "right.links"
    bench.convert_from(bench.command(
        "generate", name, *shape, "--left-links", left, "--right-links", right,
        "--truth", bench.work / f"{name}.truth", "--force"),
        bench.work / f"{name}.weft", "2G")
    flags = [*linked(left, "links", right), "--memory", "2G"]
    print_table([HEADER,
                 *(row(bench, name, each, flags) for each in METHODS[1:])])


def planted(bench: Bench) -> None:
    generated(bench, "lfr")
    generated(bench, "planted", "--left", 10**6, "--right", 10**6, "-k", 50,
              "--edges", 32 * 10**6)


def mag(bench: Bench) -> None:
    speed.ensure_store(bench, "mag")
    left, right = bench.work / "left.links", bench.work / "right.links"
    # The links do not depend on the edges, so few of those are made.
    bench.weft("generate", "mag", "--edges", 11 * 10**6, "-o", os.devnull,
               "--left-links", left, "--right-links", right, "--force")
    flags = [*linked(left, "links", right), "--memory", "4G"]
    print_table([HEADER,
                 *(row(bench, "mag", each, flags) for each in METHODS[1:])])
