import numpy as np
import pytest

from queuebook.inputs.continuous import Empirical, Lognormal

SAMPLED = Empirical(samples=np.random.default_rng(1).gamma(2, 0.5, 40))


@pytest.mark.parametrize("law", [SAMPLED, *(Lognormal(mean=1, scv=x) for x in (1e-3, 1.5, 1e4))])
@pytest.mark.parametrize("time", [0.5, 100, 1e9])
def test_a_long_line_of_points_gives_the_values_of_a_few(law, time):
    s = (7 + 1j * np.arange(2999)) / time
    some = np.array([0, 1, 53, 54, 55, 1000, 2998])
    assert law.transform(s)[some] == pytest.approx(law.transform(s[some]), rel=0, abs=1e-13)
    expected = law.transform_complement(s[some])
    assert law.transform_complement(s)[some] == pytest.approx(expected, rel=1e-12, abs=0)
