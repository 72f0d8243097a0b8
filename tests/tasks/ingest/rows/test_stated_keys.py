"""What the config states outranks what looks like a total."""

import numpy as np
import polars as pl
import pytest


def long(listing, names=("Gross", "Net", "Ceded"), order=(0, 1, 2), ceding=1.0):
    """Three rows for each claim, of which one is the sum of the others."""
    rng = np.random.default_rng(1)
    share = rng.uniform(0.1, 0.6, len(listing)) * (rng.random(len(listing)) < ceding)
    ceded = (pl.col("loss") * share).round(2)
    amounts = [pl.col("loss"), (pl.col("loss") - ceded).round(2), ceded]
    parts = (listing.with_columns(basis=pl.lit(names[n]), loss=amounts[n]) for n in order)
    return pl.concat(parts).sort("claim", maintain_order=True)


def of_series(claims, ending):
    frame = claims.frame
    return sorted(frame.filter(pl.col("series").cast(str).str.ends_with(ending))["amount"])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Gross", "Total", "All"])
@pytest.mark.parametrize("order", [(0, 1, 2), (1, 2, 0)])
@pytest.mark.parametrize("ceding", [1, 0.6, 0.1])
def test_a_series_or_a_filter_of_sums_is_claims(name, order, ceding, listing, read, amounts):
    text = long(listing, (name, "Net", "Ceded"), order, ceding).write_csv()
    for series in ("basis", ["line", "basis"]):
        claims = read(text, series=series)
        assert (of_series(claims, name), claims.counts.filtered) == (sorted(listing["loss"]), 0)
        assert not claims.doubtful
    assert amounts(text, filters=[{"column": "basis", "include": name}]) == sorted(listing["loss"])


def test_only_some_claims_have_parts(listing, read):
    rows = long(listing, ceding=0.2)
    rows = rows.filter((pl.col("loss").min().over("claim") > 0) | (pl.col("basis") == "Gross"))
    assert of_series(read(rows.write_csv(), series="basis"), "Gross") == sorted(listing["loss"])


def test_one_basis_after_another(listing, read):
    text = long(listing.head(150)).sort("basis", descending=True).write_csv()
    assert read(text, series="basis").counts.filtered == 0


def test_the_true_totals_of_a_stated_series_are_still_set_aside(listing, read, amounts):
    rows = long(listing, ("Claim total", "Paid", "Reserve"), (1, 2, 0))
    text = rows.write_csv() + f"Grand total,,,{listing['loss'].sum():.2f},Claim total\n"
    assert of_series(read(text, series="basis"), "total") == sorted(listing["loss"])
    parts = [{"column": "basis", "exclude": ["Paid", "Reserve"]}]
    assert amounts(text, filters=parts) == sorted(listing["loss"])


@pytest.mark.parametrize("totals", ["auto", "labelled", "strict"])
def test_a_block_for_each_claim_stops(totals, listing, refusal):
    rows = long(listing, ("Claim total", "Paid", "Reserve"), (1, 2, 0))
    assert 'include: ["Claim total"]' in refusal(rows.write_csv(), totals=totals)


def test_blocks_that_nothing_marks_stop_too(listing, refusal):
    assert "one row for each claim" in refusal(long(listing).select("loss").write_csv())


def test_a_total_beside_its_parts_is_pointed_out_when_they_are_combined(listing, read):
    for name, flagged in (("Gross", {"all"}), ("Lead insurer", set())):
        claims = read(long(listing, (name, "B", "C")).write_csv(), id="claim", combine="sum")
        assert (f'include: ["{name}"]' in claims.notes[-1], claims.doubtful) == (True, flagged)


def test_long_blocks_stop_and_as_many_subtotals_of_claims_do_not(listing, amounts, refusal):
    def with_totals(rows):
        parts = rows.iter_slices(12)
        return "claim,line,date,loss\n" + "".join(
            f"{p.write_csv(include_header=False)},Total,,{p['loss'].sum():.2f}\n" for p in parts
        )

    assert amounts(with_totals(listing)) == sorted(listing["loss"])
    payments = listing.with_columns(claim=pl.int_range(300) // 12)
    assert "a block of rows for each claim" in refusal(with_totals(payments))


def test_a_row_with_words_in_place_of_an_id_may_be_a_total(listing, amounts):
    text = listing.write_csv() + f"Ukupno,Motor,2020-01-01,{listing['loss'].sum():.2f}\n"
    assert amounts(text, id="claim") == sorted(listing["loss"])


@pytest.mark.parametrize(
    "name", ["Total Logistics Ltd", "Total Petroleum", "Grand Total Holdings", "Wine Total"]
)
@pytest.mark.parametrize("place", [0, 2])
def test_a_label_inside_a_name_is_no_label(name, place, listing, read):
    is_largest = pl.col("loss") == pl.col("loss").max()
    rows = listing.with_columns(
        pl.when(~is_largest).then("date"),
        claim=pl.when(is_largest).then(pl.lit(name)).otherwise("Firm " + pl.col("line")),
    ).rename({"claim": "insured"})
    columns = ["line", "date", "loss"]
    claims = read(rows.select(*columns[:place], "insured", *columns[place:]).write_csv())
    assert (claims.counts.claims, claims.notes) == (300, [])


def test_no_claims_left_counts_the_totals(listing, refusal):
    text = listing.write_csv() + f"Total,,,{listing['loss'].sum():.2f}\n"
    message = refusal(text, filters=[{"column": "loss", "min": listing["loss"].max() + 1}])
    assert "1 are totals, 300 are filtered" in message
