"""Runs weft beside its peers, and prints tables in Markdown."""

import argparse
import tempfile
from pathlib import Path

import limits
import speed
from runner import Bench

SUITES = {
    "pass": speed.one_pass,
    "mag": speed.mag,
    "limits": limits.run,
}


def main() -> None:
    parser = argparse.ArgumentParser("tools/benchmark", description=__doc__)
    known = [*speed.GRAPHS, *SUITES]
    parser.add_argument("suites", nargs="*", default=["mid", "pass"],
                        metavar="SUITE", help=f"any of {', '.join(known)} "
                        "(default: mid pass); mag and limits need 60 GB")
    parser.add_argument("--work", type=Path, metavar="DIR",
                        help="keep the graphs here, and reuse their stores")
    parser.add_argument("--build", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for suite in arguments.suites:
        if suite not in known:
            parser.error(f"there is no suite {suite}")

    with tempfile.TemporaryDirectory(dir="/var/tmp") as temporary:
        bench = Bench(arguments.build, arguments.work or Path(temporary))
        bench.work.mkdir(parents=True, exist_ok=True)
        graphs = [name for name in arguments.suites if name in speed.GRAPHS]
        if graphs:
            speed.beside_scipy(bench, graphs)
        for suite in arguments.suites:
            if suite in SUITES:
                SUITES[suite](bench)


if __name__ == "__main__":
    main()
