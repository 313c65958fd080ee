import pytest

from queuebook.models import FecStreaming
from queuebook.studies.ch15 import printed


def system(servers, capacity, background_mbps, redundant, service_rate=1e4):
    route = {
        "background_rate": 100 * background_mbps,
        "service_rate": service_rate,
        "capacity": capacity,
    }
    return FecStreaming(
        data_packets=34, redundant_packets=redundant, frame_rate=30, routes=[route] * servers
    )


@pytest.mark.parametrize("case", [(1, 10, 50, 0), (2, 10, 80, 4), (3, 100, 95, 4), (4, 1, 20, 3)])
def test_printed_recursion_is_right(case):
    model = system(*case)
    assert printed.block_loss(model) == pytest.approx(
        model.solve().block_loss_probability, rel=1e-8
    )


@pytest.mark.parametrize(("background", "loss"), [(50, 2.886e-34), (60, 4.046e-25)])
def test_subtracting_from_one_cannot_give_the_low_end_of_figure_2(background, loss):
    model = system(2, 100, background, 4)
    assert model.solve().block_loss_probability == pytest.approx(loss, rel=2e-4, abs=0)
    assert printed.block_loss(model) == pytest.approx(0, abs=1e-11)
    assert printed.block_loss(model) != pytest.approx(loss, rel=0.9, abs=0)


def test_printed_conversion_leaves_no_loss():
    model = system(1, 10, 50, 0)
    assert model.solve().block_loss_probability == pytest.approx(0.0381, abs=5e-5)
    assert printed.service_rate(100e6) == 1e12
    fast = system(1, 10, 50, 0, service_rate=printed.service_rate(100e6))
    assert fast.solve().block_loss_probability < 1e-70
