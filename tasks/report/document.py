"""Putting the report together, within its size, and saving it."""

import base64
import hashlib
import logging
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import jinja2

from evicore.inference.methods import METHODS, censored
from tasks.report.attention import assess, flags_in_words
from tasks.report.details import read_details
from tasks.report.encoding import as_table, packed, to_json
from tasks.report.overview import HISTORY_RUNS, Overview
from tasks.result_set import Record
from tasks.spelling import name_key, require_series
from tasks.store.layout import Store
from tasks.store.outputs import Outputs
from tasks.store.snapshot import open_read_only, sources_of

log = logging.getLogger("evicore")

# What the series' rows and details may take of the file. The rest is far below a megabyte.
DATA_BYTES = 14_000_000
# Up to this many series, all have details. Beyond it, the heaviest tails make up this number.
FEWEST_DETAILED = 500
FOREST_ROWS = 30
_SERIES_PER_BLOCK = 20
_POINTS, _POINTS_WHEN_CROWDED = 200, 45

_SIGN = "<title>Tail risk report, run "
_PAGE = Path(__file__).parent / "page"
_STYLES = ("base", "layout", "tables", "charts", "forest", "narrow", "print")
# The page runs them as one script, in this order.
_SCRIPTS = (
    *(f"shared/{name}" for name in ("text", "table", "chart", "data", "doubts")),
    *("opening/*", "series/*", "navigation", "main"),
)
_SERIES_COLUMNS = (
    *("dataset", "series", "reason", "n", "k", "threshold", "method", "concerns", "remarks"),
    *("gamma", "gamma_lower", "gamma_upper", "estimate", "estimate_lower", "estimate_upper"),
    *("price_gamma", "max_loss", "robust", "own", "development", "undeveloped", "paper", "causes"),
)

# By `release_status`: why the run drew none, or why an earlier one is not exported.
_WHY_NO_RELEASE = {
    "disabled": "Releases are switched off.",
    "unlisted": "The series is not listed in `release.series`.",
    "withdrawn": "The release was withdrawn and is not exported.",
    **dict.fromkeys(
        ("outdated", "unclear", "holdout_refused", "budget_spent"),
        "The version that made this run held its release back.",
    ),
}
_CHECKS = {
    "expect_table_row_count_to_be_between": "Number of rows",
    "expect_column_values_to_not_be_null": "Values present",
    "expect_column_values_to_be_between": "Values in range",
    "expect_compound_columns_to_be_unique": "No duplicates",
}
_FIGURE_CHECKS = {
    "row_count_change": "Number of claims close to the previous run's",
    "scale_change": "Size of claims close to the previous run's",
    "claims_lost": "Few claims lost since the last good run",
    "claims_repeated": "Few claims repeated since the last good run",
    "source_age_hours": "Source is fresh",
}
_ENDINGS = {"failed": "failed", "held": "was held and published nothing", "timed_out": "timed out"}


def write_report(
    store: Store, out: Path, *, run_id: int | None = None, series: Sequence[str] = ()
) -> Path:
    """On the latest run by default. Those named in `series` have details in any portfolio."""
    with open_read_only(store, confidential=True) as warehouse:
        outputs = Outputs("report", sources_of(warehouse))
        outputs.check(out, _SIGN)
        overview = Overview(warehouse, run_id)
        names = [*(row["series"] for row in overview.series), *overview.unsplit]
        require_series(series, names, f"in run {overview.run['run_id']}")
        portfolio = _portfolio_json(overview)

        places, required = _detail_order(overview, series)
        points = _POINTS if len(places) <= FEWEST_DETAILED else _POINTS_WHEN_CROWDED
        details = read_details(warehouse, overview, places, points)
        blocks = list(_blocks(details, DATA_BYTES - len(portfolio.encode()), required))

    detailed = {place for block in blocks for place in block["places"]}
    figures = _key_figures(overview.series, detailed)
    if len(detailed) < len(overview.series):
        log.warning("%s Ask for others with --series NAME.", _coverage_of_details(figures))
    html = _render(
        overview=overview,
        method=METHODS[overview.config["headline"]],
        figures=figures,
        portfolio=portfolio,
        details=to_json(blocks),
    )
    with suppress(OSError):  # the write then says why
        out.parent.mkdir(parents=True, exist_ok=True)
    with outputs.write(out, _SIGN, private=True) as draft:
        draft.write_bytes(html.encode())
    return out


