"""Users' own criteria, and the losses that searches see."""

import numpy as np
import pytest

import seriwidget as sw
from seriwidget.scoring.registry import known_criteria
from seriwidget.scoring.scorer import as_scorer
from tests.support import random_dissimilarity

D = random_dissimilarity(7)
ORDER = np.array([3, 1, 4, 0, 6, 5, 2])


def test_a_registered_criterion_gets_the_reordered_matrix_and_its_options():
    @sw.register_criterion("Corner", better="high")
    def corner(matrix, column=-1):
        return matrix[0, column]

    assert sw.criteria(D, ORDER)["Corner"] == D.matrix[3, 2]
    assert sw.criterion(D, ORDER, "corner", column=1) == D.matrix[3, 1]
    assert as_scorer("Corner").bind(D)(ORDER) == -D.matrix[3, 2]


def test_a_matrix_criterion_scores_only_data_matrices():
    sw.register_criterion("First", lambda x: x[0, 0], kind="matrix")
    assert sw.matrix_criteria([[1, 2], [3, 4]], [1, 0], [1, 0])["First"] == 4
    assert "First" not in sw.criteria(D)


@pytest.mark.parametrize("name", known_criteria())
def test_a_loss_is_lower_for_points_in_their_true_order(name):
    d = sw.Dissimilarity.from_features(np.arange(7.0)[:, None])
    loss = as_scorer(name).bind(d)
    assert loss(np.arange(7)) < loss(ORDER)
    assert abs(loss(ORDER)) == abs(sw.criterion(d, ORDER, name))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: sw.register_criterion("ls", np.sum), "built-in"),
        (lambda: sw.register_criterion("", np.sum), "cannot name"),
        (lambda: sw.register_criterion("Mine", 3), "must be a function"),
        (lambda: sw.register_criterion("Mine", np.sum, better="up"), "low, high"),
        (lambda: sw.criterion(D, None, lambda matrix: matrix), "one number"),
        (lambda: as_scorer(lambda matrix: np.nan).bind(D)(ORDER), "finite"),
    ],
)
def test_misuse_is_explained(action, message):
    with pytest.raises(sw.InputError, match=message):
        action()
