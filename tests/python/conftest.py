"""Real graphs, and the plain C++ program as the oracle."""

import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test works in an empty folder, with its own scratch space."""
    for name in ("work", "scratch"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


@pytest.fixture(scope="session")
def cora_folder():
    folder = ROOT.parent / "shared" / "data" / "cora"
    if not folder.exists() and "CI" not in os.environ:
        pytest.skip("the real graphs are not beside the project")
    return folder


@pytest.fixture(scope="session")
def cora(cora_folder):
    return pd.read_csv(cora_folder / "edges.tsv.gz", sep="\t", header=None,
                       names=["paper", "word"], usecols=[0, 1])


@pytest.fixture(scope="session")
def program():
    def run(*words):
        return subprocess.check_output(
            [os.environ["WEFT_PROGRAM"], *map(str, words), "-q"], text=True)
    return run


@pytest.fixture(scope="session")
def cora_labels(cora_folder, program):
    """Of -k 7 --seed 3, by paper."""
    table = program("cluster", cora_folder / "edges.tsv.gz", "-k", 7,
                    "--seed", 3)
    return dict(map(int, line.split()) for line in table.splitlines()[1:])


@pytest.fixture
def edges_of(program):
    """The edges that weft reads from a source, as the program exports them."""
    import weft

    def read(source, **options):
        store = weft.convert(source, "read.weft", force=True, **options)
        lines = program("export", store.path).splitlines()[1:]
        return {(left, right): float(weight) for left, right, weight
                in (line.split("\t") for line in lines)}
    return read


@pytest.fixture
def purchases():
    return {"user": ["ann", "ann", "bob", "eve"], "item": [7, 8, 8, 9]}
