"""Jobs on a machine that has no page cache to spare."""

import contextlib
import json
import os
import subprocess
import time
from pathlib import Path
from typing import Sequence

import large
import speed
from runner import Bench, drop_from_cache, print_table

EVICTION_SECONDS = 0.25
# A graph, a budget and flags. The last two budgets are about the least.
JOBS = [("kernel", "256M", ""), ("kernel", "256M", "-k 12"),
        ("kernel", "256M", "-k 12 --method hope-snem"), ("tail10", "512M", ""),
        ("tail", "62M", ""), ("tail10", "384M", "")]


def run_evicting(command: Sequence[str], store: Path) -> tuple[float, float]:
    """Keeps dropping the store and the job's open files from the page cache.

    Returns the seconds, and the bytes that the kernel saw it move: by calls
    or from the disk, whichever is more.
    """
    os.sync()
    start = time.perf_counter()
    with subprocess.Popen(command) as job:
        process = Path(f"/proc/{job.pid}")
        evicted = -EVICTION_SECONDS
        # A job that has ended keeps its counts until it is waited for.
        while not os.waitid(os.P_PID, job.pid,
                            os.WEXITED | os.WNOHANG | os.WNOWAIT):
            if time.perf_counter() > evicted + EVICTION_SECONDS:
                with contextlib.suppress(OSError):  # A file may have closed.
                    for path in (*store.glob("*"), *process.glob("fd/*")):
                        if path.is_file():
                            drop_from_cache(path)
                evicted = time.perf_counter()
            time.sleep(0.01)
        seconds = time.perf_counter() - start
        counts = {name: int(count) for name, count in (
            line.split(": ")
            for line in (process / "io").read_text().splitlines())}
    if job.returncode != 0:
        raise subprocess.CalledProcessError(job.returncode, command)
    return seconds, (max(counts["rchar"], counts["read_bytes"])
                     + max(counts["wchar"], counts["write_bytes"]))


def cluster_row(bench: Bench, name: str, memory: str,
                flags: str) -> list[str]:
    store, result = bench.work / f"{name}.weft", bench.work / "result"
    arguments = ["--memory", memory, *flags.split()]
    seconds, moved = run_evicting(bench.command(
        "cluster", store, "-o", result, "--force", *arguments), store)
    summary = json.loads((result / "summary.json").read_text())
    cached, _ = bench.result(store, "result", *arguments)
    return [f"{name} `{' '.join(arguments)}`",
            f"{moved / summary['graph']['edges']:.0f}", f"{seconds:.1f} s",
            f"{cached.seconds:.1f} s", f"{cached.peak_mib:,.0f} MiB",
            f"{summary['modularity']:.4f}"]


def conversion_row(bench: Bench) -> list[str]:
    text, store = bench.work / "tail10.tsv", bench.work / "tail10.weft"
    if not text.exists():
        bench.weft("generate", "tail10", "-o", text)
    arguments = ("convert", text, "-o", store, "--force", "--memory", "256M")
    seconds, moved = run_evicting(bench.command(*arguments), store)
    cached = bench.weft(*arguments)
    moved -= text.stat().st_size
    return ["converting tail10 in 256M, the text aside",
            f"{moved / bench.ask('info', store)['edges']:.0f}",
            f"{seconds:.1f} s", f"{cached.seconds:.1f} s",
            f"{cached.peak_mib:,.0f} MiB", ""]


HEADER = ["job", "bytes an edge", "with no cache", "with the cache", "peak",
          "modularity"]


def run(bench: Bench) -> None:
    large.ensure_graph(bench, "kernel")
    speed.ensure_store(bench, "tail")
    conversion = conversion_row(bench)
    print_table([HEADER, *(cluster_row(bench, *job) for job in JOBS),
                 conversion])


def billion(bench: Bench) -> None:
    large.ensure_billion(bench)
    print_table([HEADER, cluster_row(bench, "billion", "1G", "")])
