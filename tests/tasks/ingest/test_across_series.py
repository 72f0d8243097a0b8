"""An export costs a claim one ε for all series only if it is in one of them."""

import numpy as np
import polars as pl
import pytest

from tasks.config.dataset.model import Dataset
from tasks.ingest.read import read_claims

RNG = np.random.default_rng(0)
INJURY = pl.DataFrame(
    {
        "claim_id": [f"C{n:03}" for n in range(200)],
        "cover": "injury",
        "paid": (1000 * RNG.random(200) ** -0.5).round(2),
        "day": np.datetime64("2020-01-01") + RNG.integers(0, 360, 200),
    }
)
DAMAGE = INJURY.with_columns(cover=pl.lit("damage"), paid=pl.col("paid").reverse())


@pytest.fixture
def repeats(tmp_path):
    def read(*parts, **keys):
        pl.concat(parts).write_parquet(path := tmp_path / "claims.parquet")
        return read_claims(
            Dataset(path=path, amount="paid", series="cover", date="day", **keys)
        ).repeats

    return read


def test_a_claim_with_two_covers_is_known_though_its_id_is_not_named(repeats):
    assert "`id: claim_id`" in repeats(INJURY, DAMAGE.head(20))
    assert not repeats(INJURY, DAMAGE.with_columns(pl.col("day").reverse()).head(20))


def test_a_history_follows_a_claim_that_is_recoded(repeats):
    def valued(rows, year):
        return rows.with_columns(valued=pl.date(year, 12, 31))

    keys = {"id": "claim_id", "development": {"valuation": "valued"}}
    first = valued(INJURY, 2020), valued(DAMAGE.head(3), 2021)
    assert not repeats(*first, valued(INJURY[3:], 2021), **keys)
    assert "in several series" in repeats(*first, valued(INJURY, 2021), **keys)
