"""The cost of a whole release, by OpenDP's own privacy maps."""

import dataclasses
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from evicore.privacy import noise
from evicore.privacy.budget import Budget
from evicore.privacy.mechanism import release, releases
from evicore.privacy.queries import Query
from evicore.privacy.results import Refusal

CLAIMS = 50 * ((np.arange(900) + 0.5) / 900) ** -0.5
HOLDOUT = CLAIMS[::3] * 1.01
OPTIONS = {
    "private": {},
    "private rgpd": {"model": "rgpd"},
    "private censored": {"model": "rgpd", "censored": True},
    "public": {"threshold": 100, "gamma": 0.5, "k": 50},
    "public rgpd": {"threshold": 100, "gamma": 0.5, "k": 50, "model": "rgpd", "delta": -0.2},
    "holdout": {"held_out": True},
    "holdout rgpd": {"held_out": True, "model": "rgpd"},
}
NEIGHBOURS = {
    "huge added": np.append(CLAIMS, 1e300),
    "largest removed": CLAIMS[1:],
    "smallest made huge": np.append(CLAIMS[:-1], 1e12),
    "middling made negative": np.append(np.delete(CLAIMS, 40), -1),
}


class Tap:
    """Listens to every call of an OpenDP measurement; given answers, plays those back."""

    def __init__(self, monkeypatch, answers=None):
        self.calls, self.answers, self._replay = [], [], answers
        for name, norm in (("laplace", 1), ("noisy_max", np.inf)):
            monkeypatch.setattr(noise, name, self._listening(getattr(noise, name), norm))

    def _listening(self, build, norm):
        def call(measurement, exact):
            replay = self._replay
            self.answers.append(replay[len(self.calls)] if replay else measurement(exact))
            self.calls.append((measurement, exact, norm))
            return self.answers[-1]

        return lambda scale: lambda exact: call(build(scale), exact)


def published(y, epsilon, options):
    options = dict(options)
    if "held_out" in options:
        y = np.concatenate([HOLDOUT, y])
        options["held_out"] = np.arange(len(y)) < len(HOLDOUT)
    if "censored" in options:
        options["censored"] = y > 600
    try:
        return dataclasses.asdict(release(y, epsilon, **options))
    except Refusal as refusal:
        return {"message": str(refusal), **vars(refusal)}


def cost_between(monkeypatch, publish, publish_neighbour):
    """Given the same noisy answers, both must publish the same. What did those answers cost?"""
    with monkeypatch.context() as patch:
        first = Tap(patch)
        drawn = publish()
    with monkeypatch.context() as patch:
        second = Tap(patch, first.answers)
        np.testing.assert_equal(publish_neighbour(), drawn)
    cost = Fraction(0)
    for (measurement, exact, norm), (same, moved, _) in zip(first.calls, second.calls, strict=True):
        assert same is measurement
        distance = np.linalg.norm(exact - moved, 1)
        if norm != 1:  # the scores of a changed claim may move both ways, so their range counts
            distance = np.ptp(np.append(exact - moved, 0))
        cost += Fraction(measurement.map(int(distance)))
    return cost


@pytest.mark.parametrize("epsilon", [0.01, 0.3, 1, 7])
@pytest.mark.parametrize("options", OPTIONS.values(), ids=OPTIONS)
@pytest.mark.parametrize("name", NEIGHBOURS)
def test_claims_reach_a_release_only_through_noise_that_costs_at_most_epsilon(
    monkeypatch, name, options, epsilon
):
    cost = cost_between(
        monkeypatch,
        lambda: published(CLAIMS, epsilon, options),
        lambda: published(NEIGHBOURS[name], epsilon, options),
    )
    private = not options.keys() & {"threshold", "held_out"}
    assert cost <= (epsilon / 2 if private and "made" not in name else epsilon)


@pytest.mark.parametrize("options", OPTIONS.values(), ids=OPTIONS)
@pytest.mark.parametrize("other", [[], [-1] * 9, [60] * 2, [1e9] * 50], ids=len)
def test_all_the_claims_of_one_unit_cost_at_most_epsilon(monkeypatch, options, other):
    def with_unit(claims):
        singles = len(CLAIMS) + len(HOLDOUT) * ("held_out" in options)
        unit = np.minimum(np.arange(singles + len(claims)), singles)
        return published(np.append(CLAIMS, claims), 2, options | {"unit": unit, "unit_cap": 4})

    cost = cost_between(monkeypatch, lambda: with_unit([300] * 20), lambda: with_unit(other))
    # Its claims may have gone to another series, whose release then takes the other half.
    assert 0 < cost <= (2 if other else 1)


