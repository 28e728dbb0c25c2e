"""leiden beside other Leiden implementations, and at scale."""

import json
import statistics
import subprocess
import sys
from pathlib import Path

import large
import speed
from runner import Bench, Cost, measure, median, print_table

GRAPHS = ["cora_coauthors", "dblp_venues", "aminer_references",
          "dblp_coauthors", "steam", "youtube_groups", "ask_ubuntu",
          "walmart_trips", "actor_movie"]
DENSE_GRAPHS = ["kernel", "mtg_decks", "reddit_posts", "codeforces"]
PEERS = ["igraph", "NetworKit", "scikit-network"]
PACKAGES = ["igraph", "networkit", "scikit-network", "pandas"]
PEER_SCRIPT = Path(__file__).with_name("communities_peers.py")
# Below this, starting a process and writing files take most of weft's time.
LARGE_EDGES = 400_000


def peers_python(bench: Bench) -> Path:
    """The interpreter of a virtual environment that has the peers."""
    home = bench.work / "peers"
    if not (home / "bin" / "pip").exists():
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
    subprocess.run([home / "bin" / "pip", "install", "--quiet", *PACKAGES],
                   check=True)
    return home / "bin" / "python"


def run_peer(bench: Bench, python: Path, peer: str,
             edges: Path) -> tuple[Cost, float]:
    """Its time leaves out its loading, but its peak memory cannot."""
    output = bench.work / "peer.json"
    peak = measure([python, PEER_SCRIPT, peer, edges], output).peak_mib
    found = json.loads(output.read_text())
    return Cost(found["seconds"], peak), found["modularity"]


def beside_peers(bench: Bench) -> None:
    python = peers_python(bench)
    store = bench.work / "graph.weft"
    rows: list[list[object]] = [["graph", "edges", "weft", *PEERS]]
    ratios: dict[str, list[float]] = {peer: [] for peer in PEERS}
    for name in GRAPHS:
        edges = bench.data / name / "edges.tsv.gz"
        bench.weft("convert", edges, "-o", store, "--force")
        # weft runs between the peers, so that a busy moment hits all alike.
        own, scores, theirs = [], [], {}
        for seed, peer in enumerate(PEERS):
            cost, summary = bench.result(store, "result", "--memory", "256M",
                                         "--seed", seed)
            own.append(cost)
            scores.append(summary["modularity"])
            theirs[peer] = run_peer(bench, python, peer, edges)
        count = summary["graph"]["edges"]
        results = [(median(own), statistics.mean(scores)), *theirs.values()]
        rows.append([name, f"{count:,}",
                     *(f"{score:.4f}; {cost}" for cost, score in results)])
        if count > LARGE_EDGES:
            for peer, (cost, _) in theirs.items():
                ratios[peer].append(cost.seconds / median(own).seconds)
    rows.append([f"**weft, times faster** over {LARGE_EDGES:,} edges", "", "",
                 *(f"**{statistics.geometric_mean(ratios[peer]):.1f}**"
                   for peer in PEERS)])
    print_table(rows)


def beside_networkit(bench: Bench) -> None:
    """Three seeds of weft, of which the second follows the peer."""
    python = peers_python(bench)
    rows: list[list[object]] = [["graph", "edges", "weft", "NetworKit",
                                 "times faster"]]
    ratios = []
    for name in DENSE_GRAPHS:
        if not large.ensure_graph(bench, name):
            continue
        matrix = large.ensure_matrix(bench, name)
        own = []
        for seed in range(3):
            own.append(bench.result(bench.work / f"{name}.weft", "result",
                                    "--memory", "256M", "--seed", seed))
            if seed == 0:
                theirs, their_score = run_peer(bench, python, "NetworKit",
                                               matrix)
        cost = median([cost for cost, _ in own])
        score = statistics.mean(summary["modularity"] for _, summary in own)
        ratios.append(theirs.seconds / cost.seconds)
        rows.append([name, f"{own[0][1]['graph']['edges']:,}",
                     f"{score:.4f}; {cost}", f"{their_score:.4f}; {theirs}",
                     f"{ratios[-1]:.1f}"])
    rows.append(["**geometric mean**", "", "", "",
                 f"**{statistics.geometric_mean(ratios):.1f}**"])
    print_table(rows)


def dense(bench: Bench, name: str, memory: str) -> None:
    speed.ensure_store(bench, name)
    store = bench.work / f"{name}.weft"
    rows: list[list[object]] = [[f"`{name}` in {memory}", "cost", "k",
                                 "accuracy"]]
    for flags in ["--method hope-snem -k 8",
                  "--method leiden"]:
        cost, summary = bench.result(store, "result", "--memory", memory,
                                     *flags.split())
        rows.append([f"`{flags}`", cost, summary["k"],
                     speed.accuracy(bench, name, "result")])
    print_table(rows)
