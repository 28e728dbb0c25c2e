"""Frames, queries and matrices that hold more than their plain cells."""

import os
import shlex
import subprocess
import sys
import types

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.dataset
import pytest
import scipy.sparse

import weft

CELLS = {("a", "x"): 1, ("b", "x"): 2, ("b", "y"): 3}


def test_queries_on_one_connection_take_turns(edges_of):
    connection = duckdb.connect()
    first, second, gone = (
        connection.sql("select range // 2 as user, range % 2 as item "
                       f"from range({begin}, {end})")
        for begin, end in ((0, 5000), (5000, 9000), (10, 20)))
    assert len(edges_of([first, second], remove=gone)) == 8990


def test_a_named_index_names_the_rows_of_a_matrix(edges_of):
    frame = pd.DataFrame({"x": [1, 2], "y": [0, 3]},
                         pd.Index([70, 80], name="user"))
    frame.to_parquet("t.parquet")
    for source in (frame, pa.Table.from_pandas(frame), "t.parquet"):
        assert edges_of(source, format="matrix") == {
            ("70", "x"): 1, ("80", "x"): 2, ("80", "y"): 3}


def test_a_range_index_survives_parquet(edges_of):
    frame = pd.DataFrame({"item": ["x", "y", "x"]},
                         pd.RangeIndex(10, 16, 2, name="user"))
    frame.to_parquet("t.parquet")
    assert edges_of("t.parquet") == {
        ("10", "x"): 1, ("12", "y"): 1, ("14", "x"): 1}


@pytest.mark.filterwarnings("ignore::weft.WeftWarning")
def test_a_null_does_not_change_how_dates_are_spelled(edges_of):
    def days(*texts):
        dates = pd.Categorical(pd.to_datetime(list(texts)))
        return edges_of(pd.DataFrame({"user": "a", "day": dates}), left="user",
                        right="day", skip_bad_lines=True)
    assert days("2024-01-01", None) == days("2024-01-01")


def test_two_aggregates_of_a_pivot_are_not_added_up():
    frame = pd.DataFrame([(*pair, n) for pair, n in CELLS.items()],
                         columns=["user", "item", "n"])
    with pytest.raises(weft.InputError, match="pick one"):
        weft.cluster(frame.pivot_table("n", "user", "item", ["sum", "mean"]))


def test_a_null_row_of_a_struct_is_no_edge():
    rows = pa.StructArray.from_arrays(
        [["a", "b"], ["x", "y"]], ["user", "item"],
        mask=pa.array([False, True]))
    with pytest.raises(weft.InputError, match="row 1"):
        weft.cluster(pa.chunked_array([rows]))


@pytest.mark.parametrize("options, weight", [
    ({}, 4), ({"unweighted": True}, 1), ({"duplicates": "max"}, 4)])
def test_repeated_entries_are_summed_first(options, weight, edges_of):
    matrix = scipy.sparse.coo_matrix(
        ([5, -1, 2, -2], ([0, 0, 1, 1], [0, 0, 1, 1])))
    assert edges_of(matrix, **options) == {("0", "0"): weight}


def test_booleans_can_be_weights(edges_of):
    frame = {"user": ["a", "b", "b"], "item": ["x", "x", "y"],
             "weight": [True, False, True]}
    assert edges_of(frame) == {("a", "x"): 1, ("b", "y"): 1}


def test_a_dataset_is_a_table(edges_of):
    table = pa.table({"user": ["a", "b", "b"], "item": ["x", "x", "y"],
                      "count": [1, 2, 3]})
    assert edges_of(pyarrow.dataset.dataset(table)) == CELLS


def test_anndata_is_cells_by_genes(edges_of, monkeypatch):
    class AnnData:
        """The real one would hold pandas back."""
        layers = {"counts": scipy.sparse.csr_matrix([[1, 0], [2, 3]])}
        X = np.array([[-1.0, 0], [2, 3]])
        raw = None
        obs_names = pd.Index(["a", "b"])
        var_names = pd.Index(["x", "y"])

    monkeypatch.setitem(sys.modules, "anndata",
                        types.SimpleNamespace(AnnData=AnnData))
    assert edges_of(AnnData(), layer="counts") == CELLS
    both = [AnnData(), AnnData()]
    assert len(edges_of(both, layer="counts", separate_cells=True)) == 6
    with pytest.warns(weft.WeftWarning, match="shares 2 barcodes"):
        edges_of(both, layer="counts")
    with pytest.raises(weft.InputError, match="another matrix: counts"):
        weft.cluster(AnnData())


@pytest.mark.parametrize("write", [
    pd.DataFrame.to_feather, pd.DataFrame.to_orc, pd.DataFrame.to_parquet,
    lambda frame, path: frame.to_json(path, orient="records")])
def test_the_pipe_that_a_refusal_names_works(write, purchases, program):
    write(pd.DataFrame(purchases), "my file")
    plain = os.environ["WEFT_PROGRAM"]
    refusal = subprocess.run([plain, "convert", "my file", "-o", "STORE"],
                             capture_output=True, text=True).stderr
    subprocess.run(
        refusal.partition("pipe it in: ")[2]
        .replace("python3", shlex.quote(sys.executable))
        .replace("| weft", "| " + shlex.quote(plain)), shell=True, check=True)
    assert "eve\t9" in program("export", "STORE")
