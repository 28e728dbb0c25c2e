"""The calls, their options and their results."""

import doctest
import gc
import importlib
import inspect
import json
import os
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import weft

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("source", [
    path.stem for path in sorted(Path(weft.__path__[0]).glob("*.py"))
    if ">>>" in path.read_text()])
def test_the_examples_in_the_docstrings_hold(source, purchases):
    module = importlib.import_module(
        f"weft.{source}".removesuffix(".__init__"))
    failed, tried = doctest.testmod(module, extraglobs={
        "weft": weft, "numpy": np, "purchases": purchases})
    assert tried > 0 and failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_docs_run(page, cora):
    frame = cora.set_axis(["user_id", "item_id"], axis=1)
    frame.to_parquet("events.parquet")
    names = {"frame": frame, "new_edges": frame[:50],
             "classes": dict(zip(frame.user_id, frame.user_id % 3)),
             "matrix": pd.crosstab(cora.paper, cora.word).to_numpy()}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(),
                            re.DOTALL):
        exec(block, names)
    assert len(names["result"].left) == cora.paper.nunique()


def test_every_flag_of_the_program_is_a_keyword(program):
    flags = re.findall(r"^  (?:-\w,)?--([a-z-]+)",
                       program("cluster", "--help"), re.MULTILINE)
    keywords = inspect.signature(weft.cluster).parameters
    assert {flag for flag in flags if flag.replace("-", "_") not in keywords
            } == {"help", "dry-run", "checkpoint-every", "quiet", "log-format"}
    assert all(method in weft.cluster.__doc__ for method in weft._core.METHODS)


def test_options_reach_the_method(cora, cora_folder, program):
    program("cluster", cora_folder / "edges.tsv.gz", "-k", 5, "-o", "plain",
            "--method", "hope-snem", "--alpha", 0.5, "--beta", 12,
            "--side", "right", "--confidence")
    result = weft.cluster(cora, k=np.int64(5), method="hope-snem", alpha=0.5,
                          beta=12.0, side="right", confidence=True, threads=1)
    expected = pd.read_csv("plain/right.tsv", sep="\t")
    pd.testing.assert_frame_equal(result.right.to_pandas(), expected,
                                  check_dtype=False, atol=1e-6)
    assert result.summary["parameters"]["beta"] == 12


@pytest.mark.parametrize("options, error, message", [
    ({"resolutoin": 2}, weft.UsageError, "did you mean 'resolution'"),
    ({"method": "birm"}, weft.UsageError, "did you mean brim"),
    ({"k": 2, "alpha": 7}, weft.UsageError, "In Python: alpha="),
    ({"k": 0}, weft.UsageError, "at least 1"),
    ({"k": 2.5}, weft.UsageError, "whole number"),
    ({"seed": -1}, weft.UsageError, "whole number"),
    ({"side": "up"}, weft.UsageError, "left"),
    ({"left": "nobody"}, weft.UsageError, "there is no column"),
    ({"memory": "1M"}, weft.ResourceError, "48"),
    ({"previous": "missing"}, weft.InputError, "missing"),
    ({"scratch": "missing"}, weft.Error, "missing"),
])
def test_each_failure_has_its_exception(options, error, message, purchases,
                                        scratch):
    with pytest.raises(error, match=message) as raised:
        weft.cluster(purchases, **options)
    assert raised.type is error and os.listdir(scratch) == []


def test_a_matrix_has_no_columns_to_name():
    with pytest.raises(weft.UsageError, match="left= does not apply"):
        weft.cluster(np.eye(5), left="a")


def test_a_warning_points_at_the_caller():
    with pytest.warns(weft.WeftWarning, match="only one vertex") as caught:
        weft.cluster([("a", 1), ("a", 2)])
    assert caught[0].filename == __file__


def test_a_previous_result_keeps_its_numbers_or_holds_back(cora):
    first = weft.cluster(cora, k=7)
    again = weft.cluster(cora, k=7, seed=5, previous=first)
    assert (again.left.labels == first.left.labels).all()
    with pytest.raises(weft.HeldBackError, match="are gone"):
        weft.cluster(cora[:9000], k=7, previous=first, max_lost=0.1)


def test_several_k_give_a_result_each(cora):
    results = weft.cluster(cora, k=range(6, 2, -2))
    assert {k: result.k for k, result in results.items()} == {4: 4, 6: 6}


def test_a_result_has_files_only_while_it_lives(purchases, scratch):
    result = weft.cluster(purchases, k=2)
    copy = pickle.loads(pickle.dumps(result))
    del result
    gc.collect()
    assert copy.assign([("zoe", 9), ("new", 55), ("new", 7)]
                       ).labels.tolist() == [0, 1]
    del copy
    gc.collect()
    assert os.listdir(scratch) == [] and os.listdir() == []


def test_the_program_opens_a_saved_result(cora, program):
    result = weft.cluster(cora, k=7)
    result.save("result")
    cora[:500].to_csv("new.csv", index=False)
    # The columns are found by their names, although both hold like numbers.
    assigned = result.assign(cora[:500][["word", "paper"]])
    assert program("assign", "result", "new.csv") == assigned.to_pandas(
        ).to_csv(sep="\t", index=False)
    assert weft.load("result").summary == result.summary


def test_nothing_is_replaced_without_force(purchases):
    result = weft.cluster(purchases, k=2)
    for write in (result.save, result.report):
        write(write.__name__)
        with pytest.raises(weft.UsageError, match="force=True"):
            write(write.__name__)
        write(write.__name__, force=True)
    Path("save/notes.txt").write_text("mine")
    with pytest.raises(weft.UsageError):
        result.save("save", force=True)


