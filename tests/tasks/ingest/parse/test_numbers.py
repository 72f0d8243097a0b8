import re
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tasks.ingest.parse.numbers import NumberColumn


def column(*cells):
    return "id;loss\n" + "".join(f"x;{cell}\n" for cell in cells)


def parse(cells, mark=None):
    text = pl.Series(cells, dtype=pl.String)
    reader, lines = NumberColumn("f", "loss", mark), pl.int_range(len(cells), eager=True)
    found = reader.read(text, lines)
    return reader.read(text, lines) if reader.settle([]) else found


@given(
    cents=st.lists(st.integers(-(10**14), 10**14), min_size=1, max_size=20),
    marks=st.sampled_from([".", ",", ".,", ",.", ". ", ", ", ".'", ".’", ",\u00a0", ",\u202f"]),
    indian=st.booleans(),
    currency=st.sampled_from(["{}", "${}", "{} €", "EUR {}", "{}USD", "Fr.{}", "{} kr.", "₹ {}"]),
    negative=st.sampled_from(["-{}", "({})", "{}-", "\u2212{}"]),
    sign_inside=st.booleans(),
    suffix=st.sampled_from([("", 0), ("K", 3), ("m", 6), (" Mio", 6), ("B", 9), ("bn", 9)]),
)
def test_amounts_round_trip(cents, marks, indian, currency, negative, sign_inside, suffix):
    decimal, thousands = marks[0], marks[1:]

    def write(value):
        whole, part = divmod(abs(value), 100)
        groups = r"\B(?=(\d\d)*\d{3}$)" if indian and thousands in ", " else r"\B(?=(\d{3})+$)"
        text = f"{re.sub(groups, thousands, str(whole))}{decimal}{part:02}{suffix[0]}"
        sign = negative if value < 0 else "{}"
        outer, inner = (currency, sign) if sign_inside else (sign, currency)
        return outer.format(inner.format(text))

    expected = [float(Decimal(value).scaleb(suffix[1] - 2)) for value in cents]
    assert parse([write(value) for value in cents])["value"].to_list() == expected


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1), st.sampled_from(".,")
)
def test_scientific_notation_round_trips(values, decimal):
    cells = [f"{value:.17E}".replace(".", decimal) for value in values]
    assert parse(cells)["value"].to_list() == values


@pytest.mark.parametrize(
    ("cell", "value"),
    [(".03K", 30), ("0K", 0), ("1'200.-", 1200), ("１２.５", 12.5), ('="007"', 7), ("+ 5", 5)],
)
def test_odd_amounts(cell, value):
    assert parse([cell], "point")["value"][0] == value


@pytest.mark.parametrize(
    "cell",
    [
        *("1,23.5", "1.2.3", "12 34", "5-10", "(5", "--5", "(-5)", "5%", ">5", "1234¹", "5 CR"),
        *("ABC 5", "€5 USD", "K5", "inf", "1e999", "2020-01-02", "#REF!", "0x10", "1_000", "5KK"),
    ],
)
def test_what_is_not_an_amount_is_never_read_as_one(cell):
    assert parse([cell], "point").select("value", "unreadable").row(0) == (None, True)


def test_missing_is_not_zero(read):
    cells = ["-", "NA", "", " ", "n/a", "NULL", "–", "$ -", "NaN", "tbc", "-999.0", "0", "5"]
    claims = read(column(*cells), missing=["TBC", -999])
    assert (claims.frame["amount"].to_list(), claims.counts.missing) == ([0, 5], 11)


@pytest.mark.parametrize("cells", [("1,234", "12,500"), ("950", "1.234"), ("1.234", "5.678")])
def test_an_ambiguous_column_asks(cells, refusal):
    message = refusal(column(*cells))
    assert "`decimal: point`" in message
    assert "234" not in message


def test_the_config_or_one_cell_settles_it(amounts):
    assert amounts(column("1,234"), decimal="point") == [1234]
    assert amounts(column("1,234"), decimal=",") == [1.234]
    assert amounts(column("1,234", "1,000,000")) == [1234, 1e6]
    assert amounts(column("1,234", "0,500")) == [0.5, 1.234]


def test_the_last_cell_settles_the_first_chunk(amounts, small_chunks):
    assert amounts(column(*["1.234"] * 600, "2,5"), totals="keep") == [2.5, *[1234] * 600]


def test_circumstances_that_settle_it_are_reported(read, refusal, tmp_path):
    for text, value in (("id,loss\n1,1.234\n2,5.678\n", 1.234), (column('"$1,234"', "$5"), 1234)):
        claims = read(text)
        assert claims.frame["amount"][0] == value
        assert "`decimal`" in claims.notes[0]
    assert "ambiguous" in refusal("id,loss\n1,1.234\n2,950\n")

    for name, cell in (("a", "1.234"), ("b", "2,5")):
        (tmp_path / f"{name}.txt").write_text(column(cell))
    assert read(tmp_path / "*.txt").frame["amount"].to_list() == [1234, 2.5]
    (tmp_path / "c.txt").write_text(column("2.5"))
    assert "a.txt" in refusal(tmp_path / "*.txt")


def test_circumstances_do_not_overrule_the_column(refusal, tmp_path):
    assert "'limit' are ambiguous" in refusal("loss;limit\n8813.21;200.000\n", limit="limit")
    assert "ambiguous" in refusal("id,loss\n1,250.000\n2,12.500\n")
    (tmp_path / "a.txt").write_text("id\tloss\nx\t1.234\n")
    (tmp_path / "b.txt").write_text(column("2,5"))
    assert "a.txt" in refusal(tmp_path / "*.txt")


def test_two_conventions_in_a_column(read, refusal):
    assert "mixes decimal points (line 2) and decimal commas (line 3)" in refusal(
        column("1.5", "2,5")
    )
    claims = read(column("2.5", *["1,5"] * 200))
    assert (claims.rejected["value"].to_list(), set(claims.frame["amount"])) == (["2.5"], {1.5})


def test_mixed_currencies_need_rates(amounts, refusal):
    text = column("€10", "20 EUR", "$40", "USD 80")
    assert "`rates`" in refusal(text)
    assert amounts(text, rates={"eur": 1, "USD": 0.5}) == [10, 20, 20, 40]
    assert "no rate for" in refusal(text, rates={"EUR": 1})
    assert amounts(column("$1", "2 USD")) == [1, 2]
    assert "mixes" in refusal(column("$1", "2 USD", "3 CAD"))


def test_amounts_without_a_currency(read, amounts, refusal):
    text = column("10", "£10")
    assert "`default_currency`" in read(text).notes[0]
    assert "`default_currency`" in refusal(text, rates={"GBP": 2})
    assert "mixes" in refusal(text, default_currency="EUR")
    assert amounts(text, rates={"GBP": 2}, default_currency="EUR") == [10, 20]


def test_a_currency_column(read, amounts, refusal):
    text = "line,Currency,loss\na,EUR,10\nb,usd,$10\n"
    assert "`currency: false`" in refusal(text)
    assert amounts(text, currency=False) == amounts(text, series="line") == [10, 10]
    assert amounts(text, rates={"EUR": 1, "USD": 0.5}) == [5, 10]
    assert read(text + "b,USD,€7\n", series="line", max_rejected=1).counts.rejected == 1
