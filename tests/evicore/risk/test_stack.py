"""A series' prices do not depend on those that it is priced with."""

import dataclasses

import numpy as np
import pytest

import evicore
from evicore.errors import AnalysisError
from evicore.risk.request import Request, layer_request

pytestmark = pytest.mark.filterwarnings("error")

REQUESTS = [
    Request("quantile", 0.5),
    Request("quantile", 0.999),
    Request("expected_shortfall", 0.99),
    Request("return_level", return_period=0.02),
    Request("return_level", return_period=200),
    Request("layer_per_claim", attachment=30.0),
    Request("layer_per_year", attachment=3.0, layer_limit=20.0),
    layer_request(10, 20, 2, reinstatement_rate=1),
    layer_request(10, 20).at(0.99),
]


@pytest.fixture(scope="module")
def book():
    """Light and heavy tails, some with a trend, a floor, a largest loss or no time at all."""
    rng, places = np.random.default_rng(0), range(24)
    ys = [rng.exponential(size=400) ** -rng.uniform(0.1, 1.3) for _ in places]
    rising = np.arange(4, 14) / 85
    dates = [2010 + rng.choice(10, 400, p=rising if i % 3 else None) for i in places]
    return evicore.fits(
        ys,
        dates=[None if i % 8 == 7 else dates[i] for i in places],
        years=[4 if i == 7 else None for i in places],
        floor=[5 if i == 2 else None for i in places],
        max_loss=[1e7 if i > 19 else None for i in places],
        errors="status",
    )


def outcome(pricer, request):
    try:
        return dataclasses.astuple(pricer.price(request))
    except AnalysisError as error:
        return str(error)


def test_every_field_is_that_of_the_series_priced_alone(book):
    together = dict(book.pricers(book.solved.places.tolist()))
    assert len({id(pricer._stack) for pricer in together.values()}) <= len(together) / 3
    for i, pricer in together.items():
        alone = book[i].pricer
        assert [outcome(pricer, one) for one in REQUESTS] == [outcome(alone, r) for r in REQUESTS]
        assert np.array_equal(pricer.curve, alone.curve)
        if book[i].series.history:
            assert np.array_equal(pricer.by_year(REQUESTS[6]), alone.by_year(REQUESTS[6]))
