import numpy as np
import pytest
from scipy import integrate

from evicore.tail.gpd.draws import GpdDraws

pytestmark = pytest.mark.filterwarnings("error")

GAMMA = np.array([-1.2, -0.3, 0.0, 0.4, 1.0, 1.6])
TAIL = GpdDraws(
    100.0,
    exceeding=np.full(6, 0.1),
    gamma=GAMMA,
    scale=np.array([2.0, 0.6, 0.5, 0.4, 1.0, 1.2]),
)


@pytest.mark.parametrize(("start", "width"), [(0, 0.1), (0.3, 1.2), (0.9, 3), (2, 1)])
def test_area_is_the_integral_of_the_survival(start, width):
    logs = np.linspace(start, start + width, 200_001)[:, None]
    expected = integrate.trapezoid(100 * np.exp(logs) * TAIL.survival(logs), logs, axis=0)
    assert TAIL.area(start, width) == pytest.approx(expected, rel=1e-5, abs=1e-9)


def test_an_endless_layer_is_infinite_from_gamma_one():
    whole = TAIL.area(0.3, np.inf)
    assert np.isinf(whole).tolist() == (GAMMA >= 1).tolist()
    assert whole[:4] == pytest.approx(TAIL.area(0.3, 40.0)[:4])


@pytest.mark.parametrize("tail", [0.06, 0.03, 1e-5])
def test_log_excess_inverts_the_survival(tail):
    assert TAIL.survival(TAIL.log_excess(tail)) == pytest.approx(np.full(6, tail), rel=1e-6)
