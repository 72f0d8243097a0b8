"""Prices on the terminal."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from flows.cli.printing.output import Figure, print_rows, say
from tasks.result_set import ResultSet

if TYPE_CHECKING:
    from tasks.config.load import Config

Record = dict[str, Any]

prices_option = click.option(
    "--prices", "only_prices", is_flag=True, help="Print one row per price, not per series."
)

_MEASURES_OF = {
    "quantiles": ["quantile"],
    "shortfalls": ["expected_shortfall"],
    "return_periods": ["return_level"],
    "layers": ["layer_per_claim", "layer_per_year", "annual_loss", "annual_loss_quantile"],
}
# Their empirical value is one real claim, or one year's few.
_LEVELS = ("quantile", "return_level", "annual_loss_quantile")
_SERIES = ("dataset", "series")
_FIGURES = ("estimate", "lower", "upper", "mean", "observed", "claims", "expected", "gamma")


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


def in_order(prices: ResultSet) -> ResultSet:
    """By series, with a layer's rows together."""
    measures = [measure for each in _MEASURES_OF.values() for measure in each]

    def place(r: Record) -> tuple[Any, ...]:
        def number(name: str, otherwise: float) -> float:
            return otherwise if r[name] is None else float(r[name])

        layer = number("attachment", -1), number("layer_limit", math.inf)
        terms = number("aggregate_deductible", -1), number("reinstatements", math.inf)
        level = number("probability", 0), number("return_period", 0)
        return r["dataset"], r["series"], layer, terms, measures.index(r["measure"]), level

    records = sorted(prices.records(), key=place)
    return ResultSet(prices.columns, [tuple(record.values()) for record in records])


def with_refused(prices: ResultSet, index: ResultSet) -> ResultSet:
    """With a row for each series that has none, so that it does not drop out unnoticed."""
    listed = set(prices.select(_SERIES).values)
    kept = ("run_id", *_SERIES, "status", "reason", "flags")
    refused = [
        tuple(series.get(name) if name in kept else None for name in prices.columns)
        for series in index.records()
        if series["status"] != "ok" and (series["dataset"], series["series"]) not in listed
    ]
    return ResultSet(prices.columns, [*prices.values, *refused])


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
    prices: ResultSet, index: ResultSet, *, most: int | None, show_claims: bool
) -> None:
    """The prices of the first `most` series of `index`, then the notes on them."""
    own, records = _by_series(prices), index.records()
    names = [*_SERIES] if len({record["dataset"] for record in records}) > 1 else ["series"]
    values: list[tuple[Any, ...]] = []
    notes: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for series in records[:most]:
        who = [series[name] for name in names]
        if series["status"] != "ok" and not own[series["dataset"], series["series"]]:
            values.append((*who, *[None] * (1 + len(_FIGURES)), refusal(series)))
        for price in own[series["dataset"], series["series"]]:
            shown = show_claims or not _tells_a_claim(price, series["n"])
            values.append((*who, in_words(price), *_figures(price, shown)))
            values += [(*who, *row) for row in _rows_beside(price)]
            if price["status"] == "ok" and price["reason"]:
                notes[" / ".join(who)] |= dict.fromkeys(_notes(price))
    print_rows(ResultSet([*names, "price", *_FIGURES, "note"], values), "table")
    if most is not None and len(records) > most:
        say(f"and {len(records) - most:,} more series: see `evi report`, or add --format csv.")
    say(
        "\nmean: the average over the model's uncertainty. "
        "observed: from the claims themselves. claims: how many passed the attachment or level. "
        "expected: how many the model expects. gamma: the one behind the estimate."
    )
    say(*(f"{name}: {'; '.join(said)}." for name, said in notes.items()))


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


def _notes(price: Record) -> list[str]:
    """A series' notes are printed together, so one on a single price must name that price."""
    return [
        note.replace("the estimate would be", f"'{in_words(price)}' would be")
        for note in price["reason"].split("; ")
    ]


def _rows_beside(price: Record) -> Iterator[tuple[Any, ...]]:
    """Its premium, and the same price from the claims as reported."""
    others = {
        in_words(price, premium=True): ("premium", "premium_lower", "premium_upper"),
        "  undeveloped": ("undeveloped_estimate", "undeveloped_lower", "undeveloped_upper"),
    }
    for name, columns in others.items():
        if price.get(columns[0]) is not None:
            amounts = [figure(price[column]) for column in columns]
            yield name, *amounts, *[None] * (len(_FIGURES) - len(amounts)), ""


def _figures(price: Record, with_observed: bool) -> tuple[Any, ...]:
    observed = price["observed"] if with_observed else None
    if price["status"] != "ok":
        return *[None] * 4, figure(observed), price["observed_count"], None, None, refusal(price)
    ends = price["estimate_lower"], price["estimate_upper"]
    amounts = price["estimate"], *ends, price["estimate_mean"], observed
    counts = price["observed_count"], figure(price["expected_count"], digits=3)
    return *map(figure, amounts), *counts, price["gamma"], ", ".join(price["flags"])


def figure(number: float | None, digits: int = 4) -> Figure | None:
    """Whole units at least, and otherwise so many significant digits."""
    if number is None:
        return None
    if math.isinf(number):
        return Figure("infinite")
    whole = 10 ** (digits - 1) <= abs(number) < 1e15
    return Figure(f"{number:,.0f}" if whole else f"{number:,.{digits}g}")


def in_words(price: Record, *, premium: bool = False) -> str:
    measure = price["measure"]
    level = f"{100 * (price['probability'] or 0):.10g}%"
    if measure == "return_level":
        return f"{price['return_period']:,.10g}-year claim"
    if price["attachment"] is None:
        return f"{level} {measure.replace('_', ' ')}"
    limit = f"{price['layer_limit']:,.15g}" if price["layer_limit"] else "unlimited"
    words = [f"{limit} xs {price['attachment']:,.15g}"]
    if price["aggregate_deductible"]:
        words.append(f"AAD {price['aggregate_deductible']:,.15g}")
    if price["reinstatements"] is not None:
        words.append(f"{price['reinstatements']} reinst.")
    if price["reinstatement_rate"] is not None:
        words[-1] += f" at {100 * price['reinstatement_rate']:.10g}%"
    if premium:
        return ", ".join([*words, "premium"])
    kinds = {
        "layer_per_claim": "per claim",
        "layer_per_year": "per year",
        "annual_loss": "mean year",
    }
    return ", ".join([*words, kinds.get(measure, f"{level} year")])
