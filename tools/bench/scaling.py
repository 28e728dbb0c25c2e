"""What more cores give: measured on this machine's, and modelled for more."""

import os
import shutil
from collections import defaultdict
from pathlib import Path

from large import ensure_graph
from runner import Bench, answer, print_table
from speed import ensure_store

MEGABYTES = 2048
MODELLED_CORES = (16, 64)
# The rounds of timed runs, for each graph.
ROUNDS = {"kernel": 5, "tail10": 2}
JOBS = {"`convert`": ["convert"], "`-k 12`": ["auto", "12"],
        "no k": ["auto", "0"]}
# Phases with a smaller share of the work are added up as one.
LEAST_SHARE = 0.08

# For each phase, its seconds, work, span and least_time.
Run = dict[str, dict[str, float]]


def total(run: Run, figure: str) -> float:
    return sum(phase[figure] for phase in run.values())


def run_job(bench: Bench, source: Path, job: list[str], threads: int) -> Run:
    output = bench.work / "scaling"
    shutil.rmtree(output, ignore_errors=True)
    os.sync()
    # As a batch job, a task is seldom interrupted by the other threads.
    run: Run = answer("chrt", "--batch", 0, bench.build / "scaling_bench",
                      threads, MEGABYTES, bench.work, source, output, *job)
    return run


def bound(run: Run, cores: int) -> str:
    """By the work and span of each phase, and of each parallel step."""
    work = total(run, "work")
    by_phase = sum(max(phase["work"] / cores, phase["span"])
                   for phase in run.values())
    return f"{work / by_phase:.1f} ({work / total(run, 'least_time'):.1f})"


def phases(run: Run) -> str:
    sums: dict[str, list[float]] = defaultdict(lambda: [0, 0])
    for name, phase in sorted(run.items(), key=lambda item: -item[1]["work"]):
        is_small = phase["work"] < LEAST_SHARE * total(run, "work")
        pair = sums["the rest" if is_small else name]
        pair[0] += phase["work"]
        pair[1] += phase["span"]
    return "; ".join(f"{name} {work:.3g}, {span:.2g}"
                     for name, (work, span) in sums.items())


def run(bench: Bench) -> None:
    cores = len(os.sched_getaffinity(0))
    speed_ups: list[list[object]] = [
        ["in 2G", "one thread", f"{cores} threads, measured",
         *(f"{count} cores, model" for count in MODELLED_CORES)]]
    chains = [["with 16 threads", "seconds of work, and of span"]]

    def add(title: str, source: Path, job: list[str], rounds: int) -> Run:
        timed = [[total(run_job(bench, source, job, threads), "seconds")
                  for threads in (1, cores)] for _ in range(rounds)]
        one, all_cores = (min(times) for times in zip(*timed))
        models = [run_job(bench, source, job, count)
                  for count in MODELLED_CORES]
        speed_ups.append([title, f"{one:.3g} s", f"{one / all_cores:.2f}",
                          *map(bound, models, MODELLED_CORES)])
        return models[0]

    ensure_graph(bench, "kernel")
    ensure_store(bench, "tail10")
    for name, rounds in ROUNDS.items():
        store, text = (bench.work / f"{name}.{end}" for end in ("weft", "tsv"))
        if name == "kernel":
            bench.weft("export", store, output=text)
        else:
            bench.weft("generate", name, output=text)
        for title, job in JOBS.items():
            title = f"{name}, {title}"
            source = text if job == ["convert"] else store
            chains.append([title, phases(add(title, source, job, rounds))])
        text.unlink()
    if ensure_graph(bench, "codeforces"):
        add("codeforces, 20 passes of an SVD", bench.work / "codeforces.weft",
            ["passes"], ROUNDS["kernel"])
    print_table(speed_ups)
    print_table(chains)
