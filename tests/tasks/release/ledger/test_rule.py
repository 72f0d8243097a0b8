from datetime import date
from itertools import combinations, product

from hypothesis import given
from hypothesis import strategies as st

from tasks.release.ledger.rule import Charge, Rule, Window

NAMES = "abcd"
DAYS = [date(2020, 1, day) for day in range(1, 6)]
ENDS = st.lists(st.sampled_from(DAYS), min_size=2, max_size=2).map(sorted)
WINDOWS = st.just(Window()) | st.builds(
    lambda calendar, ends: Window(calendar, *ends), st.sampled_from(["loss", "report"]), ENDS
)
CHARGES = st.builds(Charge, st.sampled_from(NAMES), WINDOWS, st.sampled_from([0.5, 1, 2]))


@given(
    st.lists(CHARGES, min_size=1, max_size=8),
    st.fixed_dictionaries(dict.fromkeys(NAMES, st.integers(1, 3))),
    st.sets(st.sampled_from(NAMES)),
)
def test_the_total_is_that_of_the_worst_claim_that_the_configs_allow(charges, first_run, declared):
    def may_share(one, other):
        pairs = (one, other), (other, one)
        return not any(new in declared and first_run[old] <= first_run[new] for new, old in pairs)

    def holds(charge, datasets, days):
        calendar, first, last = charge.window
        return charge.dataset in datasets and first <= days[calendar] <= last

    claims = [
        (datasets, {"": loss, "loss": loss, "report": report})
        for size in range(1, len(NAMES) + 1)
        for datasets in combinations(NAMES, size)
        if all(may_share(*pair) for pair in combinations(datasets, 2))
        for loss, report in product(DAYS, DAYS)
    ]
    worst = max(
        sum(charge.epsilon for charge in charges if holds(charge, *claim))
        for claim in claims
        if holds(charges[0], *claim)
    )
    assert Rule(first_run, declared).cost(charges[0], charges) == worst


def test_thirty_draws_at_a_tenth_cost_three():
    charge = Charge("a", Window(), 0.1)
    assert Rule({"a": 1}, ()).cost(charge, [charge] * 30) == 3
