"""The grammar of a written amount.

It works on an amount's shape: its text with every digit turned into 9, except that a first
digit 0 stays. A column of millions has a few dozen shapes, so this can be plain Python.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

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


@dataclass(frozen=True, slots=True)
class AmountShape:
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
