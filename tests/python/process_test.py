"""weft as a guest in a process: threads, signals, terminals and memory."""

import os
import pty
import random
import signal
import subprocess
import sys
import threading
import types
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import weft

COMMAND = [sys.executable, "-m", "weft"]
# It would run for days.
ENDLESS = """
import numpy, weft
matrix = numpy.random.default_rng(0).random((900, 900)) < 0.1
weft.cluster(matrix, k=3, power_iterations=10**4, beta=300, {})
"""
NEVER_READ = "import weft; weft.cluster('/dev/stdin')"


def slow_stream(purchases, wait):
    def batches():
        wait()
        yield pa.record_batch(purchases)
    return pa.RecordBatchReader.from_batches(pa.table(purchases).schema,
                                             batches())


@pytest.mark.parametrize("script", [
    ENDLESS.format("progress=True"),
    ENDLESS.format("progress=True, output='result'"),
    NEVER_READ.replace("')", "', progress=True)")])
def test_ctrl_c_stops_a_call_and_leaves_no_files(script, scratch):
    with subprocess.Popen([sys.executable, "-c", script],
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(
                              signal.SIGINT, signal.SIG_DFL)) as process:
        assert b"weft: " in process.stderr.read(10)
        process.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in process.stderr.read()
        assert process.wait() == -signal.SIGINT
    assert os.listdir(scratch) == [] and os.listdir() == []


def test_a_terminal_shows_progress():
    terminal, inner = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", ENDLESS.format("")],
                          stderr=inner) as process:
        os.close(inner)
        shown = os.read(terminal, 100)
        process.kill()
    assert shown.lstrip(b"\r").startswith(b"weft: ")


def test_a_notebook_shows_progress_and_then_clears_it(purchases, monkeypatch):
    import IPython.display
    shown = []
    is_shown = threading.Event()

    def display(bundle, **_):
        shown.append(bundle["text/plain"])
        is_shown.set()
        return types.SimpleNamespace(update=display)

    monkeypatch.setattr(IPython, "get_ipython",
                        lambda: types.SimpleNamespace(kernel=None))
    monkeypatch.setattr(IPython.display, "display", display)
    weft.cluster(slow_stream(purchases, lambda: is_shown.wait(60)))
    assert shown[0].startswith("weft: read") and shown[-1] == ""


def test_other_threads_run_during_a_call():
    os.mkfifo("pipe")
    # The call cannot end unless this thread gets the GIL meanwhile.
    threading.Timer(0.3, Path("pipe").write_text, ["a x\na y\nb y\n"]).start()
    assert weft.cluster("pipe").left.ids.tolist() == ["a", "b"]


def test_calls_on_several_threads_agree(cora):
    from concurrent.futures import ThreadPoolExecutor
    cora.to_parquet("e.parquet")
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda edges: weft.cluster(edges, k=3),
                                [cora, "e.parquet"] * 3))
    assert len({result.left.labels.tobytes() for result in results}) == 1


def test_no_truncated_file_of_a_store_ends_the_interpreter(cora):
    store = weft.convert(cora, "store")
    for file in Path(store).iterdir():
        whole = file.read_bytes()
        file.write_bytes(whole[:len(whole) // 2])
        with pytest.raises(weft.InputError, match=file.name):
            weft.cluster(store, k=3)
        file.write_bytes(whole)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["cells.h5ad", "e.parquet"])
def test_no_damaged_file_ends_the_interpreter(name, cora):
    subprocess.run([sys.executable, Path(__file__).parents[1] / "io"
                    / "write_single_cell.py"], check=True)
    cora[:3000].astype({"word": str}).to_parquet("e.parquet", compression=None)
    whole, chance, refused = Path(name).read_bytes(), random.Random(0), 0
    for _ in range(40):
        damaged = bytearray(whole)
        for _ in range(20):
            damaged[chance.randrange(8, min(len(whole), 50000))] ^= 0xA5
        Path("damaged").write_bytes(damaged)
        try:
            weft.convert("damaged", "store", force=True)
        except weft.Error:
            refused += 1
    assert refused > 10


def peak_mib(command):
    report = subprocess.run(["/usr/bin/time", "-f", "%M", *command], text=True,
                            check=True, capture_output=True).stderr
    return int(report.split()[-1]) / 1024


def test_the_command_keeps_to_its_budget_with_parquet(program):
    edges = np.random.default_rng(0).integers(0, 2**20, (4_000_000, 2))
    pd.DataFrame(edges, columns=["user", "item"]).to_parquet(
        "e.parquet", row_group_size=len(edges))
    assert peak_mib([*COMMAND, "convert", "e.parquet", "-o", "store",
                     "--memory", "224M"]) <= 224
    assert peak_mib([*COMMAND, "export", "store", "-o", "e.tsv",
                     "--memory", "64M"]) <= 64
    assert peak_mib([*COMMAND, "convert", "e.tsv", "-o", "again",
                     "--memory", "64M"]) <= 64
    assert program("info", "again") == program("info", "store")


def test_the_command_reads_parquet_and_the_program_says_so(cora, cora_labels):
    cora.to_parquet("e.parquet")
    words = ["cluster", "e.parquet", "-k", "7", "--seed", "3"]
    table = subprocess.check_output([*COMMAND, *words], text=True)
    assert dict(map(int, line.split())
                for line in table.splitlines()[1:]) == cora_labels
    plain = subprocess.run([os.environ["WEFT_PROGRAM"], *words], text=True,
                           capture_output=True)
    assert plain.returncode == 3 and "Python package" in plain.stderr


def test_a_nightly_job_takes_each_parquet_part_once(cora):
    for parts in (1, 2):
        os.makedirs("job/inbox/events")
        for part in range(parts):
            cora[part::2].to_parquet(f"job/inbox/events/part-{part}.parquet")
        subprocess.run([*COMMAND, "nightly", "job", "-k", "3"], check=True)
    graph = weft.load("job/current").summary["graph"]
    assert graph["edges"] == graph["total_weight"] == len(cora)


def test_a_build_without_a_package_names_the_command_that_installs_it():
    configured = subprocess.run(
        ["cmake", "-S", Path(__file__).parents[2], "-B", "build", "-G",
         "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON",
         "-DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON"],
        text=True, capture_output=True)
    assert configured.returncode != 0
    assert "sudo apt-get install libhwy-dev libtbb-dev\n" in configured.stderr


def test_reading_hdf5_does_not_fork_the_host():
    script = Path(__file__).parents[1] / "io" / "write_single_cell.py"
    subprocess.run([sys.executable, script], check=True)
    subprocess.run([sys.executable, "-c", """
import ctypes, os, weft
handler = ctypes.CFUNCTYPE(None)(lambda: os._exit(1))
getattr(ctypes.CDLL(None), "__register_atfork")(handler, None, None, None)
assert weft.convert("cells.h5ad", "cells.weft").left == 700
"""], check=True)


def test_a_deeply_nested_summary_is_bad_input(purchases):
    weft.cluster(purchases, output="result")
    Path("result/summary.json").write_text(
        '{"a":' + "[" * 200_000 + "]" * 200_000 + "}")
    with pytest.raises(weft.InputError, match="nested"):
        weft.load("result")
