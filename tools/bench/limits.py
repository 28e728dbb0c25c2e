"""Graphs at the edges of what weft claims to handle."""

import shutil
from typing import Sequence

from runner import Bench, print_table

# 25M pairs and 25M links between them, with ids in the shape of UUIDs.
MANY_IDS = """
function id(n) {
  return sprintf("%08x-0000-4000-8000-%012d", n * 7919 % 2^31, n) }
BEGIN { for (i = 0; i < 25e6; i++)
  print id(i) "\\t" id(25e6 + i) "\\n" id(i) "\\t" id(25e6 + int(i / 2)) }
"""
# One right vertex is joined to all 10M left ones, which fall into two classes.
HUB = """
BEGIN { for (i = 0; i < 1e7; i++)
  print i "\\thub\\t0.1\\n" i "\\t" i % 2 "-" int(i / 2) % 50 "\\t1\\n" \\
        i "\\t" i % 2 "-" 50 + int(i / 2) % 49 "\\t1" }
"""


def row(bench: Bench, text: str, producer: Sequence[str], memory: str,
        k: int, *flags: object) -> list[str]:
    store = bench.work / "limit.weft"
    convert = bench.convert_from(producer, store, memory)
    info = bench.ask("info", store)
    cluster = bench.weft("cluster", store, "-k", k, "--method", "hope-snem",
                         "--memory", memory, *flags)
    shutil.rmtree(store)
    return [text, f"{info['left']:,} × {info['right']:,}",
            f"{info['edges']:,}", memory,
            *(f"{cost.peak_mib:,.0f} MiB" for cost in (convert, cluster))]


def run(bench: Bench) -> None:
    complete = bench.command("generate", "bicliques", "-k", 1,
                             "--left", 65600, "--right", 65500)
    print_table([
        ["graph", "left × right", "edges", "`--memory`", "peak, convert",
         "peak, cluster"],
        # This graph is a tree, on which the SVD would take all its iterations.
        row(bench, "36-character ids", ["awk", MANY_IDS], "512M", 2,
            "--power-iterations", 1),
        row(bench, "a hub of 10M neighbours", ["awk", HUB], "128M", 2),
        row(bench, "complete, past 2³² edges", complete, "2G", 2),
    ])
