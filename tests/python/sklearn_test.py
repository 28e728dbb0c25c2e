"""Coclustering beside scikit-learn's own biclusterer."""

import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from sklearn.base import clone
from sklearn.cluster import SpectralCoclustering
from sklearn.datasets import make_biclusters
from sklearn.exceptions import NotFittedError
from sklearn.metrics import consensus_score
from sklearn.utils.estimator_checks import check_estimator

from weft.sklearn import Coclustering


@pytest.fixture(scope="module")
def planted():
    data, rows, columns = make_biclusters((90, 70), 3, noise=2, random_state=0)
    return np.abs(data), rows, columns


@pytest.mark.parametrize("n_clusters", [None, 2])
def test_passes_scikit_learns_checks(n_clusters):
    outcomes = check_estimator(Coclustering(n_clusters), on_skip=None)
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 35


@pytest.mark.parametrize("n_clusters", [None, 3])
def test_finds_what_spectral_coclustering_does(n_clusters, planted):
    data, rows, columns = planted
    ours = Coclustering(n_clusters, random_state=0).fit(data)
    theirs = SpectralCoclustering(3, random_state=0).fit(data)
    assert consensus_score(ours.biclusters_, (rows, columns)) == 1
    for i in range(3):
        same = theirs.row_labels_[ours.rows_[i].argmax()]
        assert ours.get_shape(i) == theirs.get_shape(same)
        assert (ours.get_submatrix(i, data)
                == theirs.get_submatrix(same, data)).all()


def test_an_empty_row_or_column_keeps_its_place(planted):
    data = np.pad(planted[0], [(1, 2), (0, 1)])
    model = Coclustering(3, random_state=0)
    labels = model.fit_predict(sp.csr_matrix(data))
    assert np.flatnonzero(labels == -1).tolist() == [0, 91, 92]
    assert np.flatnonzero(model.column_labels_ == -1).tolist() == [70]
    assert model.rows_.shape == (3, 93) and not model.columns_[:, 70].any()
    assert (model.predict(data[::-1]) == labels[::-1]).all()
    assert model.predict(data[:1]).tolist() == [-1]


def test_a_pickle_predicts_and_a_clone_is_unfitted(planted):
    data = planted[0]
    model = Coclustering(3, method="hope-snem", options={"alpha": 0.5})
    labels = model.fit_predict(data)
    stored, fresh = pickle.dumps(model), clone(model)
    del model
    assert (pickle.loads(stored).predict(data) == labels).all()
    with pytest.raises(NotFittedError):
        fresh.rows_
    assert fresh.fit(data).result_.summary["options"]["alpha"] == 0.5


def test_the_number_of_clusters_can_be_chosen():
    chances = 0.03 + 0.3 * np.kron(np.eye(3), np.ones((100, 60)))
    matrix = np.random.default_rng(0).random(chances.shape) < chances
    assert Coclustering("auto", random_state=0).fit(matrix).n_clusters_ == 3
