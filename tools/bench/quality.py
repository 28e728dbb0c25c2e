"""Accuracy and time of every method on labelled graphs."""

import statistics
from pathlib import Path

from runner import Bench, print_table

DOCUMENT_GRAPHS = ["amazon_photo", "blogcatalog", "citeseer", "classic3",
                   "cora", "cstr", "flickr", "k1b", "ng20_5k",
                   "pubmed_sample", "tr41"]
METHODS = ["auto", "hope", "hope-fnem", "hope-snem", "pcv", "brim", "sre"]
PEER = "SpectralCoclustering"
SEEDS = 5


def count_classes(truth: Path) -> int:
    return len({line.split("\t")[1]
                for line in truth.read_text().splitlines()})


def score(bench: Bench, graph: Path) -> dict[str, tuple[float, ...]]:
    """Each method's mean accuracy, NMI and seconds on one graph."""
    edges, truth = graph / "edges.tsv.gz", graph / "labels.tsv"
    store, matrix, labels = (bench.work / name for name in
                             ("graph.weft", "graph.npz", "labels"))
    k = count_classes(truth)
    bench.weft("convert", edges, "-o", store, "--force")
    bench.peer("load", edges, matrix)

    def run(method: str, seed: int) -> tuple[float, float, float]:
        if method == PEER:
            cost = bench.peer("cocluster", matrix, k, labels, seed)
        else:
            cost = bench.weft("cluster", store, "-k", k, "--method", method,
                              "--seed", seed, output=labels)
        scores = bench.ask("evaluate", labels, "--truth", truth)
        return scores["accuracy"], scores["nmi"], cost.seconds

    return {method: tuple(map(statistics.mean, zip(*(
        run(method, seed) for seed in range(SEEDS)))))
        for method in [*METHODS, PEER]}


def labelled(bench: Bench) -> None:
    graphs = [bench.data / name for name in DOCUMENT_GRAPHS]
    for folder in graphs:
        if not (folder / "labels.tsv").exists():
            raise SystemExit(f"{folder} has no labels.tsv (see --data)")
    results = {graph.name: score(bench, graph) for graph in graphs}
    names = [*METHODS, PEER]
    rows = [["accuracy / NMI", *names]]
    for graph, result in results.items():
        rows.append([graph, *(f"{result[name][0]:.3f} / {result[name][1]:.3f}"
                              for name in names)])
    totals = [[sum(column) for column in
               zip(*(result[name] for result in results.values()))]
              for name in names]
    rows.append(["**mean**", *(f"{accuracy / len(graphs):.3f} / "
                               f"{nmi / len(graphs):.3f}"
                               for accuracy, nmi, _ in totals)])
    rows.append(["seconds for all", *(f"{total[2]:.1f}" for total in totals)])
    print_table(rows)
