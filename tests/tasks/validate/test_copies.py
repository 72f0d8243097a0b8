"""Claims that were loaded twice, against books that only grew."""

import numpy as np
import polars as pl
import pytest

from tasks.config.dataset.model import Dataset
from tasks.series.model import Series
from tasks.validate.previous import claims_repeated


def is_held(now, before=None, **keys):
    amounts = now.group_by("series").agg(pl.col("amount").sort(descending=True))
    series = [Series("book", name, np.array(values)) for name, values in amounts.rows()]
    sizes, earlier = {}, None
    if before is not None:
        sizes = dict(before.group_by("series").len().rows())
        earlier = before.with_columns(date=before.get_column("date", default=None))
    dataset = Dataset(path="claims.csv", amount="loss", **keys)
    check = claims_repeated(
        now,
        series,
        dataset,
        sizes,
        lambda names: earlier.filter(pl.col("series").is_in(names)),
        may_hold=True,
    )
    return not check.success


def book(rng, count, size, step=0.01, scale=1000):
    amounts = (scale * rng.random(count * size) ** -0.6 / step).round() * step
    return pl.DataFrame(
        {"series": np.repeat(np.arange(count), size).astype(str), "amount": amounts}
    )


@pytest.mark.parametrize("step", [0.01, 10, 100, 1000])
@pytest.mark.parametrize(("count", "size"), [(1, 10_000), (30, 600), (1000, 12)])
def test_growth_is_never_held_however_round_the_amounts(count, size, step):
    rng = np.random.default_rng(size)
    before = book(rng, count, size, step)
    assert not is_held(before)
    for growth, inflation in [(0.25, 1), (1, 1), (1, 1.3), (2, 1), (4, 0.7)]:
        new = book(rng, count, int(growth * size), step, 1000 * inflation)
        assert not is_held(pl.concat([before, new]), before)


@pytest.mark.parametrize("step", [0.01, 10, 100, 1000])
@pytest.mark.parametrize(("count", "size"), [(1, 10_000), (30, 600), (1000, 12)])
def test_a_second_load_is_held_however_round_the_amounts(count, size, step):
    rng = np.random.default_rng(size)
    before = book(rng, count, size, step)
    tonight = pl.concat([before, book(rng, count, size // 200, step)])
    assert is_held(pl.concat([tonight, tonight]), before)
    assert is_held(pl.concat([tonight, tonight]))
    assert is_held(pl.concat([before, tonight]), before)  # appended, where it should replace
    assert is_held(pl.concat([before] * 3), before)


def test_a_large_delivery_that_arrives_twice_is_held():
    rng = np.random.default_rng(4)
    before, new = book(rng, 2, 1000), book(rng, 2, 300)
    assert is_held(pl.concat([before, new, new]), before)
    indexed = before.with_columns(pl.col("amount") * 1.03)
    assert is_held(pl.concat([indexed, indexed]), before)


def test_new_claims_at_a_standard_reserve_are_growth():
    before = book(np.random.default_rng(1), 1, 500)
    assert not is_held(pl.concat([before, before[[0] * 500]]), before)


def test_the_same_amounts_on_later_dates_are_growth():
    before = book(np.random.default_rng(1), 1, 500).with_columns(date=pl.date(2023, 5, 1))
    assert not is_held(pl.concat([before, before.with_columns(date=pl.date(2024, 5, 1))]), before)


def test_a_book_of_two_equal_shares_grows_once_it_was_accepted():
    rng = np.random.default_rng(2)
    before, new = (pl.concat([book(rng, 1, 300)] * 2) for _ in range(2))
    assert not is_held(pl.concat([before, new]), before)
    assert is_held(pl.concat([before, before]), before)


def test_summed_transactions_that_were_loaded_twice_are_held():
    keys = {"combine": "sum", "id": "claim"}
    before = book(np.random.default_rng(3), 2, 100).with_row_index("claim_id")
    assert is_held(before.with_columns(pl.col("amount") * 2), before, **keys)
    assert not is_held(before.with_columns(pl.col("amount") + 250), before, **keys)
