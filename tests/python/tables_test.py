"""How the columns of a typed table are chosen, checked and given back."""

import datetime
import decimal
import glob
import os
import uuid

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import weft


def as_parquet(frame):
    frame.to_parquet("t.parquet")
    return "t.parquet"


def as_csv(frame):
    frame.to_csv("t.csv", index=False)
    return "t.csv"


KINDS = [lambda frame: frame, pa.Table.from_pandas, pl.from_pandas, as_parquet]


@pytest.fixture
def events():
    random = np.random.default_rng(0)
    return pd.DataFrame({
        "event_id": np.arange(300),
        "at": pd.date_range("2024-01-01 09:00", periods=150,
                            freq="97s").repeat(2),
        "user_id": random.integers(0, 30, 300),
        "item_id": [f"item {i}" for i in random.integers(0, 40, 300)],
        "rating": random.integers(1, 11, 300) / 2,
        "is_mobile": random.random(300) < 0.5})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("columns, options", [
    (None, {}),
    (["user_id", "item_id", "at"], {}),
    (["user_id", "item_id", "is_mobile"], {}),
    (["rating", "item_id", "user_id"], {}),
    (None, {"left": "item_id", "right": 3}),
    (None, {"left": "at", "right": "USER_ID", "unweighted": True}),
    (None, {"duplicates": "max", "min_degree": 3}),
])
def test_columns_are_chosen_as_in_csv(kind, columns, options, events,
                                      edges_of):
    frame = events[columns or events.columns]
    assert edges_of(kind(frame), **options) == edges_of(as_csv(frame),
                                                        **options)


@pytest.mark.parametrize("kind", KINDS)
def test_rival_readings_are_refused(kind):
    frame = pd.DataFrame(np.random.default_rng(0).integers(1, 9, (60, 6)),
                         columns=list("abcdef"))
    with pytest.raises(weft.InputError, match="more than one reading"):
        weft.cluster(kind(frame))


def test_a_dense_frame_is_a_matrix_with_its_names(events, edges_of):
    counts = pd.crosstab(events.item_id, events.user_id)
    expected = edges_of(events, left="item_id", right="user_id",
                        unweighted=True)
    assert edges_of(counts) == expected
    assert weft.cluster(counts).right.ids.tolist() == list(range(30))
    narrow = pd.crosstab(events.user_id, events.is_mobile)
    assert edges_of(narrow) == edges_of(events, left="user_id",
                                        right="is_mobile", unweighted=True)
    unnamed = pd.DataFrame(counts.to_numpy())
    assert edges_of(unnamed) == edges_of(counts.to_numpy())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("column, dtype, fault", [
    ("user_id", "Int64", "row 250: the left id is empty"),
    ("user_id", "float64", "row 250: the left id is empty"),
    ("item_id", "object", "row 250: the right id is empty"),
    ("item_id", "category", "row 250: the right id is empty"),
    ("rating", "float64", "row 250: weight nan is not a"),
])
def test_a_null_is_an_error_or_is_skipped(kind, column, dtype, fault, events,
                                          edges_of):
    frame = events.astype({column: dtype})
    frame.loc[250, column] = None
    with pytest.raises(weft.InputError, match=fault):
        weft.cluster(kind(frame))
    with pytest.warns(weft.WeftWarning, match="skipped 1 bad line"):
        kept = edges_of(kind(frame), skip_bad_lines=True)
    assert kept == edges_of(events.drop(250))


@pytest.mark.parametrize("bad, fault", [
    ("a\0b", "NUL"), ("\ud800", "not UTF-8"), ("x" * 20000, "20000 bytes")])
def test_an_id_that_cannot_be_kept_is_refused(bad, fault):
    with pytest.raises(weft.InputError, match=fault):
        weft.cluster({"user": ["a", bad], "item": [1, 1]})


