import math

import numpy as np
import pytest

import evicore
from evicore.laws import law

pytestmark = pytest.mark.filterwarnings("error")

TERMS = {"reinstatements": 1, "reinstatement_rate": 1, "aggregate_deductible": 2}


def answers(book):
    return [
        book.quantile(0.999),
        book.expected_shortfall(0.99),
        book.return_level(50),
        book.layer_loss(5, 10),
        book.layer_loss(5, 10, per_claim=True),
        book.annual_loss(5, 10, **TERMS),
        book.annual_loss(5, 10, quantile=0.99, **TERMS),
    ]


@pytest.mark.parametrize("method", ["robust", "gpd", "rptb", "refit"])
def test_many_fits_one_fit_and_the_short_forms_agree_to_the_last_bit(method):
    ys = [law("frechet").sample(n, n) for n in (200, 900, 900, 400)]
    ys[2] = np.minimum(ys[2], 12)
    each = {
        "k": [None, 40, None, None],
        "years": [5, 8, 8, 6],
        "dates": [None, 2010 + np.arange(900) % 8, 2010 + np.arange(900) % 8, None],
        "policy_limits": [None, None, 12, None],
        "max_loss": [500, None, None, None],
        "floor": [None, None, None, 1],
    }
    many = evicore.fits(ys, method=method, rng=0, **each)
    together = answers(many)
    for i, y in enumerate(ys):
        own = {name: values[i] for name, values in each.items()} | {"method": method, "rng": 0}
        book = evicore.fit(y, **own)
        alone = answers(book)
        assert many[i].interval == many.intervals[i] == book.interval
        assert [found[i] for found in together] == alone
        assert [found.upper[i] for found in together] == [one.upper for one in alone]
        assert [*alone[:4], *alone[5:]] == [
            evicore.quantile(y, 0.999, **own),
            evicore.expected_shortfall(y, 0.99, **own),
            evicore.return_level(y, 50, **own),
            evicore.layer_loss(y, 5, 10, **own),
            evicore.annual_loss(y, 5, 10, **TERMS, **own),
            evicore.annual_loss(y, 5, 10, quantile=0.99, **TERMS, **own),
        ]
    assert many[0].interval == evicore.interval(ys[0], method=method, rng=0)


def test_an_answer_does_not_depend_on_what_was_asked_before(frechet):
    book, fresh = (evicore.fit(frechet, dates=2010 + np.arange(2000) % 8) for _ in range(2))
    book.annual_loss(5, 10, quantile=0.9)
    book.annual_loss(5, 10, **TERMS | {"reinstatement_rate": 3})
    book.expected_shortfall(0.999)
    assert answers(book) == answers(book) == answers(fresh)


def test_a_fit_keeps_its_answers_when_the_callers_array_changes(frechet):
    book, expected = evicore.fit(frechet, years=3), answers(evicore.fit(frechet.copy(), years=3))
    frechet *= 2
    assert answers(book) == expected


def test_a_series_without_a_figure_has_a_status_and_stops_no_other(frechet):
    ys = [frechet, [1, 2, 3], frechet, [math.nan] * 50]
    with pytest.raises(evicore.AnalysisError, match="series 1: too few"):
        evicore.fits(ys)
    many = evicore.fits(ys, years=[None, 4, 4, 4], errors="status")
    levels = many.return_level(100)
    assert levels.status.tolist() == ["no_exposure", "too_few", "ok", "invalid"]
    assert np.isnan(levels.estimate).tolist() == [True, True, False, True]
    assert levels[2] == many[-2].return_level(100) == evicore.return_level(frechet, 100, years=4)
    with pytest.raises(evicore.AnalysisError, match="too few"):
        many[1]


def test_a_layer_is_per_year_where_the_time_is_known(frechet):
    per_claim, per_year = (evicore.fit(frechet, years=t).layer_loss(5, 10) for t in (None, 4))
    assert per_year.estimate == pytest.approx(2000 / 4 * per_claim.estimate, rel=0.002)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"years": [1, 2, 3]}, "years has 3 entries for 2"),
        ({"floor": -1}, "floor"),
        ({"exposure": {2020: 1}}, "give dates"),
        ({"prior": evicore.Prior(0.5, 0.1), "method": "gpd"}, "takes no prior"),
    ],
)
def test_bad_input_names_its_cause(frechet, keywords, cause):
    with pytest.raises(evicore.AnalysisError, match=cause):
        evicore.fits([frechet] * 2, **keywords)
