import numpy as np
import pytest
from scipy import stats

import evicore
from evicore import AnalysisError, develop, develop_by_factors
from evicore.development.completion import poisson
from tests.loss_runs import FIRST_YEAR, Book

LOW = Book(years=7, claims_a_year=80, reserved=0.4, settlement=2, report_delay=0.6)


def rows_of(book=LOW, seed=0, **keywords):
    return book.run(np.random.default_rng(seed), **keywords)[0]


def only(rows, kept):
    return {name: column[kept] for name, column in rows.items()}


def latest(rows):
    return only(rows, rows["valuations"] == rows["valuations"].max())


def price(y, years=7, **keywords):
    return evicore.layer_loss(y, 5, 20, years=years, method="robust", **keywords)


def test_completions_come_close_to_the_final_claims_of_each_year():
    book = Book(years=10, claims_a_year=300, reserved=0.4, settlement=1.5, report_delay=0.8)
    rows, final = book.run(np.random.default_rng(1))
    found = develop(**rows)
    years = found.by_year
    assert years.reported_count[-1] < 160
    assert years.developed_count[-3:] == pytest.approx([300] * 3, rel=0.12)
    assert years.developed_count.sum() == pytest.approx(len(final), rel=0.02)
    assert years.reported_cost.sum() < 0.9 * final.sum()
    assert years.developed_cost.sum() == pytest.approx(final.sum(), rel=0.04)
    assert found.flags == ()


@pytest.mark.slow
def test_the_interval_covers_and_the_price_as_reported_does_not():
    book = Book(years=7, reserved=0.2, settlement=3, report_delay=0.8)
    truth, rows = book.layer(2, 20), [rows_of(book, seed) for seed in range(20)]

    def covered(y):
        found = evicore.layer_loss(y, 2, 20, years=7, method="robust")
        return found.lower <= truth <= found.upper

    assert stats.binomtest(sum(covered(develop(**r)) for r in rows), 20, 0.95, "less").pvalue > 0.05
    assert sum(covered(latest(r)["y"]) for r in rows) < 12


@pytest.mark.parametrize("method", ["robust", "rptb", "refit"])
def test_results_pool_those_of_the_completions(method):
    """Against each completion priced alone, at the same threshold."""
    found = develop(
        **rows_of(
            Book(years=7, claims_a_year=80, reserved=0.2, noise=1, settlement=3, report_delay=1.5)
        )
    )
    pooled = evicore.layer_loss(found, 1, 20, years=7, method=method, trend=0)
    ks = [int((one.amounts > pooled.threshold).sum()) for one in found.completions]
    each = [
        evicore.layer_loss(one.amounts, 1, 20, k, years=7, method=method)
        for one, k in zip(found.completions[2::5], ks[2::5], strict=True)
    ]
    assert pooled.estimate == pytest.approx(np.median([r.estimate for r in each]), rel=0.03)
    amounts, end = [one.amounts for one in found.completions], pooled.tail.upper
    above = evicore.intervals(amounts, ks, method=method, gamma0=end, rng=0, check_model=False)
    fitted = slice(1, None, 2) if method == "robust" else slice(None)
    assert above.p_less[fitted].mean() == pytest.approx(0.025, abs=0.005)
    costs = [np.clip(one.amounts - 1, 0, 20).sum() / 7 for one in found.completions]
    assert pooled.observed == pytest.approx(np.mean(costs))
    # The lengths on the log scale add as independent errors do.
    within = np.mean([np.log(r.upper / r.lower) for r in each])
    between = 2 * 1.96 * np.log(costs).std()
    assert np.log(pooled.upper / pooled.lower) == pytest.approx(np.hypot(within, between), rel=0.12)
    assert between > 0.5 * within