@pytest.mark.parametrize("value", [-1, np.nan, np.inf])
def test_a_bad_entry_of_a_matrix_is_located(value):
    with pytest.raises(weft.InputError, match='from "1" to "0"'):
        weft.cluster(np.array([[1, 1], [value, 1]]))


IDS = [
    np.array([-5, 0, 7], "i1"),
    np.array([1, 2, 2**32 - 1], "u4"),
    np.array([-2**63, 2**53 + 1, 2**63 - 1]),
    np.array([1, 2**63, 2**64 - 1], "u8"),
    np.array([0.1, 2, 1e-8], "f4"),
    np.array([0.5, 2, -6e-5], "f2"),
    np.array(["1969-12-31", "2024-02-29", "0800-01-01"], "M8[D]"),
    np.array(["1969-12-31T23:59:59.5", "2024-02-29",
              "2024-02-29T01:02:03.000000004"], "M8[ns]"),
    np.array(["007", "7", ' "é\t#\n, a text of over twelve bytes'], object),
    np.array([b"plain", b"\\x00", b"\x00\xff"], object),
    np.array([uuid.UUID(int=i) for i in (0, 5, 2**127)]),
    np.array([decimal.Decimal(text) for text in ("-0.05", "1.50", "12.00")]),
]


@pytest.mark.parametrize("in_arrow", [False, True])
@pytest.mark.parametrize("ids", IDS, ids=lambda ids: repr(ids[1]))
def test_ids_come_back_as_they_came(ids, in_arrow):
    edges = {"user": np.repeat(ids, 2), "item": [1, 2, 2, 3, 3, 1]}
    edges = pa.table(edges) if in_arrow else edges
    result = weft.cluster(edges, k=1, left="user", right="item")
    result.save("result")
    for found in (result.left.ids, weft.load("result").left.ids,
                  result.assign(edges).ids,
                  weft.embed(edges, beta=2, left=1, right=2).ids):
        assert found.dtype == ids.dtype
        assert sorted(found) == sorted(ids)


def test_arrow_and_numpy_spell_ids_alike(edges_of):
    for ids in [*IDS, np.array([datetime.date(2024, 3, d) for d in (1, 2)])]:
        edges = {"user": np.repeat(ids[:2], 2), "item": [1, 2, 2, 1]}
        assert edges_of(edges) == edges_of(pa.table(edges))


def test_equal_objects_are_one_id_and_others_stay_apart():
    def ids_of(*ids):
        return weft.cluster({"user": [*ids] * 2, "item": [1] * len(ids)
                             + [2] * len(ids)}).left.ids.tolist()

    noon = datetime.datetime(2024, 3, 1, 12, tzinfo=datetime.timezone.utc)
    in_east = noon.astimezone(datetime.timezone(datetime.timedelta(hours=2)))
    assert len(ids_of(noon, in_east, noon.replace(hour=3))) == 2
    assert ids_of(*map(decimal.Decimal, ("7", "7.0", "70"))) == [7, 70]
    assert ids_of(True, 2.5, False) == ["2.5", "True", "False"]
    days = [datetime.date(2024, 3, day) for day in (1, 2)]
    assert ids_of(*days) == days


def test_a_row_like_the_header_is_kept(edges_of):
    dense = np.array([[0, 1, 2, 3], [3, 2, 1, 0], [1, 1, 1, 1]])
    table = pa.table(list(dense.T), names=list("0123"))
    assert len(edges_of(table, format="matrix")) == np.count_nonzero(dense)


def test_a_text_file_gives_text_and_an_npz_file_integers(purchases):
    from scipy.sparse import csr_array, save_npz
    path = as_csv(pd.DataFrame(purchases))
    assert weft.cluster(path).right.ids.tolist() == ["7", "8", "9"]
    save_npz("m.npz", csr_array([[1, 1], [0, 0], [0, 1]]))
    assert weft.cluster("m.npz").left.ids.tolist() == [0, 2]


