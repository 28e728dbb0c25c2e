"""The same edges give the program's labels, by whatever route they come."""

import gzip
import shutil
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse as sp

import weft
from weft.sklearn import Coclustering


def matrix_of(frame):
    return sp.coo_array((np.ones(len(frame)), (frame.paper, frame.word)))


def written(frame, path="e.parquet", **how):
    frame.to_parquet(path, **how)
    return path


def gzipped(frame):
    Path("e.gz").write_bytes(gzip.compress(frame.to_parquet()))
    return "e.gz"


def partitioned(frame):
    return written(frame.assign(day=frame.word % 3), "events",
                   partition_cols=["day"])


def sliced(frame):
    table = pa.table(frame)
    return pa.concat_tables([table.slice(5, 995), table.slice(0, 5),
                             table.slice(0, 0), table.slice(1000)])


ROUTES = {
    "pandas": lambda frame: frame,
    "shuffled": lambda frame: frame.sample(frac=1, random_state=0),
    "nullable": lambda frame: frame.astype("Int32"),
    "categories": lambda frame: frame.astype("category"),
    "floats": lambda frame: frame.astype(float),
    "objects": lambda frame: frame.astype(object),
    "text": lambda frame: frame.astype(str),
    "pandas on Arrow": lambda frame: frame.astype("uint16[pyarrow]"),
    "counts by index": lambda frame: frame.groupby(["paper", "word"]).size(),
    "Polars": pl.from_pandas,
    "Polars categories":
        lambda frame: pl.from_pandas(frame.astype(str)).cast(pl.Categorical),
    "Arrow slices": sliced,
    "Arrow with an index": lambda frame: pa.Table.from_pandas(
        frame.sample(frac=1, random_state=0)),
    "Arrow with ids in the index":
        lambda frame: pa.Table.from_pandas(frame.set_index("paper")),
    "Polars with pandas' index": lambda frame: pl.read_parquet(
        written(frame.sample(frac=1, random_state=0))),
    "dicts": lambda frame: frame.to_dict("records"),
    "DuckDB": lambda frame: duckdb.from_df(frame).select("paper, word"),
    "dict": lambda frame: frame.to_dict("list"),
    "tuples": lambda frame: list(frame.itertuples(index=False)),
    "records": lambda frame: frame.to_records(index=False),
    "Parquet": lambda frame: written(frame, row_group_size=700),
    "Parquet with an index":
        lambda frame: written(frame.sample(frac=1, random_state=0)),
    "Parquet with ids in the index":
        lambda frame: written(frame.set_index("paper")),
    "gzipped Parquet": gzipped,
    "partitions": partitioned,
    "zipped partitions":
        lambda frame: shutil.make_archive("e", "zip", partitioned(frame)),
    "COO": matrix_of,
    "CSR": lambda frame: sp.csr_matrix(matrix_of(frame)),
    "CSC": lambda frame: matrix_of(frame).tocsc(),
    "LIL": lambda frame: matrix_of(frame).tolil(),
    "dense": lambda frame: matrix_of(frame).toarray() > 0,
    "store": lambda frame: weft.convert(frame, "store"),
    "three kinds": lambda frame: [
        frame[:9000], written(frame[9000:20000][["word", "paper"]]),
        matrix_of(frame[20000:])],
}


@pytest.mark.parametrize("route", ROUTES)
def test_gives_the_programs_labels(route, cora, cora_labels):
    left = weft.cluster(ROUTES[route](cora), k=7, seed=3).left
    assert dict(zip(map(int, left.ids), left.labels)) == cora_labels


def test_random_state_is_the_seed(cora, cora_labels):
    model = Coclustering(7, random_state=3).fit(matrix_of(cora))
    assert dict(enumerate(model.row_labels_)) == cora_labels


def test_a_frame_makes_the_programs_store(cora, cora_folder, program):
    program("convert", cora_folder / "edges.tsv.gz", "-o", "plain")
    assert weft.convert(cora, "store").fingerprint in program("info", "plain")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dense"])
def test_a_matrix_of_many_batches_keeps_each_entry(layout, edges_of):
    random = np.random.default_rng(0)
    dense = random.integers(0, 4, (700, 600))
    dense[random.random(700) < 0.3] = 0
    matrix = dense if layout == "dense" else sp.coo_array(dense).asformat(
        layout)
    assert edges_of(matrix) == {
        (str(row), str(column)): dense[row, column]
        for row, column in zip(*dense.nonzero())}


def test_a_stored_zero_is_no_edge_even_unweighted(edges_of):
    matrix = sp.csr_array(([2, 0, 3], [0, 1, 1], [0, 2, 3]))
    assert edges_of(matrix, unweighted=True) == {("0", "0"): 1, ("1", "1"): 1}


def test_only_the_needed_columns_of_parquet_are_read(cora, edges_of):
    path = written(cora.assign(text=cora.word.astype(str) + " words"))
    chunk = pq.read_metadata(path).row_group(0).column(2)
    with open(path, "r+b") as file:
        file.seek(chunk.dictionary_page_offset)
        file.write(b"\xff" * chunk.total_compressed_size)
    assert edges_of(path, left="paper", right="word",
                    unweighted=True) == edges_of(cora)
