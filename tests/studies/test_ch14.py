import numpy as np
import pytest

from queuebook.models import P2pExtinction
from queuebook.models.p2p_extinction.model import swarm_of
from queuebook.models.p2p_extinction.passage import early, truncated
from queuebook.studies.ch14 import printed

OPTIMISTIC = P2pExtinction(
    view="optimistic",
    segment_sizes=[4.64, 4.64],
    upload_rate=0.016,
    download_rate=0.096,
    departure_rate=0.01,
)
CATASTROPHES = OPTIMISTIC.replace(view="catastrophes")
UNEQUAL = {"segment_sizes": [4.64, 2.16], "departure_rate": 0.003}


def test_the_sum_tends_to_one():
    swarm = swarm_of(OPTIMISTIC.replace(upload_rate=1.024, download_rate=6.144, departure_rate=0.1))
    assert printed.optimistic_extinction(swarm, 3) == pytest.approx(0.316, abs=1e-3)
    assert early(swarm, 32)[0].sum() == pytest.approx(0.923, abs=1e-3)
    assert early(swarm, 40)[0].sum() > 0.999


def test_a_stay_of_100_seconds_does_not_keep_the_file():
    assert printed.optimistic_extinction(swarm_of(OPTIMISTIC), 3) == pytest.approx(1, abs=1e-9)
    assert OPTIMISTIC.solve().mean_time_to_extinction == pytest.approx(140.0, abs=0.05)
    assert early(swarm_of(OPTIMISTIC), 2)[0].sum() == pytest.approx(0.59, abs=0.005)
    patient = swarm_of(OPTIMISTIC.replace(departure_rate=6.8e-5))
    assert printed.optimistic_extinction(patient, 3) == pytest.approx(0.01, abs=1e-4)


@pytest.mark.parametrize("steps", [0, 1, 2])
def test_reduction_is_extinction_before_a_power_of_two(steps):
    swarm = swarm_of(OPTIMISTIC.replace(**UNEQUAL))
    expected = early(swarm, 2 ** (steps + 1))[0].sum()
    assert printed.optimistic_extinction(swarm, steps) == pytest.approx(expected, rel=1e-12)
    assert truncated(swarm, steps, None).sum() == expected


@pytest.mark.parametrize(("level", "steps"), [(2, 0), (2, 2), (4, 0), (4, 1), (5, 2)])
def test_model_counts_what_the_recursion_counts(level, steps):
    swarm = swarm_of(CATASTROPHES.replace(**UNEQUAL))
    expected = printed.endings(swarm, level, steps)
    assert truncated(swarm, steps, level) == pytest.approx(expected, rel=1e-12)


def test_recursion_is_not_a_taboo_probability():
    swarm = swarm_of(CATASTROPHES)
    assert printed.endings(swarm, 5, 3)[:2] == pytest.approx([0.74628, 0.12652], abs=1e-5)
    assert early(swarm, 6)[0][:2] == pytest.approx([0.74563, 0.12569], abs=1e-5)
    assert CATASTROPHES.solve().ending_pmf[:2] == pytest.approx([0.74628, 0.12686], abs=1e-5)


def test_inverses_need_a_minus_sign():
    endings = printed.endings(swarm_of(CATASTROPHES), 5, 3, printed_signs=True)
    assert endings[0] == pytest.approx(-0.742, abs=1e-3)


def test_nobody_completes_where_nobody_waits():
    moves = swarm_of(OPTIMISTIC).moves(*np.array([0, 0, 1]))
    assert moves[-1, 0, 1] == moves[0, -1, 1] == 0
    # The printed level 1, whose last diagonal entry has no completions.
    rate = 0.016 / 4.64
    diagonal = printed.Blocks(swarm_of(OPTIMISTIC), 2).a1[1].diagonal()
    assert diagonal == pytest.approx([-0.01 - rate, -0.01 - rate, -0.01 - 2 * rate])


def test_tables_of_departures_and_catastrophes_match_the_chain():
    blocks = printed.Blocks(swarm_of(CATASTROPHES), 4)
    states = [(a, b, 4 - a - b) for a in range(4, -1, -1) for b in range(4 - a, -1, -1)]
    states = [(a, b, c) for a, b, c in states if c or a * b]
    for (a, b, c), down, lost in zip(states, blocks.a2[4], blocks.a3[4], strict=True):
        safe = a * (a > 1 or c > 0) + b * (b > 1 or c > 0) + c * (a * b > 0 or c > 1)
        assert down.sum() == pytest.approx(0.01 * safe)
        assert lost == pytest.approx([0, 0.01 * (b + c == 1), 0.01 * (a + c == 1)])
