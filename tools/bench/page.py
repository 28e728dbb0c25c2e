"""Rewrites the tables of docs/performance.md."""

import os
import re
import subprocess
from pathlib import Path

from runner import Bench

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "performance.md"


def output(*command: object) -> str:
    return subprocess.run([*map(str, command)], cwd=ROOT, text=True,
                          capture_output=True).stdout.strip()


def commit() -> str:
    name = output("git", "rev-parse", "--short", "HEAD") or "no commit"
    changed = output("git", "status", "--porcelain", "--", ".", ":!docs")
    return f"{name} with changes" if changed else name


def machine(bench: Bench) -> str:
    model = re.search("Model name: *(.*)", output("env", "LC_ALL=C", "lscpu"))
    vectors = output(bench.build / "weft", "--version").split()[-1]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (f"{len(os.sched_getaffinity(0))} cores of "
            f"{model[1] if model else 'a processor'} {vectors} "
            f"with {memory / 2**30:.0f} GiB")


def publish(bench: Bench, suite: str, tables: str) -> None:
    """Replaces what stands between the suite's two marks, if it has any."""
    begin, end = f"<!-- {suite} -->\n", f"<!-- /{suite} -->\n"
    before, found, rest = PAGE.read_text().partition(begin)
    if not found or not tables:
        return
    caption = (f"*`tools/benchmark {suite}` at {commit()}, on "
               f"{machine(bench)}.*\n")
    PAGE.write_text(before + begin + tables + caption + rest[rest.index(end):])
