import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import poisson

from queuebook.markov.power_series import compose, product, renewal


@pytest.mark.parametrize("lengths", [(1, 1), (5, 300), (129, 129), (256, 256), (700, 385)])
@pytest.mark.parametrize("exact", [True, False])
def test_product_is_a_truncated_convolution(lengths, exact):
    first, second = (np.random.default_rng(n).random(n) for n in lengths)
    expected = np.convolve(first, second)[: len(first)]
    assert_allclose(product(first, second, exact), expected, rtol=1e-12)


def test_product_keeps_tiny_coefficients_and_zeros():
    counts = np.arange(1500)
    both = product(poisson.pmf(counts, 200), poisson.pmf(counts, 300))
    assert_allclose(both, poisson.pmf(counts, 500), rtol=1e-10, atol=1e-300)
    assert not product(np.eye(9)[5], np.eye(9)[4]).any()


def test_renewal_of_a_geometric_step_is_geometric():
    k = np.arange(1000)
    assert_allclose(renewal(0.1 * 0.5**k)[1:], 0.1 / 0.9 * (5 / 9) ** k[1:], rtol=1e-12)


@pytest.mark.parametrize(("exact", "atol"), [(True, 1e-300), (False, 1e-16)])
def test_a_geometric_sum_of_geometrics_is_geometric(exact, atol):
    k = np.arange(3000)

    def geometric(chance):
        return np.append(0, chance * (1 - chance) ** k[:-1])

    total = compose(geometric(0.3), geometric(0.2), exact)
    assert_allclose(total, geometric(0.06), rtol=1e-11, atol=atol)
