import random

import polars as pl
import pytest


def csv(header, rows, shuffle=False):
    lines = [",".join("" if cell is None else str(cell) for cell in row) for row in rows]
    if shuffle:
        random.Random(0).shuffle(lines)
    return "\n".join([header, *lines]) + "\n"


# Each gives the subtotal row for a line, and the grand total row.
STYLES = {
    "label in the id column": (
        lambda n, s: ("Subtotal", n, None, s),
        lambda s: ("TOTAL:", None, None, s),
    ),
    "label in the series": (
        lambda n, s: (None, f"Total {n}", None, s),
        lambda s: (None, "All", None, s),
    ),
    "label in the date": (lambda n, s: (None, n, "Summe", s), lambda s: (None, None, "Gesamt", s)),
    "short rows": (lambda n, s: (f"{n} total", s), lambda s: ("Total", s)),
    "no labels": (lambda n, s: (None, None, None, s), lambda s: (None, None, None, s)),
    "only the series": (lambda n, s: (None, n, None, s), lambda s: (None, None, None, round(s))),
    "stale": (lambda n, s: ("Total", n, None, 2 * s), lambda s: ("Average", None, None, 5)),
}


@pytest.mark.parametrize("shuffle", [False, True])
@pytest.mark.parametrize("style", STYLES)
def test_totals_are_set_aside_in_any_order(style, shuffle, listing, assert_reads_as_listing):
    subtotal, total = STYLES[style]
    sums = listing.group_by("line").agg(pl.col("loss").sum().round(2)).sort("line").rows()
    rows = [*listing.rows(), *(subtotal(*pair) for pair in sums), total(listing["loss"].sum())]
    claims = assert_reads_as_listing(csv("claim,line,date,loss", rows, shuffle))
    assert claims.counts.filtered == 4
    assert "total row" in claims.notes[0]


@pytest.mark.parametrize("series", ["line", None])
@pytest.mark.parametrize("label", ["{} Total", "Subtotal", "Total", "Sum of {}"])
def test_totals_in_two_columns_where_every_row_looks_alike(label, series, listing, amounts):
    sums = listing.group_by("line").agg(pl.col("loss").sum().round(2)).rows()
    rows = [*listing.select("line", "loss").rows(), *((label.format(n), s) for n, s in sums)]
    rows.append(("Total", round(listing["loss"].sum(), 2)))
    assert amounts(csv("line,loss", rows), series=series) == sorted(listing["loss"])


def test_a_bare_sum_under_a_single_column(listing, amounts):
    text = csv("loss", [*listing.select("loss").rows(), [round(listing["loss"].sum(), 2)]])
    assert amounts(text) == sorted(listing["loss"])
    assert len(amounts(text, totals="labelled")) == 301


@pytest.mark.parametrize("name", ["Total", "Total loss", "Motor Total", "TotalEnergies", "All"])
@pytest.mark.parametrize("columns", [["line", "loss"], ["claim", "line", "date", "loss"]])
def test_a_series_may_be_called_total(name, columns, listing, read):
    renamed = listing.with_columns(pl.col("line").replace("Marine cargo", name)).select(columns)
    claims = read(renamed.write_csv(), series="line")
    assert claims.counts.accepted == 300
    assert name in claims.frame["series"]


@pytest.mark.parametrize("words", ["Total loss of vessel", "Subtotal gastrectomy", "Total"])
def test_the_largest_claim_may_mention_a_total(words, listing, read):
    largest = pl.col("loss") >= pl.col("loss").top_k(2).min()
    described = listing.with_columns(
        damage=pl.when(largest).then(pl.lit(words)).otherwise(pl.lit("40")),
        repairs=pl.when(~largest).then(100),
    )
    assert read(described.write_csv()).counts.accepted == 300


@pytest.mark.parametrize("prefix", ["SUM-", "total_", "Total/"])
def test_an_id_may_start_like_a_total(prefix, listing, read):
    assert (
        read(listing.with_columns(claim=prefix + pl.col("claim")).write_csv()).counts.claims == 300
    )


def test_total_losses_may_cost_about_as_much_as_the_other_claims(read):
    text = "kind,loss\n" + "Partial,10\n" * 95 + "Total,191\n" * 5
    assert read(text).counts.claims == 100


def test_total_losses_may_all_lack_a_cell(read):
    text = "kind,repairs,loss\n" + "Collision,8,10\n" * 95 + "Total loss,,77\n" * 5
    assert read(text).counts.claims == 100


