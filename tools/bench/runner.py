"""Runs weft and its peers as whole processes, and measures them."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Iterable, Optional, Sequence

BASELINE = Path(__file__).with_name("baseline.py")


@dataclass
class Cost:
    seconds: float
    peak_mib: float
    moved_bytes: int = 0  # To and from files. Only a summary tells.

    def __str__(self) -> str:
        form = ".3g" if self.seconds < 100 else ",.0f"
        text = f"{self.seconds:{form}} s, {self.peak_mib:,.0f} MiB"
        if self.moved_bytes:
            form = ".2g" if self.moved_bytes < 1e7 else ",.0f"
            text += f", moves {self.moved_bytes / 1e6:{form}} MB"
        return text


def median(costs: Sequence[Cost]) -> Cost:
    """The middle time, and the highest peak and traffic."""
    return Cost(statistics.median(cost.seconds for cost in costs),
                max(cost.peak_mib for cost in costs),
                max(cost.moved_bytes for cost in costs))


def measure(command: Iterable[object], output: Optional[Path] = None,
            source: Optional[IO[bytes]] = None) -> Cost:
    with tempfile.NamedTemporaryFile("r") as report, \
            open(output or os.devnull, "wb") as sink:
        if source is None:
            os.sync()  # Or an earlier job's files are written during this one.
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", report.name,
                        *map(str, command)],
                       stdin=source, stdout=sink, check=True)
        return Cost(time.perf_counter() - start, int(report.read()) / 1024)


def answer(*command: object) -> Any:
    """The JSON that a command prints."""
    return json.loads(subprocess.check_output([*map(str, command)]))


def drop_from_cache(path: Path) -> None:
    with open(path, "rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def evict(directory: Path) -> None:
    """Drops the files of a directory from the page cache."""
    for path in directory.iterdir():
        drop_from_cache(path)


def print_table(rows: Sequence[Sequence[object]]) -> None:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    lines.insert(1, "|---" * len(rows[0]) + "|")
    print("\n".join(lines) + "\n", flush=True)


@dataclass
class Bench:
    build: Path
    work: Path
    data: Path

    def command(self, *arguments: object) -> list[str]:
        return [str(self.build / "weft"), *map(str, arguments),
                "--quiet", "--scratch", str(self.work)]

    def weft(self, *arguments: object, output: Optional[Path] = None) -> Cost:
        return measure(self.command(*arguments), output)

    def ask(self, *arguments: object) -> Any:
        return answer(*self.command(*arguments, "--json"))

    def result(self, store: Path, name: str,
               *flags: object) -> tuple[Cost, Any]:
        """Clusters into a directory, and returns the summary too."""
        folder = self.work / name
        cost = self.weft("cluster", store, "-o", folder, "--force",
                         "--no-check", *flags)
        summary = json.loads((folder / "summary.json").read_text())
        cost.moved_bytes = (summary["io"]["read_bytes"]
                            + summary["io"]["written_bytes"])
        return cost, summary

    def convert_from(self, producer: Sequence[str], store: Path,
                     memory: str) -> Cost:
        with subprocess.Popen(producer, stdout=subprocess.PIPE) as process:
            cost = measure(self.command("convert", "-", "-o", store, "--force",
                                        "--memory", memory),
                           source=process.stdout)
        if process.returncode != 0:
            raise RuntimeError(f"{producer[0]} failed")
        return cost

    def peer(self, *arguments: object) -> Cost:
        """The peer's own clock leaves out its imports and its loading."""
        seconds = self.work / "seconds"
        cost = measure([sys.executable, BASELINE, *arguments], seconds)
        return Cost(float(seconds.read_text()), cost.peak_mib)
