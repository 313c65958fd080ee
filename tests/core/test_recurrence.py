from fractions import Fraction

import numpy as np
import pytest

from queuebook.markov.recurrence import Scaled, linear_recurrence, scaled_recurrence


def test_linear_recurrence_takes_a_factor_for_each_step():
    assert linear_recurrence([9, 2, 0, 3], np.array([1, 1, 5, 0])).tolist() == [1, 3, 5, 15]


def test_scaled_recurrence_agrees_with_exact_arithmetic_far_outside_the_doubles():
    factors = np.repeat([1e-90, 1e100, 0, 3], 8)
    terms = Scaled(np.resize([0.75, 0, 0], 32), np.arange(32) * -400)
    found = scaled_recurrence(factors, terms)
    exact = Fraction(0)
    for n, factor in enumerate(factors):
        term = Fraction(terms.mantissas[n]) * Fraction(2) ** int(terms.exponents[n])
        exact = exact * Fraction(factor) + term
        mantissa = exact / Fraction(2) ** int(found.exponents[n])
        assert found.mantissas[n] == pytest.approx(float(mantissa), rel=1e-14, abs=0)


def test_shares_ignore_the_exponent_of_a_zero():
    weights = Scaled(np.array([0, 0.5, 0.75]), np.array([0, -9000, -8999]))
    assert weights.shares().tolist() == [0, 0.25, 0.75]
