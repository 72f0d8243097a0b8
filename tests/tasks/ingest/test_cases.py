"""Kinds of file that were once misread. Each gives the clean claims, or is flagged or stopped."""

import io

import numpy as np
import polars as pl
import pytest
import xlsxwriter

from tasks.errors import InputError

LOSSES = (2000 * (1 + np.random.default_rng(8).pareto(1.4, 300))).round(2).tolist()
LARGE = sorted(LOSSES)[-4]
YEARS = [2010 + n // 30 for n in range(300)]


def listing(header, usual, large=None, each_year=None):
    """Templates for an ordinary claim, for the four largest, and for a line after each year."""
    lines = [header]
    for n, (year, loss) in enumerate(zip(YEARS, LOSSES, strict=True)):
        row = large if large and loss >= LARGE else usual
        cells = {"year": year, "day": f"{year}-{1 + n % 12:02}-{1 + n % 28:02}"}
        lines.append(row.format(n=n, loss=loss, half=loss / 2, quarter=loss / 4, **cells))
        if each_year and n % 30 == 29:
            lines.append(each_year.format(sum=sum(LOSSES[n - 29 : n + 1]), **cells))
    return "\n".join(lines) + "\n"


HEADER, ROW = "claim,date,loss", "C{n},{day},{loss:.2f}"
CLEAN = {
    "line breaks": listing(
        "place\tcomment\tloss\tgrant",
        "Town {n}\tFlood.\t{loss}\t",
        "Town {n}\tRoof\ngone\t{loss}\t",
    ),
    "two line breaks": listing(
        "place\tdate\ttext\tloss",
        "Town\t{day}\tHail\t{loss}",
        "Old\nTown\t{day}\tRoof\ngone\t{loss}",
    ),
    "unquoted thousands": listing(f"{HEADER},note", f"{ROW},", "C{n},{day},{loss:,.2f}"),
    "filled subtotals": listing("year,loss", "{year},{loss}", each_year="{year},{sum:.2f}"),
    "headings": listing(HEADER, ROW, each_year="{year},,"),
    "no dates": listing(HEADER, ROW, "C{n},00/00/00,{loss}"),
    "a code of 0": listing(f"{HEADER},region,class", f"{ROW},north,Brick", f"{ROW},,0"),
}
FLAGGED = {
    "words": listing(HEADER, ROW, "C{n},{day},approx {loss}"),
    "broken formulas": listing(HEADER, ROW, "C{n},{day},#REF!"),
    "the largest thrice": listing("UniqueId,date,loss", ROW, "\n".join([ROW] * 3)),
    "bulk rows": listing(HEADER, ROW, each_year="Various,{day},99000"),
}


@pytest.mark.parametrize("name", CLEAN)
def test_clean(name, read):
    claims = read(CLEAN[name])
    assert (sorted(claims.frame["amount"]), claims.doubtful) == (sorted(LOSSES), set())


@pytest.mark.parametrize("name", FLAGGED)
def test_flagged(name, read):
    assert read(FLAGGED[name]).doubtful == {"all"}


def test_a_share_that_equals_the_others_is_no_total(amounts):
    shares = "C{n},A,{half}\nC{n},B,{quarter}\nC{n},C,{quarter}"
    text = listing("claim,carrier,loss", "C{n},A,{loss}", shares)
    assert amounts(text, id="claim", combine="sum") == pytest.approx(sorted(LOSSES))


def test_repeats_are_known_at_any_size(read):
    assert not read(listing(HEADER, ROW)).repeats
    claims = read(listing(HEADER, ROW) + "C7,2020-01-01,5\n")
    assert ("`id: claim`" in claims.repeats, claims.doubtful) == (True, set())


@pytest.mark.parametrize(
    ("usual", "odd", "found"),
    [
        ("2020-01-01;123.456", "2020-01-01;1.234.567", {"decimal": "comma"}),
        ("0{n}/01/2020;5", "01/13/2020;5", {"date_format": "month_first"}),
        ("2020-01-01;123456", "2020-01-01;1.234.567", {}),
    ],
)
def test_a_reading_that_one_row_settles(usual, odd, found, read):
    rows = (usual.format(n=1 + n % 9) for n in range(50))
    text = "\n".join(["date;loss", *rows, odd, ""])
    assert read(text, date="date").settled_by_few == found
    assert not read(text, date="date", **found).settled_by_few


def folder(path, listing, edit):
    path.mkdir()
    for number, rows in enumerate(listing.iter_slices(15)):
        text = rows.write_csv()
        (path / f"{number:02}.csv").write_text(edit(text, rows) if number == 7 else text)
    return path


@pytest.mark.parametrize(
    "edit",
    [
        lambda text, _: text,
        lambda text, _: f"March\n\n{text}",
        lambda text, _: text[:-2],
        lambda text, _: text + "X,Motor,2020-01-01,about 90000\n",
        lambda text, _: text + "Various,Motor,2020-01-01,90000\n",
        lambda text, _: text + "00003,Motor,2020-01-01,90000\n00003,Motor,2020-01-01,90001\n",
        lambda text, rows: text + f"X,Motor,2020-01-01,{rows['loss'].sum():.2f}\n",
        lambda text, rows: text + f",,,{rows['loss'].sum() + 40:.2f}\n",
        lambda _, rows: rows.write_csv(separator=";", decimal_comma=True),
        lambda _, rows: rows.with_columns(loss=pl.lit("1,250")).write_csv(),
        lambda _, rows: rows.clear().write_csv(),
    ],
)
def test_small_files_read_together_as_they_do_apart(edit, tmp_path, listing, read, monkeypatch):
    def outcome():
        try:
            claims = read(path, series="line", date="date")
        except InputError as error:
            return str(error)
        return claims.frame.rows(), claims.notes, claims.rejected.rows(), claims.doubtful

    path = folder(tmp_path / "in", listing.slice(0, 135), edit)
    together = outcome()
    monkeypatch.setattr("tasks.ingest.sources.reading._SMALL_BYTES", 0)
    assert together == outcome()


@pytest.mark.parametrize("kind", ["csv", "parquet", "excel"])
def test_named_columns_among_many_others(kind, tmp_path, listing, read):
    rows, path = listing.head(20), tmp_path / "claims"
    unused = pl.DataFrame({f"x{n}": [n, None] * 10 for n in range(1100)})
    wide = pl.concat([unused, rows.with_columns(ccy=pl.lit("EUR"))], how="horizontal")
    getattr(wide, f"write_{kind}")(buffer := io.BytesIO())
    path.write_bytes(buffer.getvalue())
    claims = read(path, amount="#1104", series="line", date="date", id="claim")
    assert claims.frame.select("claim_id", "series", "date", "amount").rows() == rows.rows()
    assert set(claims.currencies.values()) == {"EUR"}


def sheet(cells):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        one = book.add_worksheet()
        one.write_column(0, 0, ["loss", *LOSSES])
        for cell in cells:
            one.write(*cell)
    return buffer.getvalue()


def test_a_stray_cell_takes_no_room_and_a_far_claim_is_kept(amounts, monkeypatch):
    monkeypatch.setattr("tasks.ingest.limits.memory", lambda: 1_100_000_000)
    assert amounts(sheet([(1_048_575, 16_000, "x"), (500_000, 0, 7.5)])) == sorted([*LOSSES, 7.5])


def test_what_cannot_fit_is_refused_with_its_size_and_the_limit(tmp_path, refusal, monkeypatch):
    monkeypatch.setattr("tasks.ingest.limits.memory", lambda: 1_200_000_000)
    assert "9,991 rows by 1,000 columns" in refusal(sheet((10 * n, n, 1) for n in range(1, 1000)))
    pl.select(loss=pl.repeat(5, 3_000_000, dtype=pl.Int8)).write_parquet(tmp_path / "a.parquet")
    message = refusal(tmp_path / "a.parquet")
    assert ("3,000,000 rows" in message, "1.2 GB" in message) == (True, True)


@pytest.mark.parametrize(("size", "limit"), [(101, "100 GB"), (99, "200 times")])
def test_a_sparse_file_is_refused_at_once(size, limit, tmp_path, refusal):
    with (tmp_path / "a.csv").open("wb") as file:
        file.write(b"loss\n5\n")
        file.truncate(size * 10**9)
    assert limit in refusal(tmp_path / "a.csv")
