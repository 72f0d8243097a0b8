"""Prices on the terminal."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import click

from flows.cli.printing.output import Figure, print_rows, say
from tasks.price_names import measure_name, price_name
from tasks.result_set import Answer, Record, ResultSet

if TYPE_CHECKING:
    from tasks.config.load import Config

prices_option = click.option(
    "--prices", "only_prices", is_flag=True, help="Print every price in full, one to a row."
)

_MEASURES_OF = {
    "quantiles": ["quantile"],
    "shortfalls": ["expected_shortfall"],
    "return_periods": ["return_level"],
    "layers": ["layer_per_claim", "layer_per_year", "annual_loss", "annual_loss_quantile"],
}
# Their empirical value is one real claim, or one year's few.
_LEVELS = ("quantile", "return_level", "annual_loss_quantile")
_OF_A_FIGURE = r"^experience disagrees:|\b(this|the estimate)\b"
_SERIES = ("dataset", "series")
_INTERVAL = ("estimate", "lower", "upper")
# The table has those of these columns that hold a figure.
_EXPLAINED = {
    "burning_cost": "what the past claims would have cost the layer, scaled to next year",
    "observed": "the same measure of the claims themselves",
    "claims": "how many passed the attachment or level",
    "expected": "how many the model expects",
}


def asked_for(config: "Config | None", always: bool) -> list[str]:
    """The measures that the config names. A `max_loss` alone asks for the default ones."""
    keys = set()
    if config:
        keys = {key for key in config.risk.model_fields_set if getattr(config.risk, key)}
    for dataset in config.datasets if config else ():
        always |= dataset.max_loss is not None
        if dataset.risk:
            sections = dataset.risk, *dataset.risk.series.values()
            keys |= {key for own in sections for key, asked in own.stated.items() if asked}
    keys &= _MEASURES_OF.keys()
    if always and not keys:
        keys = set(_MEASURES_OF)
    return [measure for key in _MEASURES_OF if key in keys for measure in _MEASURES_OF[key]]


def flat(prices: ResultSet, answer: Answer) -> ResultSet:
    """With the programme's rows, and one for each series that would drop out unnoticed."""
    listed, programme = set(prices.select(_SERIES).values), answer.programme
    others = [
        {name: series.get(name) for name in ("run_id", *_SERIES, "status", "reason", "flags")}
        for series in answer.index.records()
        if series["status"] != "ok" and (series["dataset"], series["series"]) not in listed
    ]
    columns = dict.fromkeys([*prices.columns, *(programme.columns if programme.values else ())])
    return ResultSet.of([*prices.records(), *others, *programme.records()], list(columns))


def nested(index: ResultSet, prices: ResultSet) -> ResultSet:
    """Each series' row with its prices in one more column, so that programs find the rest as is."""
    own = _by_series(prices)
    columns = [name for name in prices.columns if name not in (*_SERIES, "run_id")]
    values = [
        (*row, [{name: price[name] for name in columns} for price in own[key]])
        for row, key in zip(index.values, index.select(_SERIES).values, strict=True)
    ]
    return ResultSet([*index.columns, "prices"], values)


def print_table(
    prices: ResultSet, index: ResultSet, *, most: int | None, show_claims: bool, in_full: bool
) -> None:
    """The prices of the first `most` series of `index`, then the notes on them."""
    own, records = _by_series(prices), index.records()
    names = [*_SERIES] if len({record["dataset"] for record in records}) > 1 else ["series"]
    lines: list[Record] = []
    notes: dict[str, list[str]] = {}
    for series in records[:most]:
        who, its = {name: series[name] for name in names}, own[series["dataset"], series["series"]]
        if series["status"] != "ok" and not its:
            lines.append(who | {"note": refusal(series)})
        shown = [price for price in its if in_full or not _is_detail(price, its)]
        for price in shown:
            line, measure = _line(price, series, show_claims, in_full), price["measure"]
            if measure == "layer_per_year" and price["status"] == "ok" and _is_detail(price, its):
                line["price"] += ", before aggregate terms"
            if measure == "annual_loss_quantile" and not in_full:
                line["price"] = f"  {measure_name(price)}"
            lines += [who | each for each in (line, *_lines_beside(price))]
        refused = (price for price in its if price["status"] not in ("ok", series["status"]))
        hidden = dict.fromkeys(price["reason"] for price in refused if price not in shown)
        notes[" / ".join(who.values())] = [*hidden, *_notes(shown)]
    filled = [name for name in _EXPLAINED if any(line.get(name) is not None for line in lines)]
    print_rows(ResultSet.of(lines, [*names, "price", *_INTERVAL, *filled, "note"]), "table")
    if most is not None and len(records) > most:
        say(f"and {len(records) - most:,} more series: see `evi report`, or add --format csv.")
    legend = [f"{name}: {_EXPLAINED[name]}." for name in filled]
    if not in_full:
        legend = ["estimate: the figure to quote.", *legend, "--prices shows the rest."]
    say("", " ".join(legend))
    say(*(f"{name}: {'; '.join(said)}." for name, said in notes.items() if said))


