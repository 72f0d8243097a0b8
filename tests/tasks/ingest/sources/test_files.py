"""One listing, saved in every way, must read as the same claims."""

import bz2
import datetime as dt
import gzip
import io
import json
import lzma
import sqlite3
import zipfile
from contextlib import closing

import duckdb
import numpy as np
import polars as pl
import pytest
import xlsxwriter

import evicore
from tasks.series.split import split_series


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("claims.csv", content)
    return buffer.getvalue()


def written(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def workbook(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for place, cell in enumerate(row):
                    if isinstance(cell, str) and cell.startswith("#"):
                        sheet.write_formula(number, place, "=1/0", None, cell)
                    else:
                        sheet.write(number, place, cell)
    return buffer.getvalue()


def money(frame, template, swap="", **options):
    marks = str.maketrans(",.", swap or ",.")
    cells = [template.format(f"{loss:,.2f}".translate(marks)) for loss in frame["loss"]]
    return frame.with_columns(loss=pl.Series(cells)).write_csv(**options)


def with_totals(frame):
    text = "claim,line,date,loss\n"
    for (line,), rows in frame.group_by("line", maintain_order=True):
        text += rows.write_csv(include_header=False) + f",{line} Total,,{rows['loss'].sum():.2f}\n"
    return text + f"Grand Total,,,{frame['loss'].sum():.2f}\n"


WAYS = {
    "csv": lambda f: f.write_csv(),
    "tsv": lambda f: f.write_csv(separator="\t"),
    "bars": lambda f: f.write_csv(separator="|"),
    "sep line": lambda f: "sep=;\r\n" + f.write_csv(separator=";"),
    "all quoted": lambda f: f.write_csv(quote_style="always"),
    "spaces": lambda f: f.write_csv(quote_style="non_numeric").replace(",", " , "),
    "crlf": lambda f: f.write_csv(line_terminator="\r\n"),
    "cr": lambda f: f.write_csv(line_terminator="\r"),
    "no last line end": lambda f: f.write_csv().strip(),
    "blank rows": lambda f: f.write_csv().replace("\n", "\n\n  \n,,,\n"),
    "trailing delimiters": lambda f: f.write_csv().replace("\n", ",\n").replace("loss,", "loss"),
    "titles": lambda f: 'Loss\n"Claims; all lines, 2024"\nRun by:,SYS\n\n' + f.write_csv(),
    "footer": lambda f: f.write_csv() + "\n(300 rows affected)\nSource: policy system,,,\n",
    "underlined": lambda f: f.write_csv(separator="|").replace("\n", "\n-----+----\n", 1),
    "header case": lambda f: f.rename(lambda name: f" {name.upper()}\u00a0").write_csv(),
    "repeated header": lambda f: f[:90].write_csv() + "\ufeff" + f[90:].write_csv(),
    "column order": lambda f: f.select(reversed(f.columns)).reverse().write_csv(),
    "free text": lambda f: f.insert_column(
        2, pl.lit('a, "b"\n\nc, d, e, f').alias("n")
    ).write_csv(),
    "inch marks": lambda f: f.with_columns(n=pl.lit('6" pipe')).write_csv(quote_style="never"),
    "totals": with_totals,
    "decimal comma": lambda f: f.write_csv(separator=";", decimal_comma=True),
    "dollars": lambda f: money(f, "${}"),
    "euros in cp1252": lambda f: money(f, "{} €", ".,", separator=";").encode("cp1252"),
    "narrow spaces": lambda f: money(f, "{}\u00a0EUR", "\u202f,"),
    "francs": lambda f: money(f, "CHF {}", "’."),
    "day first": lambda f: f.write_csv(date_format="%d.%m.%Y"),
    "month first": lambda f: f.write_csv(date_format="%m/%d/%Y"),
    **{
        encoding: lambda f, encoding=encoding: f.write_csv(line_terminator="\r\n").encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "gzip": lambda f: gzip.compress(f.write_csv().encode("utf-16")),
    "bzip2": lambda f: bz2.compress(f.write_csv().encode(), 3),
    "xz": lambda f: lzma.compress(f.write_csv().encode()),
    "zip": lambda f: zipped(f.write_csv()),
    "parquet": lambda f: written(f.write_parquet),
    "parquet types": lambda f: written(
        f.cast({"loss": pl.Decimal(14, 2), "line": pl.Categorical, "date": pl.Datetime})
        .with_columns(tags=pl.lit([1, 2]))
        .write_parquet
    ),
    "parquet in gzip": lambda f: gzip.compress(written(f.write_parquet)),
    "json lines": lambda f: f.write_ndjson(),
    "json array": lambda f: json.dumps(f.to_dicts(), default=str, indent=2),
    "excel": lambda f: workbook(Notes=[["Read me"]], Data=[["Claims"], [], f.columns, *f.rows()]),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_way_gives_the_same_claims(way, listing, assert_reads_as_listing):
    assert_reads_as_listing(WAYS[way](listing.clone()))


@pytest.mark.slow
@pytest.mark.parametrize(
    "way", ["free text", "crlf", "utf-16", "totals", "euros in cp1252", "parquet", "json lines"]
)
def test_chunk_boundaries_change_nothing(way, listing, assert_reads_as_listing, small_chunks):
    assert_reads_as_listing(WAYS[way](listing.clone()))


def test_the_intervals_are_identical(listing, read):
    def intervals(way):
        series = split_series(read(WAYS[way](listing), series="line"), "claims")
        found = evicore.intervals([one.amounts for one in series], rng=1)
        return np.array([found.gamma, found.lower, found.upper])

    for way in ("column order", "totals", "euros in cp1252", "excel", "parquet types"):
        np.testing.assert_array_equal(intervals(way), intervals("csv"))


def test_files_may_differ_in_format_order_and_convention(
    tmp_path, listing, assert_reads_as_listing
):
    folder = tmp_path / "in [2024]"
    (folder / "late").mkdir(parents=True)
    (folder / "a.csv").write_text(WAYS["month first"](listing[:100]), encoding="utf-8")
    (folder / "b.csv").write_bytes(WAYS["euros in cp1252"](listing[100:200][::-1, ::-1]))
    listing[200:].write_parquet(folder / "late" / "c.parquet")
    (folder / "README.md").write_text("Not claims")
    (folder / "~$b.csv").write_text("lock")
    assert "README.md" in assert_reads_as_listing(folder).notes[0]
    assert_reads_as_listing([folder / "*.csv", folder / "**" / "*.parquet", folder / "a.csv"])


def test_partitioned_parquet_has_its_folders_columns(tmp_path, listing, assert_reads_as_listing):
    for (line,), rows in listing.group_by("line"):
        (tmp_path / f"line={line}").mkdir()
        rows.drop("line").write_parquet(tmp_path / f"line={line}" / "0.parquet")
    assert_reads_as_listing(tmp_path)


@pytest.fixture(params=["duckdb", "sqlite"])
def database(request, tmp_path, listing):
    path = tmp_path / "claims.db"
    is_duckdb = request.param == "duckdb"
    with closing((duckdb if is_duckdb else sqlite3).connect(path)) as connection:
        columns = "claim TEXT, line TEXT, date DATE, loss DECIMAL(14, 2)"
        connection.execute(f'CREATE TABLE "my ""claims""" ({columns})')
        connection.execute("CREATE TABLE other (x INTEGER)")
        rows = ", ".join(map(str, listing.cast({"date": pl.String}).rows()))
        connection.execute(f'INSERT INTO "my ""claims""" VALUES {rows}')
        connection.commit()
    return path


def test_a_table_or_query(database, assert_reads_as_listing, refusal):
    assert_reads_as_listing(database, table='My "Claims"')
    assert_reads_as_listing(database, query='SELECT * FROM "my ""claims""" ORDER BY loss;')
    assert "`table`" in refusal(database)


def test_duckdb_types_that_polars_lacks(tmp_path, read):
    with duckdb.connect(tmp_path / "a.duckdb") as connection:
        connection.execute(
            "CREATE TABLE t AS SELECT 5::HUGEINT loss, INTERVAL 1 DAY lag, union_value(a := 1) u, "
            "TIMESTAMPTZ '2020-01-01 23:30:00-05' moment"
        )
    assert read(tmp_path / "a.duckdb", date="moment").frame.rows() == [
        ("all", 5, dt.date(2020, 1, 2))
    ]


def test_a_database_is_only_read(database, tmp_path, refusal):
    before = database.read_bytes()
    assert "has no table" in refusal(database, table="other; DROP TABLE other")
    for query in ("DROP TABLE other", f"ATTACH '{tmp_path / 'new.db'}' AS new", "SELECT nothing"):
        assert "`query`" in refusal(database, query=query)
    assert database.read_bytes() == before
    assert not (tmp_path / "new.db").exists()


def test_excel_numbers_are_exact_beside_text_in_another_convention(read):
    cells = [1.234, -1.234, "1.234", "2,5", 0.123456789012345, 3e-12, 5e9, "#N/A", "#REF!"]
    claims = read(workbook(S=[[], [None, "loss"], *([None, c] for c in cells)]), max_rejected=1)
    assert claims.frame["amount"].to_list() == [1.234, -1.234, 1234, 2.5, *cells[4:7]]
    assert claims.counts.missing == 1
    assert claims.rejected.select("line", "value").rows() == [(11, "#REF!")]


def test_excel_ids_and_years_are_text(read):
    rows = [["id", "year", "loss", "on"], [2013081805991, 2020, 5, dt.datetime(2020, 3, 4, 18, 30)]]
    claims = read(workbook(S=rows), id="id", series="year", date="on")
    assert claims.frame.rows() == [("2020", 5, dt.date(2020, 3, 4), "2013081805991")]


def test_two_fitting_sheets_need_a_choice(amounts, refusal):
    book = workbook(Gross=[["loss"], [10]], Net=[["loss"], [7]])
    assert "`sheet`" in refusal(book)
    assert "Gross, Net" in refusal(book, sheet="Ceded")
    assert amounts(book, sheet="net") == amounts(book, sheet=2) == [7]
    assert amounts(book, sheet=["Gross", "Net"]) == [7, 10]


def test_json_lines_with_mixed_types_late_keys_and_a_broken_line(read):
    text = '{"id": 1}\n{"id": 2, "paid": {"Loss": 1.234}}\n{"id": 3, "paid\n'
    text += '{"id": 12345678901234567890, "paid": {"loss": "1.000,5"}}\n'
    claims = read(text, amount="paid.loss", id="id", max_rejected=0.5)
    assert claims.frame.select("claim_id", "amount").rows() == [
        ("2", 1.234),
        ("12345678901234567890", 1000.5),
    ]
    assert (claims.counts.missing, claims.rejected["line"].to_list()) == (1, [3])


def test_typed_numbers_that_are_not_finite(read):
    cells = pl.Series("loss", [1.1, float("nan"), float("inf"), None], pl.Float32)
    claims = read(written(cells.to_frame().with_row_index().write_parquet), max_rejected=1)
    assert claims.frame["amount"].to_list() == [1.1]
    assert (claims.counts.missing, claims.counts.rejected) == (2, 1)


@pytest.mark.parametrize("way", ["gzip", "xz", "zip", "parquet", "excel", "json array"])
def test_a_file_cut_short_is_refused(way, listing, refusal):
    content = WAYS[way](listing)
    assert "claims.csv" in refusal(content[: len(content) // 2])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\n\n", "is empty"),
        (b"date,loss\n", "no rows"),
        (b"date,loss\n2020-01-01,\n", "No claims"),
        (b"2020-01-01,12.5\n", "`column_names`"),
        (bytes(range(256)) * 9, "is not a CSV"),
        (b"<html><table>", "web page"),
    ],
)
def test_files_without_claims(content, cause, refusal):
    assert cause in refusal(content)


def test_paths_without_files(tmp_path, refusal):
    assert "does not exist" in refusal(tmp_path / "absent.csv")
    assert "no data file" in refusal(tmp_path / "*.csv")
    assert "no data file" in refusal(tmp_path)