def test_floats_too_large_for_ids_bring_a_warning():
    with pytest.warns(weft.WeftWarning, match="too large to be exact"):
        weft.cluster({"user": np.array([2.0**60, 2.0**60, 5]),
                      "item": [1, 2, 2]})


def test_the_sums_of_a_query_are_weights(events, edges_of):
    query = duckdb.from_df(events).aggregate(
        "user_id, item_id, sum(1) as plays")
    assert edges_of(query) == edges_of(events, unweighted=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_list_is_refused_as_an_id_and_ignored_elsewhere(kind, events,
                                                          edges_of):
    lists = events.groupby("user_id").item_id.agg(list).reset_index()
    with pytest.raises(weft.InputError, match="type list"):
        weft.cluster(kind(lists))
    tagged = events.assign(tags=[[1, 2]] * len(events))
    assert edges_of(kind(tagged)) == edges_of(events)


def test_a_stream_is_read_once_even_with_removals(events, edges_of):
    stream = pa.table(events).to_reader(max_chunksize=7)
    gone = events[["item_id", "user_id"]][:50]
    pairs = set(zip(gone.user_id.astype(str), gone.item_id))
    assert edges_of(stream, remove=gone) == {
        edge: weight for edge, weight in edges_of(events).items()
        if edge not in pairs}


def test_a_failing_stream_is_an_error(events):
    def batches():
        yield from pa.table(pd.concat([events] * 9)).to_batches()
        raise OSError("the connection is lost")

    stream = pa.RecordBatchReader.from_batches(
        pa.table(pd.concat([events] * 9)).schema, batches())
    with pytest.raises(weft.InputError, match="connection is lost"):
        weft.cluster(stream)


def test_a_partition_can_be_an_id_or_the_weight(events, edges_of):
    events.to_parquet("by_item", partition_cols=["item_id"])
    with pytest.raises(weft.InputError, match='partitioned by "item_id"'):
        weft.cluster("by_item")
    assert edges_of("by_item", left="user_id",
                    right="item_id") == edges_of(events)
    events.to_parquet("by_rating", partition_cols=["rating"])
    assert edges_of("by_rating") == edges_of(events)
    assert edges_of(glob.glob("by_rating/*/*")) == edges_of(events)


def test_the_parts_of_a_folder_must_be_of_one_table(events, edges_of):
    os.mkdir("data")
    open("data/_SUCCESS", "w").close()
    events[:0].to_parquet("data/a.parquet")
    events[:100].to_parquet("data/b.parquet")
    events[100:][events.columns[::-1]].to_parquet("data/c.parquet")
    assert edges_of("data") == edges_of(events)
    pq.write_table(pa.table({"user_id": [1], "age": [30]}), "data/users")
    with pytest.raises(weft.InputError, match="users has the columns"):
        weft.cluster("data")


@pytest.mark.parametrize("edges", [
    None, 7, {}, {"a": [1]}, {"a": [1], "b": [1, 2]}, {"a": 1, "b": 2}, [],
    [[1, 2], [3, 4]], [(1, 2), (3,)], np.ones(4), np.ones((2, 2), complex),
    np.zeros((3, 5)), np.ones((0, 0)), pd.DataFrame(), pa.table({}),
    pd.DataFrame({"a": [], "b": []}), pa.chunked_array([[1]]), "missing",
    pl.DataFrame({"a": [None], "b": [None]}), iter([(1, 2)]),
    {"ann": {"tent": 1}, "bob": {"pan": 1}},
], ids=lambda edges: type(edges).__name__)
def test_what_is_no_graph_is_refused(edges):
    with pytest.raises((weft.UsageError, weft.InputError)):
        weft.cluster(edges)


def test_an_array_of_edges_is_not_taken_for_a_matrix_in_silence(events):
    with pytest.warns(weft.WeftWarning, match="if each of its rows is an"):
        weft.cluster(events[["user_id", "event_id"]].to_numpy())