def _portfolio_json(overview: Overview) -> str:
    concerns = assess(overview)
    probabilities = (row["probability"] for row in overview.series if row["probability"])
    return to_json(
        {
            "run": overview.run["run_id"],
            "level": overview.config["intervals"]["levels"][0],
            "probability": next(probabilities, None),
            "budget": overview.config["release"]["budget"],
            "historyRuns": HISTORY_RUNS,
            "forestRows": FOREST_ROWS,
            "methods": {each.name: each.label for each in (*METHODS.values(), censored.RECORD)},
            "whyNoRelease": _WHY_NO_RELEASE,
            "concerns": concerns,
            "unsplit": sorted(overview.unsplit),
            "series": as_table(overview.series, _SERIES_COLUMNS),
            "programme": overview.programme,
            "flags": flags_in_words(overview.programme.get("figures", [])),
            "prices": as_table(overview.prices),
            "priceMoves": as_table(overview.price_moves),
            "changes": as_table(overview.changes),
        }
    )


def _detail_order(overview: Overview, asked: Sequence[str]) -> tuple[list[int], int]:
    """The places of the series to give details, by priority, and how many must have them."""
    keys, series = {name_key(name) for name in asked}, overview.series
    named = [r for r in series if keys & {name_key(r["series"]), name_key(overview.name_of(r))}]
    heaviest = sorted(series, key=lambda row: (row["gamma"] is None, -(row["gamma"] or 0)))
    flagged = sorted((row for row in heaviest if row["concerns"]), key=lambda r: r["concerns"][0])
    first = dict.fromkeys(row["place"] for row in (*named, *heaviest[:FOREST_ROWS]))
    needed = first | dict.fromkeys(row["place"] for row in flagged)
    places = needed | dict.fromkeys(row["place"] for row in heaviest)
    return list(places)[: max(len(needed), FEWEST_DETAILED)], len(first)


def _blocks(details: Iterator[tuple[int, Record]], room: int, required: int) -> Iterator[Record]:
    while block := dict(islice(details, _SERIES_PER_BLOCK)):
        entry = {"places": list(block), "packed": packed(block)}
        room -= len(to_json(entry)) + 1
        if room < 0 and required <= 0:
            return
        required -= len(block)
        yield entry


def _render(**values: object) -> str:
    def read(pattern: str) -> str:
        return "\n".join(file.read_text(encoding="utf-8") for file in sorted(_PAGE.glob(pattern)))

    def digest(text: str) -> str:
        return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "digest": digest,
        "whole": "{:,}".format,
        "index": lambda gamma: f"{gamma:z.3f}".replace("-", "−"),
        "percent": lambda share: f"{100 * share:g}%",
        "moment": lambda time: f"{time.day} {time:%B %Y, %H:%M} UTC",
        "ending": lambda status: _ENDINGS.get(status, "was cut short"),
        "coverage_of_details": _coverage_of_details,
        "check_title": _check_title,
    }
    return environment.get_template("report.html").render(
        script="\n".join(read(f"scripts/{name}.js") for name in _SCRIPTS),
        style="\n".join(read(f"styles/{name}.css") for name in _STYLES),
        **values,
    )


def _key_figures(series: Sequence[Record], detailed: Collection[int]) -> Record:
    analysed = [row for row in series if row["status"] == "ok"]
    attention = [row["place"] for row in series if row["concerns"]]
    return {
        "series": len(series),
        "claims": sum(row["n"] for row in series),
        "analysed": len(analysed),
        "mean_in_doubt": sum(row["gamma_upper"] >= 1 and not row["max_loss"] for row in analysed),
        "attention": len(attention),
        "detailed": len(detailed),
        "attention_detailed": sum(place in detailed for place in attention),
        "lightest": min(analysed, key=lambda row: row["gamma"], default=None),
        "heaviest": max(analysed, key=lambda row: row["gamma"], default=None),
    }


def _coverage_of_details(figures: Record) -> str:
    which = "the heaviest tails and any that were asked for"
    if figures["attention_detailed"] < figures["attention"]:
        some = "{attention_detailed:,} of the {attention:,}".format_map(figures)
        which = f"{some} that need attention, gravest first, {which}"
    elif figures["attention"]:
        which = f"all that need attention, {which}"
    return f"{figures['detailed']:,} of the {figures['series']:,} series have details: {which}."


def _check_title(check: Record) -> str:
    name, column = check["expectation"], check["column_name"]
    if column in _FIGURE_CHECKS:
        return _FIGURE_CHECKS[column]
    title = _CHECKS.get(name) or name.removeprefix("expect_").replace("_", " ").capitalize()
    return f"{title}: {column}" if column else title
