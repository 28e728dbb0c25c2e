"""`auto` beside its peers on large real graphs, and on a derived billion."""

import gzip
import statistics
import sys
from collections import defaultdict
from pathlib import Path

from quality import count_classes
from runner import Bench, Cost, measure, median, print_table

KERNEL_SCRIPT = Path(__file__).with_name("kernel.py")
KERNEL_SOURCE = "/usr/src/linux-source-6.1.tar.xz"
PEERS = {"hope": "SciPy HOPE+", "regularised": "regularised spectral",
         "lsa": "TF-IDF, LSA and k-means"}
AUTO = "`auto`"
SEEDS = 3

# A cost and an NMI.
Run = tuple[Cost, float]


def ensure_graph(bench: Bench, name: str) -> bool:
    """Leaves NAME.weft and NAME.truth, unless --data lacks the graph."""
    store, truth = (bench.work / f"{name}.{end}" for end in ("weft", "truth"))
    folder = bench.data / name
    if store.exists():
        return True
    if name == "kernel":
        bench.convert_from([sys.executable, str(KERNEL_SCRIPT), "passages",
                            KERNEL_SOURCE, str(truth)], store, "2G")
    elif folder.exists():
        if (folder / "labels.tsv.gz").exists():
            truth.write_bytes(gzip.decompress(
                (folder / "labels.tsv.gz").read_bytes()))
        store.symlink_to((folder / "graph.weft").resolve())
    else:
        print(f"{folder} is missing (see --data), and is left out.",
              file=sys.stderr)
    return store.exists()


def ensure_matrix(bench: Bench, name: str) -> Path:
    text, matrix = (bench.work / f"{name}.{end}" for end in ("tsv", "npz"))
    if not matrix.exists():
        bench.weft("export", bench.work / f"{name}.weft", output=text)
        measure(["sed", "-i", "1d", text])
        bench.peer("load", text, matrix)
        text.unlink()
    return matrix


def nmi(bench: Bench, name: str, labels: Path) -> float:
    return float(bench.ask("evaluate", labels, "--truth",
                           bench.work / f"{name}.truth")["nmi"])


def run_auto(bench: Bench, name: str, k: int, memory: str,
             seed: int) -> tuple[Run, int]:
    """With its passes over the graph."""
    cost, summary = bench.result(bench.work / f"{name}.weft", "result", "-k",
                                 k, "--memory", memory, "--seed", seed)
    return (cost, nmi(bench, name, bench.work / "result")), summary["passes"]


def mean_seconds(runs: list[Run]) -> float:
    return statistics.geometric_mean(cost.seconds for cost, _ in runs)


def describe(runs: list[Run]) -> str:
    cost = median([cost for cost, _ in runs])
    cost.seconds = mean_seconds(runs)
    return f"{cost}; {statistics.mean(score for _, score in runs):.3f}"


def beside_peers(bench: Bench) -> None:
    """Each peer runs once, after a run of `auto` with another seed."""
    names = [name for name in ("kernel", "mtg_decks")
             if ensure_graph(bench, name)]
    labels = bench.work / "labels"
    runs: dict[tuple[str, str], list[Run]] = defaultdict(list)
    passes: dict[str, int] = defaultdict(int)
    for name in names:
        matrix = ensure_matrix(bench, name)
        k = count_classes(bench.work / f"{name}.truth")
        for seed, peer in enumerate(PEERS):
            run, taken = run_auto(bench, name, k, "256M", seed)
            runs[AUTO, name].append(run)
            passes[name] = max(passes[name], taken)
            cost = bench.peer(peer, matrix, k, labels)
            runs[peer, name].append((cost, nmi(bench, name, labels)))

    def row(method: str) -> list[str]:
        ratio = statistics.geometric_mean(
            mean_seconds(runs[method, name]) / mean_seconds(runs[AUTO, name])
            for name in names)
        return [PEERS.get(method, method),
                *(describe(runs[method, name]) for name in names),
                f"{ratio:.1f}"]

    print_table([["cost; NMI", *names, "relative time"],
                 *map(row, [AUTO, *PEERS]),
                 ["`auto`'s passes", *(passes[name] for name in names), ""]])


def many_clusters(bench: Bench) -> None:
    name = "reddit_posts"
    if ensure_graph(bench, name):
        k = count_classes(bench.work / f"{name}.truth")
        runs = [run_auto(bench, name, k, "1G", seed)[0]
                for seed in range(SEEDS)]
        print_table([["in 1G", "cost; NMI"],
                     [f"{name}, k = {k:,}", describe(runs)]])


def ensure_billion(bench: Bench) -> None:
    ensure_graph(bench, "kernel")
    store = bench.work / "billion.weft"
    if not store.exists():
        bench.convert_from(
            [sys.executable, str(KERNEL_SCRIPT), "copies",
             str(ensure_matrix(bench, "kernel")),
             str(bench.work / "kernel.truth"), str(10**9),
             str(bench.work / "billion.truth")], store, "2G")


def billion(bench: Bench) -> None:
    ensure_billion(bench)
    truth = bench.work / "kernel.truth"
    rows = [["in 256M", "left × right", "edges", "cost; NMI", "ns an edge"]]
    for name, seeds in (("kernel", SEEDS), ("billion", 1)):
        info = bench.ask("info", bench.work / f"{name}.weft")
        runs = [run_auto(bench, name, count_classes(truth), "256M", seed)[0]
                for seed in range(seeds)]
        rows.append([name, f"{info['left']:,} × {info['right']:,}",
                     f"{info['edges']:,}", describe(runs),
                     f"{mean_seconds(runs) / info['edges'] * 1e9:.0f}"])
    print_table(rows)
