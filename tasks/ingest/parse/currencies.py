"""Currency signs and codes, and bringing a series into one currency."""

import re
from collections.abc import Collection, Iterable, Sequence

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.labels import counted, listed, tidy

# Headers that are taken for the amounts' currency unless the config says otherwise.
_COLUMN = re.compile(
    r"(?P<of>claim|loss|payment|transaction|txn|trans|settlement|policy|original|orig|local)?"
    r"(?:currency|ccy|curr?|währung|waehrung|devise|moneda|moeda|valuta|waluta)(?:code|cd|iso|key)?"
)
# With the currencies that the euro replaced.
_ISO_4217 = """
AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BEF BGN BHD BIF BMD BND BOB BRL BSD BTN BWP
BYN BZD CAD CDF CHF CLF CLP CNY COP CRC CUP CVE CYP CZK DEM DJF DKK DOP DZD EEK EGP ERN ESP ETB EUR
FIM FJD FKP FRF GBP GEL GHS GIP GMD GNF GRD GTQ GYD HKD HNL HRK HTG HUF IDR IEP ILS INR IQD IRR ISK
ITL JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL LUF LVL LYD MAD MDL MGA
MKD MMK MNT MOP MRU MTL MUR MVR MWK MXN MYR MZN NAD NGN NIO NLG NOK NPR NZD OMR PAB PEN PGK PHP PKR
PLN PTE PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SOS SRD SSP STN SYP SZL THB
TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW
ZWG ZWL
"""
_CODES = frozenset(_ISO_4217.split())
_SIGNS = {
    sign: code
    for code, signs in {
        "AUD": "a$ au$",
        "BRL": "r$",
        "CAD": "c$ ca$ can$",
        "CHF": "fr sfr",
        "CNY": "rmb 元 cn¥",
        "CZK": "kč",
        "DEM": "dm",
        "DKK": "dkr",
        "EUR": "€ euro euros",
        "GBP": "£",
        "HKD": "hk$",
        "HUF": "ft",
        "IDR": "rp",
        "ILS": "₪",
        "INR": "₹",
        "JPY": "円 jp¥",
        "KRW": "₩ 원",
        "MXN": "mx$",
        "MYR": "rm",
        "NGN": "₦",
        "NOK": "nkr",
        "NZD": "nz$",
        "PHP": "₱",
        "PLN": "zł",
        "RON": "lei",
        "RUB": "₽ руб",
        "SEK": "skr",
        "SGD": "s$",
        "THB": "฿",
        "TRY": "₺ tl",
        "TWD": "nt$",
        "UAH": "₴ грн",
        "USD": "us$",
        "VND": "₫",
        "ZAR": "r",
    }.items()
    for sign in signs.split()
}
# Signs that several currencies use.
_SHARED = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "ARS", "CLP", "COP", "BMD"},
    "kr": {"DKK", "NOK", "SEK", "ISK"},
    "¥": {"JPY", "CNY"},
    "rs": {"INR", "PKR", "LKR", "NPR", "MUR"},
}


def known_currency(text: str) -> str | None:
    """The code for a sign or code; a sign that several currencies share stands for itself."""
    sign = text.strip().removesuffix(".").lower()
    if sign in _SHARED:
        return sign
    return sign.upper() if sign.upper() in _CODES else _SIGNS.get(sign)


def names_currency(header: str) -> re.Match[str] | None:
    return _COLUMN.fullmatch(re.sub(r"[\W_]", "", header.lower()))


def currency_column(names: Sequence[str], amount: str) -> int | None:
    """The place of the column that by its name holds the currency of the column `amount`."""
    found = [
        (bool(match["of"]), place)
        for place, name in enumerate(names)
        if (match := names_currency(name))
    ]
    if not found:
        return None
    qualified, place = min(found)
    # Beside "Incurred (EUR)", an "Original currency" tells what was converted.
    is_converted = any(
        word in _CODES or word in "€£$" for word in re.findall(r"[A-Z]+|[€£$]", amount)
    )
    return None if qualified and is_converted else place


