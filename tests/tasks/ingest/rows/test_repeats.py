"""Repeated ids, repeated rows and "Various": a doubt among the largest claims, and only there."""

import numpy as np
import polars as pl
import pytest


def with_copies(listing, largest, count=1):
    ordered = listing.sort("loss", descending=largest)
    return pl.concat([listing, ordered.head(count)])


@pytest.mark.parametrize(
    "name", ["ClaimID", "Claim No.", "event_id", "Schadennummer", "id", "UniqueId", "Akte"]
)
def test_one_repeat_is_a_doubt_in_the_tail_and_many_below_it_are_none(name, listing, read):
    listing = listing.with_columns(claim="K" + pl.col("claim"))
    later = pl.col("loss") + pl.int_range(pl.len()) // 300  # so that only the id repeats
    for largest, count in ((True, 1), (False, 25)):
        rows = with_copies(listing, largest, count).with_columns(later).rename({"claim": name})
        claims = read(rows.write_csv(), series="line")
        assert claims.doubtful == ({rows["line"][-1]} if largest else set())


def test_small_parts_may_make_the_largest_claim(listing, read):
    parts = "".join(f"X,Motor,2020-01-01,{900 + n}\n" for n in range(25))
    assert read(listing.write_csv() + parts).doubtful == {"all"}


@pytest.mark.parametrize("name", ["policy_id", "Vertrag", "claimant", "Customer no"])
def test_a_policy_may_have_two_large_claims(name, listing, read):
    rows = with_copies(listing, True, 5).with_columns(pl.col("loss") + pl.int_range(pl.len()))
    claims = read(rows.rename({"claim": name}).write_csv())
    assert (claims.notes, claims.doubtful) == ([], set())


def test_a_claims_number_within_its_policy_is_no_id(listing, read):
    rows = listing.rename({"claim": "policy"}).with_columns(claim_no=pl.int_range(300) % 3 + 1)
    assert read(rows.write_csv()).notes == []


def test_an_event_may_have_many_claims_but_not_many_valuations(listing, read):
    events = listing.drop("claim").with_columns(event_id=pl.int_range(300) // 4)
    assert not read(events.write_csv()).doubtful
    valued = pl.concat([listing.rename({"claim": "event_id"})] * 3)
    assert read(valued.write_csv()).doubtful == {"all"}


def test_ids_repeat_across_files_but_not_across_series(tmp_path, listing, read):
    (tmp_path / "all").mkdir()
    for year in (2023, 2024):
        listing.with_columns(valued=year).write_csv(tmp_path / "all" / f"{year}.csv")
    assert "at least 300 rows" in read(tmp_path / "all", id="claim").notes[0]
    assert read(tmp_path / "all", series="valued").notes == []
    assert read(tmp_path / "all", filters=[{"column": "valued", "min": 2024}]).notes == []


def test_equal_rows_without_an_id(listing, read, small_chunks):
    plain = listing.drop("claim")
    assert read(with_copies(plain, True, 4).write_csv()).doubtful == {"all"}
    assert not read(with_copies(plain, False, 20).write_csv()).doubtful
    by_year = with_copies(plain.with_columns(pl.col("date").dt.year()), True, 4).with_row_index("")
    assert read(by_year.write_csv()).doubtful == {"all"}
    capped = plain.with_columns(pl.col("loss").clip(0, 3000), pl.col("date").dt.year())
    assert not read(capped.write_csv()).doubtful


@pytest.mark.parametrize(
    ("column", "word", "flagged"),
    [
        ("claim", "Various", True),
        ("claim", "BULK 2019", True),
        ("Vessel", "Various (37 claims)", True),
        ("Claimant", "Misc. ", True),
        ("Description", "Small claims", True),
        ("Description", "Various injuries", False),
        ("Vessel", "Bulk Trader", False),
        ("line", "Various", False),
    ],
)
def test_a_row_that_holds_several_claims(column, word, flagged, listing, read):
    rows = listing if column == "line" else listing.with_columns(pl.col("claim").alias(column))
    for loss in (listing["loss"].max(), listing["loss"].min()):
        worded = pl.when(loss=loss).then(pl.lit(word)).otherwise(column).alias(column)
        claims = read(rows.with_columns(worded).write_csv())
        assert bool(claims.doubtful) == (flagged and loss > 1000)


def numbered_by_year(listing, first_month=1):
    year = pl.col("date").dt.offset_by(f"{1 - first_month}mo").dt.year()
    return listing.sort("date").with_columns(claim=pl.int_range(1, pl.len() + 1).over(year))


@pytest.mark.parametrize("first_month", [1, 4, 7])
@pytest.mark.parametrize("keys", [{}, {"id": "claim"}, {"id": "claim", "date": "date"}])
def test_ids_that_start_again_each_year(first_month, keys, listing, read):
    rows = numbered_by_year(listing, first_month)
    claims = read(rows.write_csv(), **keys)
    assert (claims.doubtful, claims.ids_identify) == (set(), not keys)
    assert read(with_copies(rows, True).write_csv(), **keys).doubtful == {"all"}
    assert read(rows.write_csv(), id="claim", combine="sum", max_collapse=1).doubtful == {"all"}


def test_yearly_files_may_each_count_from_one(tmp_path, listing, read):
    (tmp_path / "all").mkdir()
    for (year,), rows in numbered_by_year(listing).group_by(pl.col("date").dt.year()):
        rows.write_csv(tmp_path / "all" / f"{year}.csv")
    assert read(tmp_path / "all").notes == []


def test_yearly_valuations_and_payments_are_not_ids_that_start_again(listing, read):
    rng = np.random.default_rng(0)
    moves = (rng.lognormal(0, 0.4, 300) for _ in range(3))
    valued = pl.concat(
        listing.with_columns(valued=2023 + n, loss=(pl.col("loss") * move).round(2))
        for n, move in enumerate(moves)
    )
    assert read(valued.drop("date").write_csv()).doubtful == {"all"}
    paid = valued.with_columns(pl.col("loss").shuffle(0))
    assert read(paid.write_csv()).doubtful == {"all"}
    assert not read(paid.write_csv(), id="claim", combine="sum", date="valued").doubtful


@pytest.mark.parametrize("cut", ["{:.5E}".format, lambda n: f"{float(f'{n:.5E}'):.0f}"])
def test_ids_that_a_spreadsheet_has_cut(cut, listing, read, refusal):
    ids = [cut(2_010_000_000_000 + 3_000_001 * n) for n in range(300)]
    text = listing.with_columns(claim=pl.Series(ids)).write_csv()
    assert (read(text).notes, read(text, id="claim").doubtful) == ([], set())
    assert "cut short" in refusal(text, id="claim", combine="sum")
    history = {"date": "date", "development": {"valuation": "date"}}
    assert "cut short" in refusal(text, id="claim", **history)
