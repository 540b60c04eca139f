"""The metric of `CommunityClustering`, its default number of neighbours, and its predictions."""

import pickle

import numpy as np
import pytest
from scipy import sparse
from sklearn.datasets import load_wine, make_blobs
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from evocom import CommunityClustering
from evocom.framework import InputError, Notice

pytestmark = pytest.mark.filterwarnings("ignore::evocom.framework.Notice")


def test_few_samples_get_fewer_neighbours_unless_a_number_is_given():
    points, known = make_blobs(24, centers=50 * np.eye(3), random_state=0)
    assert adjusted_rand_score(known, CommunityClustering(random_state=0).fit_predict(points)) == 1
    assert CommunityClustering(15, resolution=1).fit(points).n_neighbors_ == 15
    assert CommunityClustering(resolution=1).fit(make_blobs(100)[0]).n_neighbors_ == 15


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_a_new_sample_follows_its_neighbours_and_a_fitted_one_keeps_its_cluster(metric):
    fitted, new = np.random.default_rng(1).normal(size=(2, 120, 20))
    model = CommunityClustering(7, metric=metric, n_clusters=2, resolution=1, random_state=0).fit(fitted)
    expected = KNeighborsClassifier(7, metric=metric).fit(fitted, model.labels_).predict(new)
    assert (model.predict(new) == expected).all()
    assert (pickle.loads(pickle.dumps(model)).predict(sparse.csr_matrix(new)) == expected).all()
    assert (model.predict(fitted) == model.labels_).all()


def test_texts_are_clustered_and_predicted_in_a_pipeline():
    rng = np.random.default_rng(1)
    texts = [" ".join(f"{topic}{word}" for word in rng.choice(20, 8)) for topic in ["cat", "ship"] * 30]
    pipeline = make_pipeline(TfidfVectorizer(), CommunityClustering(metric="cosine", resolution=0.5, random_state=0))
    labels = pipeline.fit_predict(texts)
    assert adjusted_rand_score([0, 1] * 30, labels) == 1
    assert pipeline.predict(["ship3 ship4", "cat1", "unknown"]).tolist() == [labels[1], labels[0], -1]


def test_a_precomputed_row_gets_the_cluster_with_the_most_weight():
    model = CommunityClustering(affinity="precomputed", resolution=1).fit(np.kron(np.eye(2), np.ones((3, 3))))
    rows = [[1, 1, 1, 2, 0, 0], [1, 1, 0, 3, 0, 0], [0] * 6]
    assert model.predict(rows).tolist() == [model.labels_[0], model.labels_[3], -1]


def test_messages_name_what_a_user_of_scikit_learn_can_change():
    with pytest.warns(Notice, match="StandardScaler"):
        CommunityClustering(resolution=1).fit(load_wine().data)
    with pytest.raises(InputError, match="no metric 'manhattan'"):
        CommunityClustering(metric="manhattan").fit(np.eye(4))


def test_each_cluster_has_a_stability_if_that_is_asked_for():
    cliques = np.kron(np.eye(3), 1 - np.eye(12))
    clusterer = CommunityClustering(affinity="precomputed", resolution=1, random_state=0)
    assert clusterer.fit(cliques).stability_ is None
    assert clusterer.set_params(stability=True).fit(cliques).stability_.tolist() == [1, 1, 1]


def test_predict_does_not_change_when_the_fitted_samples_do():
    samples = np.random.default_rng(1).normal(size=(60, 2)) + np.repeat([0, 20], 30)[:, None]
    clusterer = CommunityClustering(random_state=0).fit(samples)
    samples[:] = samples[::-1].copy()
    assert clusterer.predict([[0, 0], [20, 20]]).tolist() == clusterer.labels_[[0, -1]].tolist()
