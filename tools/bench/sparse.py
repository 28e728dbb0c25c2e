"""`auto` on sparse graphs."""

import statistics
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse
from quality import count_classes
from runner import Bench, print_table
from scipy.sparse.csgraph import connected_components

GRAPHS = ["walmart_trips", "dblp_coauthors", "aminer_references",
          "cora_coauthors", "dblp_venues"]
RUNS: dict[str, list[str]] = {
    "`auto`": [],
    "`--route spectral`": ["--route", "spectral"],
    "`hope-snem`": ["--method", "hope-snem"],
    "`hope-snem`, 5 iterations": ["--method", "hope-snem",
                                  "--power-iterations", "5"]}
SEEDS = 3


def keep_largest_component(edges: Path, classes: Path, kept: Path) -> None:
    """Copies the classes of the left vertices of the largest component."""
    table, truth = (pd.read_csv(path, sep="\t", header=None, usecols=[0, 1],
                                dtype=str, keep_default_na=False)
                    for path in (edges, classes))
    (left, ids), (right, others) = (pd.factorize(table[c]) for c in (0, 1))
    size = len(ids) + len(others)
    _, parts = connected_components(scipy.sparse.coo_matrix(
        (np.ones(len(left)), (left, right + len(ids))), shape=(size, size)))
    members = ids[parts[:len(ids)] == np.bincount(parts).argmax()]
    truth[truth[0].isin(members)].to_csv(kept, sep="\t", header=False,
                                         index=False)


def mean_nmi(bench: Bench, edges: Path, classes: Path,
             runs: list[list[str]]) -> list[float]:
    store, truth, labels = (bench.work / name for name in
                            ("graph.weft", "largest.truth", "labels"))
    bench.weft("convert", edges, "-o", store, "--force")
    keep_largest_component(edges, classes, truth)

    def nmi(flags: list[str], seed: int) -> float:
        bench.weft("cluster", store, "-k", count_classes(truth), "--seed",
                   seed, *flags, output=labels)
        return float(bench.ask("evaluate", labels, "--truth", truth)["nmi"])

    return [statistics.mean(nmi(flags, seed) for seed in range(SEEDS))
            for flags in runs]


def labelled(bench: Bench) -> None:
    scores = {name: mean_nmi(bench, bench.data / name / "edges.tsv.gz",
                             bench.data / name / "labels.tsv",
                             list(RUNS.values())) for name in GRAPHS}
    scores["**mean**"] = [statistics.mean(column)
                          for column in zip(*scores.values())]
    edges, classes = bench.work / "tail.tsv", bench.work / "tail.truth"
    bench.weft("generate", "tail", "-o", edges, "--truth", classes, "--force")
    scores["`tail`"] = mean_nmi(bench, edges, classes, [RUNS["`auto`"]])
    print_table([["NMI", *RUNS]] + [
        [name, *(f"{x:.3f}" for x in row), *[""] * (len(RUNS) - len(row))]
        for name, row in scores.items()])
