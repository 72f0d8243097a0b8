"""Prices from a histogram, against laws whose prices are known."""

import numpy as np
import polars as pl
import pytest
from scipy import integrate, stats

from evicore import AnalysisError, release
from evicore.privacy.measures import BookDraws

LAWS = {
    "pareto": stats.pareto(2),
    "gpd": stats.genpareto(0.3, scale=3),
    "heavy gpd": stats.genpareto(0.8, scale=2),
    "bounded gpd": stats.genpareto(-0.1, scale=9),
}


@pytest.fixture(params=LAWS.values(), ids=LAWS)
def known(request, exact_histogram):
    return request.param, BookDraws(exact_histogram(request.param.sf), 0.95)


def holds(measure, truth, within):
    return measure.lower <= truth <= measure.upper and abs(measure.estimate / truth - 1) < within


def test_quantiles_in_the_body_and_the_tail(known):
    law, book = known
    for p in (0.5, 0.9, 0.999, 0.9999):
        assert holds(book.quantile(p), law.ppf(p), 0.06)
    assert [book.quantile(p).basis for p in (0.5, 0.999)] == ["histogram", "tail_model"]
    assert book.gamma().estimate == pytest.approx(
        0.5 if law.dist.name == "pareto" else law.args[0], abs=0.02
    )


@pytest.mark.parametrize("shares", [(0.3, 0.9), (0.9, 0.9999), (0.999, 0.9999), (0.999, 1)])
def test_a_layer_is_the_area_under_the_survival_function(known, shares):
    law, book = known
    bottom, top = law.ppf(shares)
    truth = integrate.quad(law.sf, bottom, top)[0]
    limit = None if shares[1] == 1 else top - bottom
    assert holds(book.layer_loss(bottom, limit), truth, 0.08)
    assert holds(book.layer_loss(bottom, limit, years=4), truth * 1e6 / 4, 0.08)


def test_zeros_count_as_claims_but_do_not_change_a_year(exact_histogram):
    book = BookDraws(exact_histogram(stats.pareto(2).sf, zeros=3e6), 0.95)
    assert holds(book.quantile(0.9999), 50, 0.02)
    assert book.quantile(0.5).upper == 0
    assert holds(book.layer_loss(20, 20), (1 / 20 - 1 / 40) / 4, 0.02)
    assert holds(book.return_level(0.01), 100, 0.02)


def test_an_unlimited_layer_is_infinite_where_gamma_is_above_one(exact_histogram):
    book = BookDraws(exact_histogram(stats.pareto(0.8).sf), 0.95)
    assert book.layer_loss(100, None).lower == np.inf > book.layer_loss(100, 1e9).upper


def test_capped_claims_are_priced_before_their_limits():
    rng = np.random.default_rng(0)
    losses, limits = rng.pareto(2, 200_000) + 1, 2 * (rng.pareto(0.3, 200_000) + 1)
    drawn = release(np.minimum(losses, limits), 20, censored=losses >= limits)
    assert drawn.quantile(0.999).estimate == pytest.approx(1000**0.5, rel=0.12)
    assert np.quantile(np.minimum(losses, limits), 0.999) < 0.8 * 1000**0.5


def test_a_holdout_part_stands_for_the_whole_book():
    claims = ((np.arange(100_000) + 0.5) / 100_000) ** -0.5
    drawn = release(claims, 20, held_out=np.arange(100_000) % 5 == 2, holdout_share=0.2)
    assert holds(drawn.layer_loss(10, 10, years=2), 50_000 * (1 / 10 - 1 / 20), 0.08)


@pytest.mark.slow
@pytest.mark.parametrize("law", [LAWS["gpd"], stats.pareto(2, loc=5)], ids=["gpd", "shifted"])
def test_a_release_of_a_bent_tail_covers(law):
    """At a coverage of 0.985, 13 misses in 200 happen once in 100,000 times; at 0.9, mostly."""
    drawn = [release(claims) for claims in law.rvs((200, 2000), random_state=1)]
    gamma, truth = 0.3 if law is LAWS["gpd"] else 0.5, law.ppf(0.999)
    quantiles = [one.quantile(0.999) for one in drawn]
    assert sum(one.lower <= gamma <= one.upper for one in drawn) >= 188
    assert sum(one.lower <= truth <= one.upper for one in quantiles) >= 188
    assert np.median([one.upper / one.lower for one in quantiles]) < 60


def test_a_price_never_changes_and_narrows_with_its_level():
    drawn = release(stats.pareto(2).rvs(5000, random_state=0))
    wide, narrow = drawn.quantile(0.999), drawn.quantile(0.999, level=0.5)
    assert wide == drawn.quantile(0.999)
    assert wide.lower < narrow.lower < narrow.estimate == wide.estimate < narrow.upper < wide.upper


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda one: one.quantile(99.9), "0.999 is the 99.9%"),
        (lambda one: one.quantile(0.9, level=95), "level must be"),
        (lambda one: one.layer_loss(-1, 5), "attachment must be"),
        (lambda one: one.layer_loss(1, 0), "limit must be"),
        (lambda one: one.layer_loss(1, 1, years=0), "years must be"),
        (lambda _: release([1], threshold=1, gamma=1, k=1).quantile(0.9), "stated, not measured"),
    ],
)
def test_what_cannot_be_priced_says_why(ask, cause):
    with pytest.raises(AnalysisError, match=cause):
        ask(release(stats.pareto(2).rvs(5000, random_state=0)))


def test_french_motors_eight_large_claims_are_lost_in_the_noise(shared_data):
    claims = pl.read_csv(shared_data / "french_motor_2017.csv", infer_schema_length=None)["loss"]
    drawn = release(claims.to_numpy(), 1)
    assert drawn.layer_loss(20_000, 80_000).flags == ("mostly_noise",)
    assert drawn.layer_loss(3000, 7000).flags == ()
