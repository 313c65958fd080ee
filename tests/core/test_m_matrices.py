import numpy as np
import pytest

from queuebook.errors import ConvergenceError
from queuebook.markov.geometric import geometric_sums, geometric_terms
from queuebook.markov.gth import occupation_times, stationary
from queuebook.markov.m_matrices import quick_occupation_times, quick_stationary


def birth_death(size, load):
    return load * np.eye(size, k=1) + np.eye(size, k=-1)


@pytest.mark.parametrize("leak", [1, 1e-2, 1e-20])
def test_quick_inverse_is_accurate_in_every_entry(leak):
    rates, exits = birth_death(20, 1e-6), np.full(20, leak)
    expected = occupation_times(rates, exits)
    assert quick_occupation_times(rates, exits) == pytest.approx(expected, rel=1e-13, abs=0)


@pytest.mark.parametrize("load", [0, 1e-6, 1, 1e30])
@pytest.mark.parametrize("likely", [0, 7])
def test_quick_stationary_survives_a_poor_guess(load, likely):
    rates = birth_death(20, load)
    assert quick_stationary(rates, likely) == pytest.approx(
        stationary(rates), rel=1e-13, abs=1e-300
    )


def test_geometric_sequence():
    first, ratio = np.array([1.0, 0.0]), np.array([[0.999, 1e-40], [0, 0.5]])
    inverse = np.array([[1e3, 2e-37], [0, 2]])
    total, moment = geometric_sums(first, ratio)
    assert total == pytest.approx(first @ inverse, rel=1e-11, abs=0)
    assert moment == pytest.approx(first @ inverse @ inverse, rel=1e-11, abs=0)
    powers = [first @ np.linalg.matrix_power(ratio, n) for n in range(101)]
    assert geometric_terms(first, ratio, 101) == pytest.approx(np.array(powers), rel=1e-13, abs=0)
    with pytest.raises(ConvergenceError):
        geometric_sums(first, np.eye(2))