def test_a_loaded_result_notices_that_its_files_were_replaced(purchases):
    result = weft.cluster(purchases, k=2, output="result")
    weft.cluster(purchases, k=1, output="result", force=True)
    with pytest.raises(weft.InputError, match="was replaced"):
        result.assign(purchases)


def test_a_released_result_loads():
    folder = ROOT / "tests/fixtures/result-v1"
    result = weft.load(folder)
    expected = pd.read_csv(folder / "left.tsv", sep="\t", dtype={"id": str})
    assert result.left.ids.tolist() == expected.id.tolist()
    assert result.left.labels.tolist() == expected.cluster.tolist()
    assert "<table>" in result._repr_html_()


def test_a_report_and_a_notebook_show_the_clusters(purchases):
    purchases["user"][3] = "<eve>"
    result = weft.cluster(purchases, k=2, side="right")
    result.report("page.html", left_names=pd.Series({"ann": "Ann Smith"}))
    assert "Ann Smith" in Path("page.html").read_text()
    for shown in (result, result.left):
        assert "&lt;eve&gt;" in shown._repr_html_()


def test_an_embedding_is_the_programs(cora, cora_folder, program):
    program("embed", cora_folder / "edges.tsv.gz", "--beta", 8, "-o", "plain")
    embedding = weft.embed(cora, beta=8)
    assert (embedding.vectors == np.load("plain/embedding.npy")).all()
    assert (embedding.ids == pd.read_csv("plain/ids.tsv").id).all()


def test_scores_are_the_programs_for_any_form_of_truth(cora, cora_folder,
                                                       program):
    path = cora_folder / "labels.tsv"
    table = pd.read_csv(path, sep="\t", names=["paper", "topic"])
    table.to_parquet("truth.parquet")
    series = table.set_index("paper").topic.sort_index()
    result = weft.cluster(cora, k=7, output="result")
    expected = json.loads(program("evaluate", "result", "--truth", path,
                                  "--json"))
    assert expected["ari"] == pytest.approx(
        adjusted_rand_score(series, result.left.labels))
    for labels in (result, result.left, "result"):
        for truth in (path, "truth.parquet", table, series, series.to_dict(),
                      series.to_numpy()):
            assert weft.evaluate(labels, truth) == pytest.approx(expected)
    assert weft.evaluate(result.left.labels, list(series)) == pytest.approx(
        expected)
    assert weft.evaluate(result, graph=cora)["modularity"] == pytest.approx(
        result.summary["modularity"])


def test_an_array_is_not_taken_for_other_ids(purchases):
    right = weft.cluster(purchases, k=2).right
    with pytest.raises(weft.UsageError, match="ids 0 to 2"):
        weft.evaluate(right, [0, 0, 1])
    for against in ({"truth": {1: 0, 2: 0, 3: 1}}, {"graph": np.eye(4)}):
        with pytest.raises(weft.UsageError, match="has no ids"):
            weft.evaluate(right.labels, **against)


def test_a_doubtful_truth_is_refused_or_warned_of(purchases):
    result = weft.cluster(purchases, k=2)
    partial = {"ann": "a", "bob": None, "eve": "b"}
    for truth in (partial, pd.Series(partial)):
        assert weft.evaluate(result, truth)["vertices"] == 2
    with pytest.warns(weft.WeftWarning, match="rest on 1"):
        weft.evaluate(result, {"ann": "a"})
    with pytest.raises(weft.InputError, match="give only two"):
        weft.evaluate(result, {"user": ["ann"], "age": [3], "class": ["a"]})


def test_later_calls_read_edges_as_the_graph_was_read(cora):
    rated = cora.assign(rating=cora.paper * cora.word % 9 + 1)
    how = {"k": 7, "left": "word", "right": "paper", "unweighted": True}
    result = weft.cluster(rated, **how)
    modularity = pytest.approx(result.summary["modularity"])
    # Nothing else holds this result while it is scored.
    scores = weft.evaluate(weft.cluster(rated, **how), graph=rated)
    assert scores["modularity"] == modularity
    assert (result.assign(rated).labels
            == result.assign(cora[["word", "paper"]]).labels).all()


def test_a_replaced_store_gives_text(purchases):
    store = weft.convert(purchases, "store")
    weft.convert([("a", "007"), ("a", "7"), ("b", "7")], store, force=True)
    assert weft.cluster(store).right.ids.tolist() == ["7", "007"]


def test_attributes_can_be_a_table():
    edges = [(user, user // 4 * 10 + item)
             for user in range(8) for item in range(3)]
    places = pd.DataFrame({"id": range(8), "x": [0.5] * 4 + [9.5] * 4,
                           "y": 1.5})
    result = weft.cluster(edges, method="abc-gma", left_attributes=places,
                          left_similarity="euclidean", left_epsilon=1, mu=2)
    assert result.left.labels.tolist() == [0] * 4 + [1] * 4


def test_the_check_the_choice_of_k_and_pruning_are_keywords(cora):
    result = weft.cluster(cora, k="auto", confidence=True, max_share=0.3,
                          drop_left=range(8), min_degree=(2, 3))
    assert result.summary["check"]["verdict"] == "structure"
    assert result.k == result.summary["k_auto"]["knee"]
    assert result.left.ids.min() == 8
    assert result.assign(cora[:99], confidence=True).confidence.max() > 0.5
    series = weft.cluster(cora, resolution=[2, 0.5], damp=True, check=False)
    assert series[0.5].k < series[2].k
    assert "check" not in series[2].summary
