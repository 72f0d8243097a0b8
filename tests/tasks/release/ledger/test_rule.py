from datetime import date
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tasks.config.load import resolve_config
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.rule import Charge, Draw, most_spent

YEARS, LINES, REGIONS = range(2020, 2024), "abc", "ns"


def definition(release=(), **keys):
    dataset = {"path": "claims.csv", "amount": "paid", "date": "day", **keys}
    config = resolve_config(None, {"datasets": [dataset], "release": dict(release)})
    return Definition.of(config.datasets[0], config.release, {})


def only(column, values):
    return {"filters": [{"column": column, "include": list(values)}]}


def cost(*draws):
    """Of draws at ε = 1, each a list of definitions."""
    charges = [Charge(Draw(n, date.min), one, 1) for n, draw in enumerate(draws) for one in draw]
    return max(most_spent(charges, charge.definition) for charge in charges)


parts = st.tuples(
    st.sets(st.sampled_from(LINES), min_size=1),
    st.sets(st.sampled_from(REGIONS), min_size=1),
    st.lists(st.sampled_from(YEARS), min_size=2, max_size=2).map(sorted),
)


@settings(max_examples=100)
@given(st.lists(st.lists(parts, min_size=1, max_size=4), min_size=1, max_size=3))
def test_the_total_bounds_a_claim_that_moves_to_the_dearest_place_before_each_draw(draws):
    def dearest(draw, year):
        return max(
            sum(line in a and region in b and first <= year <= last for a, b, (first, last) in draw)
            for line, region in product(LINES, REGIONS)
        )

    def defined(lines, regions, years):
        filters = (
            only("line", sorted(lines))["filters"] + only("region", sorted(regions))["filters"]
        )
        return definition(filters=filters, date_from=years[0], date_to=years[1])

    worst = max(sum(dearest(draw, year) for draw in draws) for year in YEARS)
    total = cost(*([defined(*part) for part in draw] for draw in draws))
    assert total >= worst
    if max(map(len, draws)) <= 2:
        assert total == worst


@pytest.mark.parametrize(
    ("both", "second", "total"),
    [
        ({}, {}, 1),
        ({"path": "claims_20250101.csv"}, {"path": "claims_20260101.csv"}, 2),
        ({"id": "ref", "combine": "sum"}, {}, 2),  # a claim may have rows of both kinds
        ({"id": "ref", "combine": "sum", "series": "state"}, {}, 1),
        ({"id": "ref", "development": {"valuation": "valued"}}, {}, 2),
        ({"id": "ref", "development": {"valuation": "valued"}, "series": "state"}, {}, 2),
        ({}, {"timezone": "Asia/Tokyo"}, 2),
        ({"release": {"unit": "claimant"}}, {}, 2),
    ],
)
def test_filters_cost_one_epsilon_only_where_no_claim_can_pass_both(both, second, total):
    one, other = both | only("state", ["open"]), both | second | only("state", ["closed"])
    assert cost([definition(**one), definition(**other)]) == total
    assert cost([definition(**one)], [definition(**other)]) == 2


@pytest.mark.parametrize(
    ("second", "total"),
    [
        ({}, 1),
        ({"date_from": "2020-12-31"}, 2),
        ({"date": "reported"}, 2),
        ({"timezone": "Asia/Tokyo"}, 2),
        ({"date_format": "day_first"}, 2),
        ({"release": {"unit": "claimant"}}, 2),
    ],
)
def test_windows_are_apart_only_if_they_date_the_same_thing_in_the_same_way(second, total):
    early, late = definition(date_to=2020), definition(**{"date_from": 2021} | second)
    assert cost([early], [late]) == cost([early, late]) == total


def test_what_is_fitted_across_claims_is_no_part_of_a_release():
    stated = {"as_of": "2024-12-31", "amounts": [1.5, 1.1]}
    assert definition(development=stated).changes_since(definition()) == []
    earlier, later = ({"valuation": "valued", "as_of": year} for year in (2023, 2024))
    valued = definition(id="ref", development=earlier)
    assert definition(id="ref", development=earlier | {"fade": 0}).changes_since(valued) == []
    assert definition(id="ref", development=later).changes_since(valued) == ["development"]
