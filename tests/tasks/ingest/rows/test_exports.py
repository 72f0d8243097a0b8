"""Listings as reports, queries and hand-kept workbooks have them."""

import datetime as dt
import io

import numpy as np
import polars as pl
import pytest
import xlsxwriter


def sums(listing):
    return listing.group_by("line").agg(pl.col("loss").sum().round(2)).sort("line").rows()


def workbook(**sheets):
    """A cell is a value, or a value and its number format."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for place, cell in enumerate(row):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(
                        number, place, value, code and book.add_format({"num_format": code})
                    )
    return buffer.getvalue()


@pytest.mark.parametrize("word", ["NULL", "NA", "All", "-"])
def test_a_rollup_has_placeholders_for_blanks(word, listing, amounts):
    text = listing.write_csv() + "".join(f"{word},{n},{word},{s}\n" for n, s in sums(listing))
    text += f"{word},{word},{word},{listing['loss'].sum():.2f}\n"
    assert amounts(text) == sorted(listing["loss"])


@pytest.mark.parametrize("label", ["Largest claim", "Carried forward", "Number of claims"])
def test_summary_figures_are_not_claims(label, listing, assert_reads_as_listing):
    assert_reads_as_listing(listing.write_csv() + f"{label},,,987654\n")


@pytest.mark.parametrize("series", ["line", None])
@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("grand", [False, True])
def test_subtotals_that_an_edit_has_left_stale_ask(series, named, grand, listing, refusal):
    text = listing.write_csv() + "99999,Motor,2020-01-01,9000\n"
    text += "".join(f",{n * named},,{s}\n" for n, s in sums(listing))
    text += f",,,{listing['loss'].sum():.2f}\n" * grand
    assert "look like subtotals" in refusal(text, series=series)


@pytest.mark.slow
def test_claims_that_lack_cells_at_random_are_not_taken_for_subtotals(read):
    rng = np.random.default_rng(0)
    for _ in range(30):
        loss = (1000 * (1 + rng.pareto(1.5, 200))).round(2)
        cells = {name: rng.choice(["x", "", "NA"], 200, p=[0.9, 0.05, 0.05]) for name in "abc"}
        claims = read(pl.DataFrame(cells | {"loss": loss}).write_csv())
        assert (claims.counts.claims, claims.notes) == (200, [])


def test_open_claims_may_cost_about_as_much_as_the_closed_ones(listing, read):
    text = listing.with_columns(closed=pl.lit("2023-01-01")).write_csv()
    share = listing["loss"].sum() / 3
    text += "".join(f"X{n},Motor,2020-01-01,{share + 999 * n:.2f},\n" for n in range(3))
    assert read(text).counts.claims == 303


def test_figures_under_the_table_are_pointed_out(listing, read):
    [note] = read(listing.write_csv() + "Per ledger,,,5000\nHandling,,,700\n").notes
    assert "lines 302, 303" in note


def test_each_page_may_have_its_titles(listing, assert_reads_as_listing):
    pages = (
        f"Large losses\nPage {n}\n\n{p.write_csv()}" for n, p in enumerate(listing.iter_slices(30))
    )
    assert assert_reads_as_listing("".join(pages)).counts.filtered == 27


@pytest.mark.parametrize(("sign", "mark"), [(".", "point"), (",", "comma")])
def test_three_decimals_among_cents_ask(sign, mark, amounts, refusal):
    cents = "id;loss\n" + "".join(f"{n};{n}{sign}25\n" for n in range(1, 41))
    assert "line 42" in refusal(f"{cents}41;250{sign}000\n")
    assert max(amounts(f"{cents}41;250{sign}000\n", decimal=mark)) == 250
    assert max(amounts(f"{cents}41;250{sign}125\n")) == 250.125
    assert max(amounts(f"{cents}41;1{sign}250M\n", suffixes="scale")) == 1_250_000


def test_a_minus_between_suffix_and_currency(amounts):
    assert amounts("id;loss\n1;2.5K- €\n2;7 €\n") == [-2500, 7]


def test_whole_rupees(amounts):
    assert amounts("id;loss\n1;Rs. 1,25,000/-\n2;Rs. 500/-\n") == [500, 125_000]


def test_all_nines_is_pointed_out(read):
    nines = read("loss\n5\n999999999\n")
    assert "`missing`" in nines.notes[0]
    assert nines.doubtful == {"all"}
    assert read("loss\n5\n999999999\n", missing=[999999999]).notes == []


@pytest.mark.parametrize("name", ["Cur", "CCY_CD", "Claim currency", "Orig. Ccy", "CurrencyCode"])
def test_names_of_a_currency_column(name, amounts, refusal):
    text = f"{name},loss\nEUR,10\nJPY,3000\n"
    assert "EUR, JPY" in refusal(text)
    assert amounts(text, rates={"EUR": 1, "JPY": 0.01}) == [10, 30]


def test_an_original_currency_beside_converted_amounts(amounts):
    text = "Original currency,Loss (EUR)\nEUR,10\nJPY,30\n"
    assert amounts(text, amount="Loss (EUR)") == [10, 30]


def test_currencies_shown_by_cell_format(amounts, refusal):
    euro, pound, dollar = "#,##0 [$€-407]", '_-"£"* #,##0_-', "[$USD] 0.00"
    cells = [(10, euro), (20, pound), (30.5, dollar), "£7"]
    book = workbook(Notes=[["x"]], Data=[["Title"], [None, "loss"], *([None, c] for c in cells)])
    assert "EUR, GBP, USD" in refusal(book)
    assert amounts(book, rates={"EUR": 1, "GBP": 2, "USD": 4}) == [10, 14, 40, 122]
    apart = workbook(Data=[["loss", "fee"], [(10, euro), (1, pound)], [20, (2, dollar)]])
    assert amounts(apart) == [10, 20]


def test_a_cover_sheet_may_mention_the_column(amounts):
    book = workbook(Cover=[["Loss", "gross, in EUR"], ["By", "Claims"]], Data=[["loss"], [5], [7]])
    assert amounts(book) == [5, 7]


@pytest.mark.parametrize("stamp", ["2021-03-04-14.30.00.000000", "04-MAR-21 02.30.00.000000 PM"])
def test_timestamps_of_db2_and_oracle(stamp, read):
    assert read(f"date,loss\n{stamp},5\n", date="date").frame["date"][0] == dt.date(2021, 3, 4)


def test_serial_dates_are_reported_with_their_years(read):
    assert "from 1954 to 1960" in read("date,loss\n20000,5\n22000,6\n", date="date").notes[0]


def test_spaces_as_the_delimiter(amounts):
    assert amounts('"line" "loss"\n"a b" 5\n"c" 7\n', delimiter="space") == [5, 7]
