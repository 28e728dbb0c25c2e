"""Tries an installed wheel. tools/test-wheel runs it.

"bare" is for an environment with NumPy alone, and "full" for one with pyarrow
and h5py too.
"""

import runpy
import subprocess
import sys
from pathlib import Path

import weft

EDGES = {"user": ["ann", "ann", "bob", "eve"], "item": [7, 8, 8, 9]}
COMMAND = Path(sys.executable).with_name("weft")


def libraries():
    return {line.split()[-1] for line in open("/proc/self/maps")
            if ".so" in line}


def bare():
    assert weft.cluster(EDGES, k=2).left.labels.tolist() == [0, 0, 1]
    assert Path(weft.__file__).with_name("py.typed").exists()
    assert Path(weft.__file__).with_name("_core.pyi").exists()
    Path("e.parquet").write_bytes(b"PAR1\x15")
    refusal = subprocess.run([COMMAND, "cluster", "e.parquet"], text=True,
                             capture_output=True)
    assert "pip install pyarrow" in refusal.stderr


def full():
    import pyarrow.parquet
    pyarrow.parquet.write_table(pyarrow.table(EDGES), "e.parquet")
    assert subprocess.check_output(
        [COMMAND, "cluster", "e.parquet", "-k", "2", "-q"]
    ) == b"id\tcluster\nann\t0\nbob\t0\neve\t1\n"

    runpy.run_path(Path(__file__).parents[1] / "io" / "write_single_cell.py")
    assert weft.convert("cells.h5ad", "cells.weft").left == 700
    for library in map(Path, libraries()):
        if library.name.startswith(("libhdf5", "libtbb", "libabsl")):
            assert library.is_relative_to(sys.prefix), library


{"bare": bare, "full": full}[sys.argv[1]]()
