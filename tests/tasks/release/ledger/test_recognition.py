import numpy as np
import pytest

from tasks.release.ledger.recognition import ClaimSample, Likeness, compare

ROUNDINGS = {
    "cents": lambda amounts: amounts.round(2),
    "whole": lambda amounts: amounts.round(),
    "hundreds": lambda amounts: amounts.round(-2),
    "less a deductible": lambda amounts: amounts.round(-2) - 123.45,
}


def sample(amounts, ids=None):
    order, none = amounts.argsort(), np.zeros(len(amounts), dtype=np.int64)
    return ClaimSample(amounts[order], (none if ids is None else ids[order]).astype("u8"), none)


def book(rng, n, rounding="cents"):
    return ROUNDINGS[rounding](1000 * rng.random(n) ** -0.5)


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_unrelated_books_are_not_found_to_share_claims(rounding):
    """Not even when both number their claims from 1."""
    rng = np.random.default_rng(0)
    verdicts = [
        compare(*(sample(book(rng, n, rounding), np.arange(n) + 1) for n in sizes))
        for sizes in [(50, 50), (50, 5000), (2000, 2000), (20_000, 20_000)] * 5
    ]
    allowed = (
        {Likeness.UNALIKE}
        if rounding in ("cents", "whole")
        else {Likeness.UNALIKE, Likeness.UNCLEAR}
    )
    assert set(verdicts) <= allowed


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("n", [30, 2000, 50_000])
def test_a_book_that_has_grown_or_was_cut_is_never_taken_for_another(rounding, n):
    rng = np.random.default_rng(n)
    amounts = book(rng, n, rounding)
    grown = np.append(amounts, book(rng, n // 5, rounding))
    verdicts = [compare(sample(other), sample(amounts)) for other in (grown, amounts[: n // 3])]
    assert set(verdicts) <= {Likeness.SAME, Likeness.SHARED, Likeness.UNCLEAR}
    if rounding == "cents":
        assert verdicts == [Likeness.SAME, Likeness.SHARED]


def test_ids_show_claims_that_have_developed():
    rng, ids = np.random.default_rng(0), np.arange(500) + 1
    amounts = book(rng, 500)
    developed = (amounts * rng.uniform(0.8, 1.5, 500)).round(2)
    assert compare(sample(developed, ids), sample(amounts, ids)) is Likeness.UNCLEAR
    developed[:10] = amounts[:10]
    assert compare(sample(developed, ids), sample(amounts, ids)) is Likeness.SAME
    assert compare(sample(book(rng, 500), ids + 500), sample(amounts, ids)) is Likeness.DIFFERENT


def test_other_amounts_under_the_same_ids_and_dates_are_in_doubt():
    """As when a claim's building and contents come in two files."""
    rng, ids = np.random.default_rng(0), np.arange(1, 501, dtype="u8")
    days, other_days = rng.integers(1, 1000, (2, 500))

    def dated(days):
        amounts = book(rng, 500)
        order = amounts.argsort()
        return ClaimSample(amounts[order], ids[order], days[order])

    assert compare(dated(days), dated(days)) is Likeness.UNCLEAR
    assert compare(dated(days), dated(other_days)) is Likeness.UNALIKE
