"""The stated sensitivities, against brute force on small and awkward neighbours."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evicore.privacy.queries import SortedClaims

EDGES = np.array([1.0, 2.0, 3.0, 4.0, 8.0])
AWKWARD = [-1.0, 0.0, 5e-324, *EDGES, np.nextafter(1, 2), 1e308]
claim = st.tuples(st.sampled_from(AWKWARD) | st.floats(0, 10), st.booleans())


def as_claims(pairs):
    pairs = sorted(pairs)
    amounts, censored = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return SortedClaims(np.array(amounts), np.array(censored, dtype=bool))


QUERIES = {
    "positive": (lambda c: c.count_positive(), 1),
    "cells": (lambda c: c.cell_counts(EDGES), 1),
    "largest": (lambda c: c.largest(4, EDGES, 7), 1),
    "median": (lambda c: c.location_scores(EDGES, 2), np.inf),
    "top fifth": (lambda c: c.location_scores(EDGES, 5), np.inf),
}


@settings(max_examples=200)
@given(st.lists(claim, max_size=9), claim, claim)
def test_no_neighbour_moves_a_query_past_its_sensitivity(others, one, another):
    without, with_one, changed = (as_claims([*others, *more]) for more in ([], [one], [another]))
    for name, (ask, norm) in QUERIES.items():
        query = ask(with_one)
        for neighbour in (without, changed) if name == "largest" else (without,):
            moved = query.answers - ask(neighbour).answers
            assert ask(neighbour).sensitivity == query.sensitivity
            assert np.linalg.norm(moved, norm) <= query.sensitivity
            assert norm == 1 or moved.min() >= 0  # OpenDP is told that scores are monotonic


@pytest.mark.parametrize("name", QUERIES)
def test_sensitivities_waste_nothing(name):
    ask, norm = QUERIES[name]
    small = [(0.5, False)] * 9
    before, after = ask(as_claims(small)), ask(as_claims([*small, (9.0, False)]))
    assert np.linalg.norm(after.answers - before.answers, norm) == before.sensitivity


def test_cells_include_their_upper_edge_and_count_censored_claims_apart():
    claims = as_claims([(-3, False), (1, False), (1.5, True), (2, False), (2, False), (9, True)])
    uncensored, censored = claims.cell_counts(EDGES).answers.reshape(2, -1).tolist()
    assert (uncensored, censored) == ([2, 2, 0, 0, 0, 0], [0, 1, 0, 0, 0, 1])


def test_the_cell_that_holds_the_wanted_rank_scores_best():
    claims = SortedClaims(np.array([-5, 0, 1.5, 1.6, 2.5, 2.6, 2.7, 3.5, 5, 6]), None)
    assert claims.location_scores(EDGES, 2).answers.tolist() == [2, 5, 3, 2]


def test_a_short_series_is_padded_with_zeros():
    assert SortedClaims(np.array([2.5, 100]), None).largest(4, EDGES, 1).answers.tolist() == [
        0,
        0,
        2,
        5,
    ]