def test_nothing_moves_with_the_order_of_the_rows_and_little_with_the_seed():
    rows = rows_of()
    shuffled = only(rows, np.random.default_rng(0).permutation(len(rows["y"])))
    first = price(develop(**rows))
    assert price(develop(**shuffled)) == first
    assert price(develop(**rows, seed=1)).estimate == pytest.approx(first.estimate, rel=0.08)


def test_claims_that_never_move_give_the_results_of_the_last_listing():
    rows = rows_of(Book(years=7, noise=0, report_delay=1e-9))
    last = latest(rows)
    assert price(develop(**rows)) == price(last["y"], dates=last["dates"])


def test_valuations_may_be_quarterly_and_end_within_a_year():
    rows = rows_of(valuations_a_year=4)
    september = rows["valuations"].astype("datetime64[M]").astype(int) % 12 == 8
    cut = develop(**rows, as_of="2016-10-15")
    assert price(cut, cut.years) == price(develop(**only(rows, september)), cut.years)
    assert cut.years == pytest.approx(6.75, abs=0.1)
    assert cut.by_year.developed_count[-1] == pytest.approx(0.75 * 80, rel=0.3)


def test_claims_from_before_the_first_valuation_are_not_late():
    rows = rows_of(Book(years=10, report_delay=1e-9, reserved=0.5))
    found = develop(**only(rows, rows["valuations"] > np.datetime64(f"{FIRST_YEAR + 4}")))
    assert (found.by_year.developed_count == found.by_year.reported_count).all()


def test_late_claims_follow_the_exposure():
    rows = rows_of(Book(years=8, claims_a_year=300, report_delay=1))
    early = rows["dates"] < np.datetime64(f"{FIRST_YEAR + 6}")
    exposure = {FIRST_YEAR + i: 1 if i < 6 else 3 for i in range(8)}
    found = develop(**only(rows, ~early | (rows["ids"] % 3 == 0)), exposure=exposure)
    assert found.by_year.developed_count[-2:] == pytest.approx([300, 300], rel=0.2)


def test_no_claim_passes_its_limit_and_fading_adds_to_the_price():
    rows = rows_of()
    capped = develop(**rows | {"y": np.minimum(rows["y"], 12)}, policy_limits=12)
    assert max(one.amounts[0] for one in capped.completions) == pytest.approx(12)
    after, before = price(capped), price(capped, policy_limits=False)
    assert after.estimate == pytest.approx(after.observed, rel=0.15)
    assert "before_limits" in before.flags
    costs = [develop(**rows, fade=fade).by_year.developed_cost.sum() for fade in (0, 0.7, 1)]
    assert costs == sorted(set(costs))


def test_a_rise_that_only_development_makes_is_not_followed():
    """Reserves have become stronger, so the history overstates the young years."""
    book = Book(claims_a_year=150, reserved=0.35, gap_left=0.75, settlement=3, reserved_lately=1)
    fits = [evicore.fit(develop(**rows_of(book, seed))) for seed in range(5)]
    prices = [one.layer_loss(5, 20) for one in fits]
    assert np.median([one.trend for one in prices]) < 0.01
    assert any("frequency_not_constant" in one.flags for one in prices)


def test_a_claim_that_vanishes_keeps_its_amount():
    rows = rows_of()
    gone = (rows["ids"] % 5 == 0) & (rows["valuations"] == rows["valuations"].max()) & ~rows["open"]
    kept = only(rows, ~gone)
    assert develop(**kept).by_year.reported_count.sum() == len(set(kept["ids"]))


def test_a_short_history_is_flagged_on_every_result():
    found = develop(**rows_of(), as_of=FIRST_YEAR + 2)
    assert "short_history" in evicore.interval(found).flags
    assert "short_history" in price(found, 3).flags