def currency_label(text: str) -> str:
    """As `known_currency`, for a currency column or the config, where any name will do."""
    return known_currency(text) or tidy(text).upper()


def shared_currency(labels: Iterable[str]) -> str | None:
    """The most definite of the labels; None if any two contradict each other."""
    agreed = ""
    for label in filter(None, labels):
        if not agreed or label in _SHARED.get(agreed, ()):
            agreed = label
        elif label != agreed and agreed not in _SHARED.get(label, ()):
            return None
    return agreed


def of_series(rows: pl.DataFrame, dataset: Dataset, notes: list[str]) -> dict[str, str]:
    """The one currency of each series that names any."""
    marks = rows.filter(pl.col("amount") != 0).select("series", "currency").unique()
    marks = marks.with_columns(_currency(dataset)).unique().sort("series", "currency")
    found, partly = dict[str, str](), list[str]()
    for series, labels in marks.group_by("series", maintain_order=True).agg("currency").rows():
        if (agreed := shared_currency(labels)) is None:
            names = listed(sorted({known_currency(one) or "another" for one in labels if one}))
            raise InputError(
                f"The series '{series}' mixes currencies ({names}). Give `rates` for each, such as "
                "{EUR: 1, USD: 0.92}, or add the currency column to `series`. If there is one and "
                "the amounts are already converted, set `currency: false`.",
                f"Currencies found: {listed(filter(None, labels))}.",
            )
        found |= {series: agreed} if agreed else {}
        partly += [series] if agreed and "" in labels else []
    if partly:
        notes.append(
            f"Only some amounts have a currency in {listed(partly)}; the others are taken to be in "
            "the same one. If they are not, set `default_currency` and `rates`."
        )
    return found


def _currency(dataset: Dataset) -> pl.Expr:
    default = currency_label(dataset.default_currency or "")
    return pl.col("currency").cast(pl.String).fill_null(default)


def converted(rows: pl.DataFrame, dataset: Dataset, notes: list[str]) -> pl.DataFrame:
    """The rows with their money in one currency, by `rates`."""
    if "currency" not in rows:
        rows = rows.with_columns(currency=pl.lit(None, pl.String))
    default, currency = currency_label(dataset.default_currency or ""), _currency(dataset)
    rates = {currency_label(name): rate for name, rate in dataset.rates.items()}
    if default:
        rates.setdefault(default, 1.0)
    rows_by_label = dict(rows.group_by("currency").len().group_by(currency).sum().rows())
    if unmarked := rows_by_label.get(""):
        raise InputError(
            f"`rates` is set, but no currency is given on {counted(unmarked, 'row')}. Set "
            "`default_currency`, or `currency` to the column that holds it."
        )
    labels = sorted(rows_by_label)
    factors = {label: _rate(label, rates, default, labels) for label in labels}
    used = listed(f"{label} at {factors[label]:g}" for label in labels)
    notes.append(f"Converted {used}.")
    rate = currency.replace_strict(factors, return_dtype=pl.Float64)
    return rows.with_columns(pl.col("^(amount|limit|deductible)$") * rate)


def _rate(label: str, rates: dict[str, float], default: str, seen: Collection[str]) -> float:
    if label in rates:
        return rates[label]
    meanings = _SHARED.get(label, set()) & {*rates, *seen}
    if default in meanings:
        meanings = {default}
    if len(meanings) == 1 and meanings <= rates.keys():
        return rates[meanings.pop()]
    if known_currency(label):
        raise InputError(f'`rates` has no rate for {label}. Add one, such as "{label}": 1.0.')
    raise InputError(
        "`rates` has no rate for a value in the currency column. Add one, or check `currency`.",
        f"The value is {label!r:.60}.",
    )
