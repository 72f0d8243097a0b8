"""A cell is read with its column and its row."""

import datetime as dt
import io
import json
import zipfile

import polars as pl
import pytest
import xlsxwriter
import xlwt


def workbook(rows, **options):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"} | options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return buffer.getvalue()


@pytest.mark.parametrize("mark", [".", ","])
@pytest.mark.parametrize("decimals", [0, -2, -3])
def test_a_workbook_opened_in_the_wrong_locale_stops(mark, decimals, listing, refusal):
    sizes = (100 * listing["loss"]).to_numpy().round(decimals)
    cells = [size / 1000 if size < 1e6 else f"{size:,.0f}".replace(",", mark) for size in sizes]
    assert "another locale" in refusal(workbook([["loss"], *([cell] for cell in cells)]))


@pytest.mark.parametrize("text_from", [1e3, 1e6])
def test_large_amounts_may_be_text_beside_numbers_that_are_right(text_from, listing, amounts):
    sizes = [*listing["loss"], 1_234_567.0]
    cells = [size if size < text_from else f"{size:,.2f}" for size in sizes]
    assert amounts(workbook([["loss"], *([cell] for cell in cells)])) == sorted(sizes)


@pytest.mark.parametrize(("loss", "flagged"), [("90000.5", True), ("1.5", False)])
@pytest.mark.parametrize("row", ["X,{},,", "X,,,{}"])
def test_an_amount_in_a_column_without_a_name(loss, flagged, row, listing, read):
    text = "".join(f"{claim},,{size},\n" for claim, size in listing.select("claim", "loss").rows())
    claims = read(f"claim,,loss,\n{row.format(loss)}\n{text}")
    assert (claims.counts.rejected, bool(claims.doubtful)) == (1, flagged)


def test_row_numbers_without_a_name_are_not_amounts(listing, read):
    rows = listing.with_row_index("").with_columns(pl.when(pl.col("loss") > 600).then("loss"))
    assert read(rows.write_csv()).counts.rejected == 0


@pytest.mark.parametrize("form", ["{}-{:02}", "{}/{:02}", "FY{}/{:02}", "{}/20{:02}"])
@pytest.mark.parametrize("last", [2011, 2015])
def test_financial_years(form, last, read, small_chunks):
    years = [year for year in range(2004, last) for _ in range(60)]
    text = "year,loss\n" + "".join(f"{form.format(y, y % 100 + 1)},5\n" for y in years)
    claims = read(text, date="year")
    assert claims.frame["date"].to_list() == [dt.date(year, 1, 1) for year in years]
    assert (claims.periods, claims.inferred["date_format"]) == ({"year"}, "financial_year")


def test_months_are_not_financial_years(read):
    claims = read("month,loss\n2004-05,1\n2005-06,2\n2005-07,3\n", date="month")
    assert claims.frame["date"].dt.month().to_list() == [5, 6, 7]


def test_the_1904_date_system(read):
    day = dt.date(2015, 3, 7)
    serial = (day - dt.date(1904, 1, 1)).days
    old = xlwt.Workbook()
    old.dates_1904 = True
    sheet, saved = old.add_sheet("a"), io.BytesIO()
    for number, row in enumerate([("date", "loss"), (serial, 1), (serial, 2)]):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    old.save(saved)
    new = workbook([("date", "loss"), (serial, 1), (day, 2)], date_1904=True)
    for book in (saved.getvalue(), new):
        assert read(book, date="date").frame["date"].to_list() == [day, day]


def test_a_sheet_whose_range_starts_at_row_zero(amounts):
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook([["loss"], [5], [7]]))) as source,
        zipfile.ZipFile(changed, "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b'ref="A1:', b'ref="A0:'))
    assert amounts(changed.getvalue()) == [5, 7]


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize(
    "wrap",
    [
        lambda rows: {"items": rows},
        lambda rows: {"count": 2, "links": [{"a": 1}] * 3, "data": {"claims": rows}, "next": None},
    ],
)
def test_an_array_under_a_key(wrap, indent, amounts):
    assert amounts(json.dumps(wrap([{"loss": 5}, {"loss": 7}]), indent=indent)) == [5, 7]


def test_one_object_is_a_claim_and_two_arrays_are_refused(amounts, refusal):
    assert amounts('{"loss": 5, "payments": [{"paid": 1}, {"paid": 4}]}') == [5]
    assert amounts('{"items": [\n{"loss": 5},\n{"loss": 7}\n]}') == [5, 7]
    assert amounts('[{"loss": 5},\n{"loss": 7}]') == [5, 7]
    assert amounts('{"loss": 1,\n{"loss": 5}\n{"loss": 7}', max_rejected=1) == [5, 7]
    assert "open, closed" in refusal('{"open": [{"loss": 5}], "closed": [{"loss": 7}]}')


def test_series_that_differ_only_in_their_last_punctuation(read):
    names = ["Motor", "Motor.", "Fire", "fire :", "BBB", "BBB-", "A", "A+"]
    claims = read("line,loss\n" + "".join(f"{name},5\n" for name in names), series="line")
    [note] = claims.notes
    assert "'Fire' and 'fire :', 'Motor' and 'Motor.'. If" in note
    assert claims.frame["series"].n_unique() == 8
