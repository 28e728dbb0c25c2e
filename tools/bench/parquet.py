"""The Python package on Parquet, beside the same edges as text."""

from pathlib import Path

from runner import Bench, Cost, answer, median, print_table

CALL = Path(__file__).with_name("python_call.py")
REPEATS = 3


def run(bench: Bench) -> None:
    text, parquet, store = (bench.work / f"mid.{suffix}"
                            for suffix in ("tsv", "parquet", "weft"))

    def call(*arguments: object) -> Cost:
        return Cost(*answer("env", f"PYTHONPATH={bench.build / 'python'}",
                            bench.build / "venv/bin/python", "-B", CALL,
                            *arguments))

    bench.weft("generate", "mid", "-o", text, "--force",
               "--truth", bench.work / "mid.truth")
    call("rewrite", text, parquet)
    rounds = [[call("convert", text, store), call("convert", parquet, store),
               call("cluster", parquet)] for _ in range(REPEATS)]
    costs = [median(runs) for runs in zip(*rounds)]
    names = ["`convert` from text", "`convert` from Parquet",
             "`cluster` from Parquet, k = 8"]
    print_table([['`mid`, `memory="256M"`', "time, and memory added",
                  "against the first"]]
                + [[name, cost, f"{cost.seconds / costs[0].seconds:.2f}"]
                   for name, cost in zip(names, costs)])
    text.unlink()
    parquet.unlink()
