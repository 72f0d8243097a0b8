"""The stated sensitivities, against brute force on small and awkward neighbours."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evicore.privacy import estimation
from evicore.privacy.queries import Claims

EDGES = np.array([1.0, 2.0, 3.0, 4.0, 8.0])
AWKWARD = [-1.0, 0.0, 5e-324, *EDGES, np.nextafter(1, 2), np.exp(1.5), np.nextafter(np.exp(1.5), 9)]
claim = st.tuples(st.sampled_from([*AWKWARD, 1e308]) | st.floats(0, 10), st.booleans())


def as_claims(pairs):
    pairs = sorted(pairs)
    return Claims(np.array([p[0] for p in pairs]), np.array([p[1] for p in pairs], dtype=bool))


QUERIES = {
    "count_above": (lambda c: c.count_above(1), 1),
    "count": (lambda c: estimation.count_query(c, 1), 1),
    "sum": (lambda c: estimation.sum_query(c, 1), 1),
    "residual, light": (lambda c: estimation.residual_query(c, 1, 0.05), 1),
    "residual, heavy": (lambda c: estimation.residual_query(c, 1, 0.5), 1),
    "largest": (lambda c: c.largest(4, EDGES, 7), 1),
    "median": (lambda c: c.rank_scores(EDGES, Fraction(1, 2)), np.inf),
    "top third": (lambda c: c.rank_scores(EDGES, Fraction(1, 3)), np.inf),
}


@settings(max_examples=300)
@given(st.lists(claim, max_size=9), claim, claim)
def test_no_neighbour_moves_a_query_past_its_sensitivity(others, one, another):
    without, with_one, changed = (as_claims([*others, *more]) for more in ([], [one], [another]))
    for ask, norm in QUERIES.values():
        query = ask(with_one)
        for neighbour in (ask(without), ask(changed)):
            assert neighbour.sensitivity == query.sensitivity
            assert np.linalg.norm(query.answers - neighbour.answers, norm) <= query.sensitivity


@pytest.mark.parametrize("name", QUERIES)
def test_sensitivities_waste_little(name):
    ask, norm = QUERIES[name]
    singles = [ask(as_claims([(9.0, False), (y, False)])) for y in np.geomspace(0.5, 9, 60)]
    moved = max(np.linalg.norm(a.answers - b.answers, norm) for a in singles for b in singles)
    assert moved >= 0.85 * singles[0].sensitivity


def test_answers_agree_with_the_plain_formulas():
    rng = np.random.default_rng(0)
    amounts, censored = np.sort(rng.pareto(1, 5000) + 1), rng.random(5000) < 0.2
    claims, logs = Claims(amounts, censored), np.log(amounts / 3)
    counted = (logs > 0) & (logs <= estimation.CLIP) & ~censored
    assert estimation.count_query(claims, 3).answers == [counted.sum()]
    total = estimation.sum_query(claims, 3).answers[0] * estimation.LOG_UNIT
    assert total == pytest.approx(np.clip(logs, 0, estimation.CLIP).sum(), rel=1e-4)


def test_the_cell_that_holds_the_wanted_rank_scores_best():
    claims = Claims(np.array([-5, 0, 1.5, 1.6, 2.5, 2.6, 2.7, 3.5, 5, 6]), None)
    assert claims.rank_scores(EDGES, Fraction(1, 2)).answers.tolist() == [-2, 0, -1, -2]


def test_a_short_series_is_padded_with_zeros():
    assert Claims(np.array([2.5, 100]), None).largest(4, EDGES, 1).answers.tolist() == [0, 0, 2, 5]
