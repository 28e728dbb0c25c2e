"""Thirty nights of --previous on a drifting graph, beside fresh runs."""

import gzip
import random
import statistics
from typing import Callable

from nightly import labels
from runner import Bench, print_table

NIGHTS = 30
SEEDS = 3

# For each line of edges, the first night that has it and the first that
# no longer does.
Spans = list[tuple[float, float]]
Drift = Callable[[list[str], dict[str, str], random.Random], Spans]


def growth(lines: list[str], _: dict[str, str], rng: random.Random) -> Spans:
    """From a tenth of the edges to all."""
    return [((rng.random() - 0.1) / 0.9 * NIGHTS, NIGHTS + 1) for _ in lines]


def turnover(lines: list[str], truth: dict[str, str],
             rng: random.Random) -> Spans:
    """The vertices of two classes go, and those of two others come."""
    chosen = rng.sample(sorted(set(truth.values())), 4)
    spans = {}
    for vertex, name in truth.items():
        night = rng.random() * NIGHTS
        if name in chosen:
            spans[vertex] = ((0.0, night) if name in chosen[:2]
                             else (night, NIGHTS + 1.0))
    return [spans.get(line.split("\t", 1)[0], (0, NIGHTS + 1))
            for line in lines]


def nights(bench: Bench, name: str, drift: Drift, k: int,
           seed: int) -> list[float]:
    """The last night's scores, warm and fresh, and what the nights moved."""
    graph, edges = bench.data / name, bench.work / "tonight.tsv"
    truth = graph / "labels.tsv"
    text = b"".join(gzip.decompress(part.read_bytes())
                    for part in sorted(graph.glob("edges*.gz")))
    lines = text.decode().splitlines(keepends=True)
    spans = drift(lines, labels(truth) if k else {}, random.Random(seed))
    flags = ["--seed", seed, *(["-k", k] if k else [])]
    changes = []
    for night in range(NIGHTS + 1):
        edges.write_text("".join(line for line, (first, last)
                                 in zip(lines, spans)
                                 if first <= night < last))
        previous = ["--previous", bench.work / "warm"] if night else []
        _, warm = bench.result(edges, "warm", *flags, *previous)
        changes += [warm["previous"]] if night else []
    _, fresh = bench.result(edges, "fresh", *flags)
    scores = [bench.ask("evaluate", bench.work / result, "--truth",
                        truth)["nmi"] if k else summary["modularity"]
              for result, summary in (("warm", warm), ("fresh", fresh))]
    return [*scores, scores[0] - scores[1],
            statistics.median(night["moved"] / (night["moved"] + night["kept"])
                              for night in changes),
            sum(not night["warm_start"] for night in changes)]


def run(bench: Bench) -> None:
    table = [["graph", "drift", "score", "warm", "fresh", "worst gap",
              "moved in the median night", "fresh starts"]]
    for name, drift, k in (("flickr", turnover, 7), ("flickr", growth, 9),
                           ("ng20_5k", turnover, 18), ("ng20_5k", growth, 20),
                           ("actor_movie", growth, 0)):
        warm, fresh, gaps, moved, restarts = zip(*(
            nights(bench, name, drift, k, seed) for seed in range(SEEDS)))
        table.append([name, drift.__name__, "NMI" if k else "modularity",
                      *(f"{figure:.3f}" for figure in (
                          statistics.mean(warm), statistics.mean(fresh),
                          min(gaps), statistics.mean(moved))),
                      f"{statistics.mean(restarts):.1f}"])
    print_table(table)