def test_stated_factors_give_what_a_listing_developed_by_hand_does():
    last = latest(rows_of())
    age = 2016 - (last["dates"].astype("datetime64[Y]").astype(int) + 1970)
    by_hand = last["y"] * np.where(last["open"], np.array([2, 1.3, 1, 1, 1, 1, 1])[age], 1)
    exposure = dict.fromkeys(range(2010, 2015), 1) | {2015: 1 / 1.1, 2016: 1 / 1.6}
    found = develop_by_factors(
        last["y"],
        dates=last["dates"],
        open=last["open"],
        as_of=2016,
        amounts=[2, 1.3],
        counts=[1.6, 1.1],
    )
    got = price(found, found.years)
    expected = price(by_hand, found.years, dates=last["dates"], exposure=exposure, next_exposure=1)
    for name in ("estimate", "lower", "upper", "observed", "gamma"):
        assert getattr(got, name) == pytest.approx(getattr(expected, name))
    assert "stated_factors" in got.flags


def test_statuses_alone_price_from_the_years_that_are_mostly_closed():
    book = Book(years=12, claims_a_year=150, reserved=0.2, settlement=2, report_delay=1)
    ratios = []
    for seed in range(8):
        last = latest(rows_of(book, seed))
        found = develop(last["y"], dates=last["dates"], open=last["open"])
        older = last["dates"] < np.datetime64(str(found.by_year.year[-1] + 1))
        assert found.middle.amounts.tolist() == sorted(last["y"][older], reverse=True)
        assert found.source.endswith("2021")
        ratios.append([price(found, found.years).observed, price(last["y"], 12).observed])
    by_status, as_reported = np.mean(ratios, axis=0) / book.layer(5, 20)
    assert as_reported < 0.9 < by_status < 1.1


def test_statuses_that_are_all_closed_change_nothing_and_all_open_are_flagged():
    last = latest(rows_of(Book(years=7)))
    y, dates, closed = last["y"], last["dates"], np.zeros(len(last["y"]), bool)
    assert price(develop(y, dates=dates, open=closed)) == price(y, dates=dates)
    found = develop(y, dates=dates, open=~closed)
    assert (found.flags, found.by_year.year[-1]) == (("mostly_open",), 2013)


def test_developed_series_lend_to_their_group_as_developed():
    book = Book(years=6, reserved=0.3, large_settlement=1)
    rows = [rows_of(book, seed) for seed in range(4)]
    found = [develop(**one) for one in rows]
    priors = evicore.group_priors(found)
    assert priors[0].gamma == evicore.group_priors([one.middle.amounts for one in found])[0].gamma
    alone, pooled = price(found[0]), price(found[0], prior=priors[0])
    assert pooled.tail.upper - pooled.tail.lower < 0.9 * (alone.tail.upper - alone.tail.lower)


def test_poisson_counts_are_scipys():
    means, chances = np.repeat([0, 0.3, 5, 900], 50), np.tile(np.linspace(0.01, 0.99, 50), 4)
    assert (poisson(means, chances) == stats.poisson.ppf(chances, means)).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda r: develop(**latest(r)), "no two valuations are a year apart"),
        (lambda r: develop(**r, as_of=2000), "before the first valuation"),
        (lambda r: develop(**r, fade=2), "from 0 to 1"),
        (lambda r: develop(**r | {"dates": r["dates"] + 400}), "valued before their date of loss"),
        (lambda r: develop(**r | {"ids": r["ids"] // 2}), "repeat the id and the valuation"),
        (lambda r: develop(**r | {"valuations": r["y"]}), "valuations must all be dates"),
        (lambda r: develop(r["y"], dates=r["dates"]), "or else `open` alone"),
        (lambda r: price(develop(**r), dates=r["dates"]), "bring their own dates"),
        (lambda r: price(develop(**r), policy_limits=True), "have no limits"),
        (lambda r: develop_by_factors(r["y"], dates=r["dates"], as_of=2016, counts=[0]), "above 0"),
        (lambda r: develop_by_factors(r["y"], dates=r["dates"], as_of=2012), "dated after as_of"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(AnalysisError, match=cause):
        call(rows_of())