def print_programme(rows: ResultSet, *, show_claims: bool, in_full: bool) -> None:
    """The year gross and net, and each layer's expected loss."""
    lines: list[Record] = []
    books = defaultdict(list)
    for row in rows.records():
        if in_full or row["layer_no"] is None or row["measure"] == "mean":
            # What a layer or one year cost can tell a claim.
            shown = show_claims or (row["part"], row["measure"]) == ("gross", "mean")
            past = {"past_years": figure(row["observed"]) if shown else None}
            own = [{"price": price_name(row), **past, **_quoted(row, ())}]
            if row["measure"] == "mean" and row["premium"] != row["estimate"]:
                own += _lines_beside(row)
            lines += [{"programme": row["dataset"], **line} for line in own]
            books[row["dataset"]].append(row)
    columns = ["programme", "price", *_INTERVAL, "past_years", "note"]
    print_rows(ResultSet.of(lines, columns), "table")
    say(*(f"{name}: {note}." for name, its in books.items() for note in _notes(its)))


def refusal(record: Record) -> str:
    """The status and reason of a row that has no figures."""
    status, (opening, _, rest) = record["status"], record["reason"].partition(": ")
    repeats_status = rest and opening.startswith(status.replace("_", " "))
    return f"{status}: {rest if repeats_status else record['reason']}"


def _by_series(prices: ResultSet) -> defaultdict[tuple[Any, ...], list[Record]]:
    own = defaultdict(list)
    for price in prices.records():
        own[price["dataset"], price["series"]].append(price)
    return own


def _tells_a_claim(price: Record, n: int) -> bool:
    """Whether one claim's amount can be read from `observed`."""
    if price["measure"] == "expected_shortfall":
        return bool(round(n * (1 - price["probability"]), 6) < 2)
    return price["measure"] in _LEVELS or price["observed_count"] == 1


def _is_detail(price: Record, prices: list[Record]) -> bool:
    """A layer is quoted per year and after its terms, as in the macro `prices_with_roles`."""
    if price["attachment"] is None:
        return False
    ends = itemgetter("attachment", "layer_limit")
    layer = {other["measure"]: other for other in prices if ends(other) == ends(price)}
    yearly = any(layer["layer_per_year"][name] is not None for name in ("estimate", "observed"))
    before_terms = price["measure"] == "layer_per_year" and "annual_loss" in layer
    return before_terms or (price["measure"] == "layer_per_claim") == yearly


def _notes(prices: list[Record]) -> Iterator[str]:
    """Each is said once. One that is about a figure names its prices, unless they all have it."""
    having = defaultdict(list)
    for price in (one for one in prices if one["status"] == "ok" and one["reason"]):
        for note in price["reason"].split("; "):
            having[note].append(repr(price_name(price)))
    for note, names in having.items():
        is_their_own = len(names) < len(prices) and re.search(_OF_A_FIGURE, note)
        yield f"at {' and '.join(names)}, {note}" if is_their_own else note


def _line(price: Record, series: Record, show_claims: bool, in_full: bool) -> Record:
    line: Record = {"price": price_name(price)}
    if show_claims or not _tells_a_claim(price, series["n"]):
        is_cost = price["attachment"] is not None and price["probability"] is None
        line["burning_cost" if is_cost else "observed"] = figure(price["observed"])
    if in_full:
        line |= {"claims": price["observed_count"], "expected": figure(price["expected_count"], 3)}
    return line | _quoted(price, series["flags"])


def _quoted(price: Record, further_flags: Sequence[str]) -> Record:
    if price["status"] != "ok":
        return {"note": refusal(price)}
    median = ["median"] * (price.get("statistic") == "median")
    doubts = dict.fromkeys([*median, *(price["flags"] or ()), *further_flags])
    return _interval(price, "estimate", "estimate") | {"note": ", ".join(doubts)}


def _lines_beside(price: Record) -> Iterator[Record]:
    if price["premium"] is not None:
        yield {"price": "  upfront premium", **_interval(price, "premium", "premium")}
    if price.get("undeveloped_estimate") is not None:
        yield {"price": "  undeveloped", **_interval(price, "undeveloped_estimate", "undeveloped")}


def _interval(price: Record, centre: str, ends: str) -> Record:
    amounts = price[centre], price[f"{ends}_lower"], price[f"{ends}_upper"]
    return dict(zip(_INTERVAL, map(figure, amounts), strict=True))


def figure(number: float | None, digits: int = 4) -> Figure | None:
    """Whole units at least, and otherwise so many significant digits."""
    if number is None:
        return None
    if math.isinf(number):
        return Figure("infinite")
    if 0 < abs(number) < 1e-6:
        return Figure("almost 0")
    whole = abs(number) >= 10 ** (digits - 1)
    return Figure(f"{number:,.0f}" if whole else f"{Decimal(f'{number:.{digits}g}'):,f}")
