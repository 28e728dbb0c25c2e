"""Shares, levels and descriptions."""

import numpy as np
import pytest

import weft


def test_shares_are_a_matrix_and_a_frame(cora):
    result = weft.cluster(cora, k=7, top=3, check=False)
    for labels in (result.left, result.right, result.assign(cora, top=3)):
        matrix = labels.top.to_scipy().toarray()
        assert matrix.shape == (len(labels), 7)
        own = matrix[np.arange(len(labels)), labels.labels]
        assert np.mean(own == matrix.max(axis=1)) > 0.95
        assert matrix.sum(axis=1).max() < 1.001
        frame = labels.top.to_pandas()
        assert frame["id"].dtype == labels.ids.dtype
        assert frame.groupby("id").size().max() == 3
    assert weft.cluster(cora, k=7, check=False).left.top is None


def test_a_description_has_the_ids_of_the_result(cora):
    result = weft.cluster(cora, k=7, right_names={
        word: f"w{word}" for word in cora.word.unique()})
    frame = result.describe(cluster_names={1: "Second"})
    assert frame["size"].tolist() == np.bincount(result.left.labels).tolist()
    assert frame["name"][1] == "Second"
    assert frame["stability"].between(0, 1).all()
    first = frame.iloc[0]
    assert type(first.typical[0]) is type(result.left.ids[0])
    assert first.characteristic_names[0] == f"w{first.characteristic[0]}"
    members = result.left.ids[result.left.labels == 0]
    papers = cora.paper[cora.word == first.characteristic[0]]
    assert first.reach[0] == pytest.approx(
        np.isin(members, papers).mean(), abs=1e-4)
    inside = weft.cluster(cora, k=2, within=(result, 0), check=False)
    assert np.array_equal(inside.left.ids, members)


def test_a_result_has_its_levels(cora):
    result = weft.cluster(cora, levels=True, check=False)
    for labels in (result.left, result.right):
        assert labels.levels.shape[1] == len(result.summary["levels"])
        assert np.array_equal(labels.levels[:, -1], labels.labels)


def test_listed_ids_are_dropped_exactly():
    edges = [("Smith", "x"), ("Smith, Jo", "x"), ("Smith;Al", "y")]
    result = weft.cluster(edges, drop_left=["Smith, Jo", "Smith;Bo"])
    assert result.left.ids.tolist() == ["Smith", "Smith;Al"]
