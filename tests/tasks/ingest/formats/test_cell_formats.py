"""Formulas, date formats and currencies, in each kind of workbook."""

import io
import zipfile

import pytest
import xlsxwriter
import xlwt

from tasks.ingest import limits

PLAIN = [5.25, 7.5, 9.75, 11.0]
STOP = "line 6: 'loss' holds formulas that were never calculated"


def xlsx(*cells):
    """A cell is a value, its number format, and a formula's result."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 27, ["loss", *PLAIN])
        for row, (value, code, *result) in enumerate(cells, 5):
            sheet.write(row, 27, value, book.add_format({"num_format": code}), *result)
    return buffer.getvalue()


def xls(*cells):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    for row, (value, code) in enumerate([*((v, "General") for v in ("loss", *PLAIN)), *cells]):
        cell = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
        sheet.write(row, 2, cell, xlwt.easyxf(num_format_str=code))
    book.save(buffer)
    return buffer.getvalue()


def ods(*cells, row=""):
    """A cell is its attributes."""
    plain = [f'office:value-type="float" office:value="{value}">' for value in PLAIN]
    rows = "".join(
        f'<table:table-row{row}><table:table-cell table:number-columns-repeated="2"/>'
        f"<table:table-cell {cell}</table:table-cell></table:table-row>"
        for cell in ['office:value-type="string"><text:p>loss</text:p>', *plain, *cells]
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="a">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


def test_repeated_cells_that_cannot_fit_are_refused(refusal, monkeypatch):
    monkeypatch.setattr(limits, "memory", lambda: 3_000_000_000)
    cell = 'office:value-type="float" office:value="1" table:number-columns-repeated="1000">'
    told = refusal(ods(cell, row=' table:number-rows-repeated="16000"'))
    assert "the limit here is 3.0 GB" in told


def test_a_formula_that_was_never_calculated_stops(refusal):
    assert STOP in refusal(xlsx(("=900+1", "0")), max_rejected=1)
    assert STOP in refusal(xlsx(("=900+1", "0", "")))
    assert STOP in refusal(xls(("=900+1", "0"), (3, "0")))
    assert STOP in refusal(ods('table:formula="of:=900+1">'))


def test_formulas_with_results_and_a_total_without_one_are_fine(amounts):
    assert amounts(xlsx(("=900+1", "0", 901), ("=1-1", "0", 0))) == [0, *PLAIN, 901]
    assert max(amounts(xlsx(("=SUM(AB2:AB5)", "0")))) == 11


@pytest.mark.parametrize("book", [xlsx, xls])
def test_a_date_format_hides_no_amount(book, amounts, read):
    large = [30_000.5, 2_500_000, 300_000_000]
    assert amounts(book(*((value, "dd/mm/yyyy") for value in large))) == PLAIN + large
    typed_as_3_75 = read(book((27_454, "mmm-yy")), max_rejected=1)
    assert (typed_as_3_75.counts.rejected, typed_as_3_75.doubtful) == (1, {"all"})


def test_currencies_by_format_are_converted(amounts):
    keys = {"rates": {"EUR": 1, "JPY": 0.01}, "default_currency": "EUR"}
    yen = 'office:value-type="currency" office:currency="JPY" office:value="2000">'
    for book in (ods(yen), xls((2000, "[$JPY] 0")), xlsx((2000, "[$JPY] 0"))):
        assert amounts(book, **keys) == [*PLAIN, 20]
