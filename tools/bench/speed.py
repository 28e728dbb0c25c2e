"""Speed and memory on the synthetic benchmark graphs."""

import filecmp
import statistics
from typing import Sequence

from runner import Bench, Cost, answer, evict, median, print_table

# The number of classes, and the budget.
GRAPHS = {"mid": (8, "256M"), "wide": (18, "2G"), "many": (239, "2G")}
REPEATS = 5
# A job that takes longer than this runs once.
PATIENCE_SECONDS = 10


def cluster(bench: Bench, name: str, k: int, memory: str, *flags: object,
            cold: bool = False, labels: str = "labels") -> Cost:
    store = bench.work / f"{name}.weft"
    costs: list[Cost] = []
    while len(costs) < REPEATS:
        if cold:
            evict(store)
        else:
            bench.weft("verify", store)
        costs.append(bench.weft("cluster", store, "-k", k, "--memory", memory,
                                "--method", "hope-snem", *flags,
                                output=bench.work / labels))
        if costs[0].seconds > PATIENCE_SECONDS:
            break
    return median(costs)


def accuracy(bench: Bench, name: str, labels: str = "labels") -> str:
    score = bench.ask("evaluate", bench.work / labels,
                      "--truth", bench.work / f"{name}.truth")["accuracy"]
    return f"{score:.4f}"


def compare(bench: Bench, name: str) -> dict[str, str]:
    """One graph's column of the table."""
    k, memory = GRAPHS[name]
    text, store, truth, matrix = (bench.work / f"{name}.{suffix}" for suffix
                                  in ("tsv", "weft", "truth", "npz"))
    bench.weft("generate", name, "-o", text, "--truth", truth, "--force")
    convert = bench.weft("convert", text, "-o", store, "--force",
                         "--memory", memory)
    pandas = bench.peer("load", text, matrix)
    text.unlink()
    info = bench.ask("info", store)
    scipy = bench.peer("hope", matrix, k, bench.work / "labels")
    scipy_accuracy = accuracy(bench, name)
    matrix.unlink()
    warm = cluster(bench, name, k, memory)
    cold = cluster(bench, name, k, memory, cold=True)
    return {
        "left × right": f"{info['left']:,} × {info['right']:,}",
        "edges, k": f"{info['edges']:,}, {k}",
        "`--memory`": memory,
        "store, bytes an edge": f"{info['bytes_per_edge']:.2f}",
        "pandas to CSR": str(pandas),
        "`weft convert`": str(convert),
        "convert, times faster": f"{pandas.seconds / convert.seconds:.1f}",
        "SciPy HOPE+": str(scipy),
        "`hope-snem`, warm cache": str(warm),
        "`hope-snem`, cold cache": str(cold),
        "**cluster, times faster**":
            f"**{scipy.seconds / warm.seconds:.1f}**",
        "accuracy, SciPy": scipy_accuracy,
        "accuracy, weft": accuracy(bench, name),
    }


def beside_scipy(bench: Bench, names: Sequence[str]) -> None:
    columns = [compare(bench, name) for name in names]
    print_table([["", *names]] + [[row, *(column[row] for column in columns)]
                                  for row in columns[0]])


def ensure_store(bench: Bench, name: str) -> None:
    store = bench.work / f"{name}.weft"
    if not store.exists():
        generate = bench.command("generate", name, "--force",
                                 "--truth", bench.work / f"{name}.truth")
        cost = bench.convert_from(generate, store, "2G")
        print(f"Converting `{name}` from a pipe, with the generator on the "
              f"same cores: {cost}.\n", flush=True)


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
    """Too large for the baseline, so its yardstick is mid."""
    edges = {}
    for name in ("mid", "mag"):
        ensure_store(bench, name)
        info = bench.ask("info", bench.work / f"{name}.weft")
        edges[name] = info["edges"]
    print(f"`mag` has {edges['mag']:,} edges, in "
          f"{info['bytes_per_edge']:.2f} bytes each.\n")

    before = cluster(bench, "mid", *GRAPHS["mid"])
    warm = cluster(bench, "mag", 8, "2G", labels="first")
    after = cluster(bench, "mid", *GRAPHS["mid"])
    mid = statistics.mean([before.seconds, after.seconds])
    slowdown = warm.seconds / edges["mag"] / (mid / edges["mid"])
    rows = [["`hope-snem` on `mag`", "cost", "time", "labels"],
            ["2G, warm cache", str(warm),
             f"{slowdown:.2f} × `mid`'s for each edge", ""]]
    for text, flags in (("2G, no checkpoints", ["2G", "--no-checkpoints"]),
                        ("2G, cold cache", ["2G"]),
                        ("768M, warm cache", ["768M"])):
        cost = cluster(bench, "mag", 8, *flags, cold="cold" in text)
        same = filecmp.cmp(bench.work / "first", bench.work / "labels", False)
        rows.append([text, str(cost),
                     f"{cost.seconds / warm.seconds:.2f} × the first",
                     "identical" if same else "DIFFERENT"])
    rows[1][3] = "accuracy " + accuracy(bench, "mag")
    cost = cluster(bench, "mag", 8, "2G", "--power-iterations", 15)
    rows.append(["2G, 15 power iterations", str(cost), "",
                 "accuracy " + accuracy(bench, "mag")])
    print_table(rows)
