"""The grammar of a written amount.

It works on an amount's shape: its text with every digit turned into 9, except that a first
digit 0 stays. A column of millions has a few dozen shapes, so this can be plain Python.
"""

import re
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from tasks.ingest.parse.currencies import known_currency, shared_currency

MISSING_WORDS = frozenset(
    {"", "-", "--", "---", ".", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "nat"}
    | {"null", "(null)", "none", "\\n", "(blank)", "k.a.", "missing", "unknown"}
)
_POWERS = {
    **dict.fromkeys(["k", "tsd", "thousand"], 3),
    **dict.fromkeys(["m", "mm", "mn", "mio", "mln", "million"], 6),
    **dict.fromkeys(["b", "bn", "mrd", "billion"], 9),
}
_PLAIN_FORMS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\uff0d", "-")
    | dict.fromkeys("\t\u00a0\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u2019\u2018\u02bc\u00b4`", "'")
    | dict.fromkeys("\u200b\u200e\u200f\u2060", None)
    | dict(zip("，．＋（）＄￥￡", ",.+()$¥£", strict=True))
)
# Full-width, Arabic and Persian digits.
_OTHER_DIGITS = {chr(zero + d): str(d) for zero in (0xFF10, 0x660, 0x6F0) for d in range(10)}
_AMOUNT = re.compile(
    r"(?P<before>[^09]*?)"
    # A point straight after letters ends an abbreviation, as in Fr.50.
    r"(?P<digits>(?:(?<![^\W\d])[.,])?[09](?:[9.,' ]*9)?(?:[.,](?:--?)?)?)"
    r"(?P<exponent>[eE][-+]?9{1,3})?"
    r"(?P<after>[^09]*)"
)


def _number(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"9{{1,3}}(?P<a>[{thousands}' ])999(?:(?P=a)999)*"
    indian = rf"9{{1,2}}(?P<b>[{thousands} ])(?:99(?P=b))+999"
    # 1'200.- is how a whole amount is written in German-speaking countries.
    return re.compile(rf"(?:[09]*|{western}|{indian})(?:[{decimal}](?:(?P<part>[09]*)|--?))?")


_NUMBERS = {"point": _number(".", ","), "comma": _number(",", ".")}


class AmountShape(NamedTuple):
    """The amount is its digits times 10 ** power, for each decimal mark that can read it."""

    point: int | None = None
    comma: int | None = None
    negative: bool = False
    scientific: bool = False
    currency: str | None = None
    missing: bool = False
    # Scaled by a last letter, which a mainframe would mean as a digit and its sign.
    lettered: bool = False

    @property
    def is_amount(self) -> bool:
        return self.point is not None or self.comma is not None


def with_shapes(text: pl.Series) -> pl.DataFrame:
    """Each cell's `text` and `shape`, beside the fields of its `AmountShape`."""
    if text.str.contains(r"[\d&&[^0-9]]").any():
        text = text.str.replace_many(_OTHER_DIGITS)
    shapes = text.str.replace_many(list("012345678"), ["9"] * 9)
    zero_first = text.str.contains("^[^0-9]*0")
    if zero_first.any():
        shapes = shapes.str.replace("9", "0", literal=True).zip_with(zero_first, shapes)
    distinct = shapes.unique()
    known = pl.DataFrame(list(map(read_shape, distinct)), AmountShape.__annotations__, orient="row")
    cells = pl.DataFrame({"text": text, "shape": shapes})
    return cells.join(known.with_columns(shape=distinct), "shape", "left", maintain_order="left")


def amounts_of(written: pl.DataFrame, mark: str) -> pl.Series:
    """Digits and a power of ten are parsed as one number, so 1.1K is exactly 1100."""
    text, power = pl.col("text"), pl.col(mark)
    if written["scientific"].any():
        exponent = r"([0-9.,])[eE]([-+−]?[0-9]+)"
        stated = text.str.extract(exponent, 2).str.replace("−", "-").cast(pl.Int32, strict=False)
        power, text = power + stated.fill_null(0), text.str.replace(exponent, "$1")
    digits = text.str.replace_all("[^0-9]+", "")
    size = pl.concat_str(digits, pl.lit("e"), power).cast(pl.Float64, strict=False)
    return written.select(pl.when("negative").then(-size).otherwise(size)).to_series()


@lru_cache(maxsize=10_000)
def read_shape(shape: str) -> AmountShape:
    text = shape.translate(_PLAIN_FORMS).strip().lstrip("='")
    text = re.sub(r"(?<=[09])/-$", "", text)  # as whole rupees and shillings are written
    if text.startswith('"') and text.endswith('"'):
        text = text[1:-1].strip()
    # The accounting format writes nothing as "$ -".
    if text.lower() in MISSING_WORDS or ("-" in text and known_currency(text.strip("- "))):
        return AmountShape(missing=True)
    match = _AMOUNT.fullmatch(text) if len(text) < 400 else None
    if not match:
        return AmountShape()

    before, after = match["before"], match["after"]
    brackets = (before.count("("), after.count(")"))
    signs = sum(map((before + after).count, "+-")) + brackets[0]
    if brackets not in ((0, 0), (1, 1)) or signs > 1:
        return AmountShape()
    prefix, suffix = _unit(before.strip("(+- ")), _unit(after.strip(")+- "))
    if prefix is None or suffix is None or (prefix[0] and (suffix[0] or not prefix[1])):
        return AmountShape()
    currency = shared_currency([prefix[1], suffix[1]])
    if currency is None:
        return AmountShape()

    powers = {}
    for mark, pattern in _NUMBERS.items():
        number = pattern.fullmatch(match["digits"])
        grouped = number and (number["a"] or number["b"])
        if number and not (grouped and match["exponent"]):
            powers[mark] = prefix[0] + suffix[0] - len(number["part"] or "")
    return AmountShape(
        powers.get("point"),
        powers.get("comma"),
        negative="-" in before + after or "(" in before,
        scientific=bool(match["exponent"]),
        currency=currency or None,
        lettered=bool(suffix[0]) and len(after.strip()) == 1,
    )


def _unit(text: str) -> tuple[int, str] | None:
    """The power of ten and the currency in "K", "EUR", "Mio. €" or "MSEK"."""
    if not text:
        return 0, ""
    if currency := known_currency(text):
        return 0, currency
    for word, power in _POWERS.items():
        if text.lower().startswith(word):
            rest = text[len(word) :].strip(". )+-")
            if not rest or (currency := known_currency(rest)):
                return power, currency or ""
    return None