def test_frequent_subtotals_beside_an_unreadable_amount(amounts):
    group = "C,{0},2020-01-01,5\nD,{0},2020-01-01,7\nE,{0},2020-01-01,?\n,Total,,20\n"
    text = "id,line,date,loss\n" + "".join(map(group.format, "abcdefghij"))
    assert set(amounts(text, max_rejected=1)) == {5, 7}


def test_a_claim_may_equal_the_sum_of_a_few_others(amounts):
    assert amounts("loss\n100\n200\n300\n600\n") == [100, 200, 300, 600]
    assert len(amounts("loss\n" + "25\n" * 100 + "2500\n")) == 101


@pytest.mark.parametrize(
    "totals",
    [
        "Subtotal north,99\nSubtotal south,80",
        "x total,50\nTotal for y,80",
        "Total claims,999",
        "Total,21.1\nTotal,21.1",
        "Total,1,021",
    ],
)
def test_totals_that_do_not_quite_add_up(totals, amounts):
    assert amounts(f"line,loss\nx,5\nx,7\ny,6\ny,3\n{totals}\n") == [3, 5, 6, 7]


def test_an_unlabelled_total_that_does_not_add_up_asks(listing, read, refusal):
    text = listing.write_csv() + f",,,{listing['loss'].sum() + 5000:.2f}\n"
    assert "line 302" in refusal(text)
    assert read(text, totals="labelled").counts.claims == 301


def test_totals_can_be_kept(amounts):
    text = "line,loss\na,1\nb,2\nTotal,3\n"
    assert amounts(text) == [1, 2]
    assert amounts(text, totals="keep") == [1, 2, 3]


def by_month(listing):
    """Subtotals that look like claims, some of a single claim."""
    rows = []
    for _, part in listing.sort("date").group_by_dynamic("date", every="1mo"):
        claims = part.rows()
        rows += [*claims, (*claims[-1][:3], round(part["loss"].sum(), 2))]
    return csv("claim,line,date,loss", rows)


def test_a_subtotal_is_known_by_the_run_next_to_it(listing, amounts, read, small_chunks):
    assert amounts(by_month(listing), series="line") == sorted(listing["loss"])
    with_ids = read(by_month(listing), id="claim", combine="sum")
    assert (with_ids.counts.filtered, with_ids.doubtful) == (0, {"all"})


def test_one_stale_subtotal_among_sound_ones_stops(listing, refusal):
    in_fifties = [
        row
        for number, part in enumerate(listing.iter_slices(50))
        for row in (
            *part.rows(),
            (*part.row(0)[:3], round(part["loss"].sum() + 900 * (number == 2), 2)),
        )
    ]
    message = refusal(csv("claim,line,date,loss", in_fifties))
    assert "line 154" in message
    assert "`totals" not in message  # `labelled` would read the sound ones as claims


def test_totals_that_the_config_keeps_as_claims_are_a_doubt(listing, read):
    text = listing.write_csv() + f",,,{listing['loss'].sum():.2f}\n"
    assert read(text, totals="labelled").doubtful == {"all"}
    assert not read(text, totals="keep").doubtful


def test_strict_takes_a_label_and_stops_at_arithmetic(listing, read, refusal):
    total = f",,,{listing['loss'].sum():.2f}\n"
    assert read(listing.write_csv() + "Total" + total, totals="strict").counts.claims == 300
    assert "`totals: auto`" in refusal(listing.write_csv() + total, totals="strict")


@pytest.mark.parametrize("on_top", [False, True])
@pytest.mark.parametrize("with_total", [False, True])
def test_a_summary_by_another_column(on_top, with_total, listing, read, amounts):
    parts = [listing["loss"].gather_every(4, start) for start in range(4)]
    sums = [round(part.sum(), 2) for part in parts + [listing["loss"]] * with_total]
    summary = [(f"9000{i}", "Motor", "2021-12-31", figure) for i, figure in enumerate(sums)]
    rows = [*summary, *listing.rows()] if on_top else [*listing.rows(), *summary]
    text = csv("claim,line,date,loss", rows)
    assert amounts(text, series="line") == sorted(listing["loss"])
    with_ids = read(text, series="line", id="claim")
    assert (with_ids.counts.filtered, with_ids.doubtful) == (0, {"Motor"})


def test_round_claims_that_happen_to_make_half_the_sum_are_no_summary(read):
    amounts = [500_000, 300_000, 200_000, *range(1000, 41_000, 1000), 90_000, 90_000]
    assert 2 * sum(amounts[:3]) == sum(amounts)
    assert read(csv("loss", [(amount,) for amount in amounts])).counts.filtered == 0
