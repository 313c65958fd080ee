import numpy as np
import pytest
from scipy.special import erfc, gammainc

from queuebook import ConvergenceError, ModelError
from queuebook.markov.inversion import invert_laplace

TIMES = np.array([1e-6, 0.3, 1.01, 7, 1e6])


@pytest.mark.parametrize(
    ("transform", "function"),
    [
        (lambda s: (1 + s) ** -0.3 / s, lambda t: gammainc(0.3, t)),
        (lambda s: (1 + s / 900) ** -900.0 / s, lambda t: gammainc(900, 900 * t)),
        (lambda s: np.exp(-np.sqrt(s)) / s, lambda t: erfc(0.5 / np.sqrt(t))),
        (lambda s: -np.expm1(-s) / s**2, lambda t: np.minimum(t, 1)),
        (lambda s: np.exp(-s) / s, lambda t: 1.0 * (t > 1)),
    ],
    ids=["steep start", "narrow", "heavy tail", "kink", "jump"],
)
def test_known_pairs(transform, function):
    assert invert_laplace(transform, TIMES) == pytest.approx(function(TIMES), abs=1e-9)


def test_values_may_be_arrays():
    rates = np.arange(6.0).reshape(2, 3)
    values = invert_laplace(lambda s: 1 / (s[:, None, None] + rates), [0.5, 2])
    assert values == pytest.approx(np.exp(-np.multiply.outer([0.5, 2], rates)), abs=1e-10)


def test_the_error_on_a_kink_is_noticed():
    def transform(s):
        return -np.expm1(-s) / s**2

    with pytest.raises(ConvergenceError, match="time 1 "):
        invert_laplace(transform, [1], most_terms=5000)
    value = invert_laplace(transform, [1], most_terms=5000, acceptable=1e-3)
    assert value == pytest.approx([1], abs=1e-3)


def test_a_transform_that_is_not_a_number_is_refused():
    with pytest.raises(ConvergenceError):
        invert_laplace(lambda s: np.full(s.shape, np.nan), [1])


def test_time_zero_is_refused():
    with pytest.raises(ModelError, match="times"):
        invert_laplace(lambda s: 1 / s, [0])
