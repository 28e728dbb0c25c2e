"""Speed and memory on the synthetic benchmark graphs."""

import filecmp
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable

from runner import Bench, Cost, answer, evict, median, print_table

# The number of classes, and the budget.
GRAPHS = {"mid": (8, "256M"), "wide": (18, "2G"), "many": (239, "2G")}
SNEM = ("--method", "hope-snem")
# All the products and dimensions of the baseline.
EQUAL_WORK = (*SNEM, "--power-iterations", 5)
REPEATS = 5
# A job that takes longer than this runs once.
PATIENCE_SECONDS = 10
# After a baseline that takes longer, the one in float32 is left out.
PEER_PATIENCE_SECONDS = 300


def repeat(run: Callable[[], Cost]) -> Cost:
    costs = [run()]
    while len(costs) < REPEATS and costs[0].seconds <= PATIENCE_SECONDS:
        costs.append(run())
    return median(costs)


def cluster(bench: Bench, name: str, k: int, memory: str, *flags: object,
            cold: bool = False) -> Cost:
    """Writes a whole result to the folder "result"."""
    store = bench.work / f"{name}.weft"

    def run() -> Cost:
        if cold:
            evict(store)
        return bench.result(store, "result", "-k", k, "--memory", memory,
                            *flags)[0]

    bench.weft("verify", store)
    return repeat(run)


def accuracy(bench: Bench, name: str, labels: str = "result") -> str:
    score = bench.ask("evaluate", bench.work / labels,
                      "--truth", bench.work / f"{name}.truth")["accuracy"]
    return f"{score:.4f}"


def update(bench: Bench, text: Path, store: Path, memory: str) -> Cost:
    """Adds the last hundredth of the text to a store of the rest."""
    added, base, updated = (bench.work / name for name in
                            ("added.tsv", "base.weft", "updated.weft"))
    lines = bench.ask("info", store)["edges"] // 100
    with open(added, "wb") as file:
        subprocess.run(["tail", f"-n{lines}", text], stdout=file, check=True)
    bench.convert_from(["head", f"-n-{lines}", str(text)], base, memory)
    cost = repeat(lambda: bench.weft("convert", base, added, "-o", updated,
                                     "--force", "--memory", memory))
    subprocess.run(["diff", "--recursive", store, updated], check=True)
    return cost


def compare(bench: Bench, name: str) -> dict[str, str]:
    """The table's rows, by their titles."""
    k, memory = GRAPHS[name]
    text, store, truth, matrix = (bench.work / f"{name}.{suffix}" for suffix
                                  in ("tsv", "weft", "truth", "npz"))
    bench.weft("generate", name, "-o", text, "--truth", truth, "--force")
    convert = repeat(lambda: bench.weft("convert", text, "-o", store,
                                        "--force", "--memory", memory))
    added = update(bench, text, store, memory)
    pandas = bench.peer("load", text, matrix)
    text.unlink()
    info = bench.ask("info", store)
    column = {
        "left × right": f"{info['left']:,} × {info['right']:,}",
        "edges, k": f"{info['edges']:,}, {k}",
        "`--memory`": memory,
        "store, bytes an edge": f"{info['bytes_per_edge']:.2f}",
        "pandas to CSR": str(pandas),
        "`weft convert`":
            f"{convert}; **{pandas.seconds / convert.seconds:.1f}×**",
        "adding 1% of the edges":
            f"{added}; {added.seconds / convert.seconds:.2f} of that",
    }

    scipy = bench.peer("hope", matrix, k, bench.work / "labels")
    column["SciPy HOPE+"] = f"{scipy}; {accuracy(bench, name, 'labels')}"

    def beside(cost: Cost, labels: str = "result") -> str:
        return (f"{cost}; {accuracy(bench, name, labels)}; "
                f"**{scipy.seconds / cost.seconds:.1f}×**")

    column["the same in float32"] = (
        "" if scipy.seconds > PEER_PATIENCE_SECONDS else
        beside(bench.peer("hope32", matrix, k, bench.work / "labels"),
               "labels"))
    matrix.unlink()
    column["`auto`"] = beside(cluster(bench, name, k, memory))
    column["`auto`, cold cache"] = beside(
        cluster(bench, name, k, memory, cold=True))
    column["`hope-snem`"] = beside(cluster(bench, name, k, memory, *SNEM))
    column["`hope-snem`, equal work"] = beside(
        cluster(bench, name, k, memory, *EQUAL_WORK))
    return column


def beside_scipy(bench: Bench, name: str) -> None:
    print_table([("", name), *compare(bench, name).items()])


def ensure_store(bench: Bench, name: str) -> None:
    store = bench.work / f"{name}.weft"
    if not store.exists():
        generate = bench.command("generate", name, "--force",
                                 "--truth", bench.work / f"{name}.truth")
        cost = bench.convert_from(generate, store, "2G")
        print(f"Converting `{name}` from a pipe, with the generator on the "
              f"same cores: {cost}.", file=sys.stderr)


def one_pass(bench: Bench) -> None:
    ensure_store(bench, "mid")
    store = bench.work / "mid.weft"
    edges = bench.ask("info", store)["edges"]
    seconds = answer(bench.build / "pass_bench", store, 11)
    names = {"bare_1": "bare loop in memory, one thread",
             "weft_1": "weft from the store, one thread",
             "weft_2": "weft from the store, two threads",
             "graphblas_2": "SuiteSparse:GraphBLAS in memory, two threads"}
    print_table([["one pass on `mid`", "ns an edge", "against the bare loop"]]
                + [[text, f"{seconds[key] / edges * 1e9:.1f}",
                    f"{seconds[key] / seconds['bare_1']:.2f}"]
                   for key, text in names.items()])


def mag(bench: Bench) -> None:
    """Too large for the baseline, so its first run is the yardstick."""
    ensure_store(bench, "mag")
    info = bench.ask("info", bench.work / "mag.weft")
    print(f"`mag` has {info['edges']:,} edges, in "
          f"{info['bytes_per_edge']:.2f} bytes each.\n")

    labels, kept = bench.work / "result" / "left.tsv", bench.work / "labels"
    first = cluster(bench, "mag", 8, "2G")
    shutil.copy(labels, kept)
    rows = [["`auto` on `mag`", "cost", "relative time", "labels"],
            ["2G", str(first), "1.00", "accuracy " + accuracy(bench, "mag")]]
    for text, flags in (("2G, no checkpoints", ["2G", "--no-checkpoints"]),
                        ("2G, cold cache", ["2G"]),
                        ("256M", ["256M"])):
        cost = cluster(bench, "mag", 8, *flags, cold="cold" in text)
        same = filecmp.cmp(kept, labels, shallow=False)
        rows.append([text, str(cost), f"{cost.seconds / first.seconds:.2f}",
                     "identical" if same else "DIFFERENT"])
    print_table(rows)