@pytest.mark.parametrize("epsilon", [0.7, 1, 3.3])
@pytest.mark.parametrize("options", OPTIONS.values(), ids=OPTIONS)
def test_the_recorded_split_is_what_opendp_charges(monkeypatch, options, epsilon):
    tap, sensitivities = Tap(monkeypatch), []
    noisy, noisy_best = noise.noisy, noise.noisy_best

    def noting(query):
        sensitivities.append(query.sensitivity)
        return query

    monkeypatch.setattr(noise, "noisy", lambda asked: noisy([(noting(q), e) for q, e in asked]))
    monkeypatch.setattr(noise, "noisy_best", lambda q, e: noisy_best(noting(q), e))
    outcome = published(np.repeat(CLAIMS, 5), epsilon, options)
    # Under `private` a change is a removal and an addition.
    steps = 2 if outcome["calibration"] == "private" else 1
    costs = [steps * call[0].map(each) for call, each in zip(tap.calls, sensitivities, strict=True)]
    if outcome["calibration"] == "holdout":
        del costs[0]  # the counts of the holdout part
    assert costs == pytest.approx(list(outcome["epsilon_split"].values()), rel=1e-8)
    assert sum(map(Fraction, costs)) <= epsilon


@given(st.integers(0, 10**9), st.floats(0.001, 100), st.integers(1, 1000))
def test_every_split_spends_epsilon_exactly(extra, epsilon, unit_cap):
    budget = Budget(epsilon, unit_cap)
    split = budget.split(budget.least_n + extra)
    assert sum(split.values()) == pytest.approx(epsilon, rel=1e-12)
    assert min(split.values()) > 0


def test_noise_has_the_stated_spread_and_ignores_numpy_seeds():
    draws = []
    for _ in range(2):
        np.random.seed(0)
        draws += noise.noisy([(Query(np.zeros(5000, dtype=np.int64), 1000), 0.5)])
    assert np.abs(draws).mean() == pytest.approx(2000, rel=0.07)  # seven standard errors
    assert (draws[0] == draws[1]).mean() < 0.01


def test_noise_drawn_in_bulk_keeps_its_scale_and_is_never_used_twice():
    query, draws = Query(np.full(30, 10**12), 10**12), {0.5: [], 4: []}
    for _ in range(2):
        asked = [(query, epsilon) for epsilon in [*draws] * 80]
        for (_, epsilon), answers in zip(asked, noise.noisy(asked), strict=True):
            draws[epsilon] += (answers - query.answers).tolist()
    for epsilon, values in draws.items():
        assert len(set(values)) == 4800
        assert stats.kstest(values, stats.laplace(scale=1e12 / epsilon).cdf).pvalue > 1e-8


@pytest.mark.parametrize("is_holdout", [False, True])
def test_a_batch_gives_each_book_what_it_would_get_alone(monkeypatch, is_holdout):
    """With each scale's noise fixed, and refusals of both kinds among the books."""
    monkeypatch.setattr(noise, "laplace", lambda scale: lambda exact: exact + int(scale) % 3)
    monkeypatch.setattr(noise, "noisy_max", lambda _: np.argmax)
    amounts = [[], CLAIMS, np.full(900, 1e40), CLAIMS[::4] ** 2, [7.0], np.repeat(CLAIMS, 9) / 99]
    books = [(y, None, np.arange(len(y)) % 2 if is_holdout else None, None) for y in amounts]
    together = releases(books, 1, unlisted=True)
    assert [isinstance(one, Refusal) for one in together] == [True, False] * 3
    for book, one in zip(books, together, strict=True):
        [alone] = releases([book], 1, unlisted=True)
        seen = vars if isinstance(one, Refusal) else dataclasses.asdict
        np.testing.assert_equal(seen(one), seen(alone))


@given(st.floats(0.001, 100), st.integers(1, 1000))
def test_one_units_own_series_are_named_with_a_chance_of_at_most_delta(epsilon, unit_cap):
    budget = Budget(epsilon, unit_cap)
    law = stats.dlaplace(epsilon / 10 / (2 * unit_cap))
    chance = unit_cap * law.cdf(unit_cap - budget.least_to_name)  # the law is symmetric
    assert budget.delta / 200 < chance <= budget.delta <= 1e-6


@pytest.mark.parametrize("stated", [{}, {"threshold": 100, "gamma": 0.5, "k": 50}])
def test_an_unlisted_series_pays_for_its_count_within_epsilon(monkeypatch, stated):
    def unlisted(y):
        one = release(y, 1, unlisted=True, **stated)
        assert one.may_be_named and sum(one.epsilon_split.values()) == pytest.approx(1)
        return dataclasses.asdict(one)

    more = NEIGHBOURS["huge added"]
    assert 0.04 < cost_between(monkeypatch, lambda: unlisted(CLAIMS), lambda: unlisted(more)) <= 1
