"""The report's figures and names as a reader should meet them."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import Any

from tasks.result_set import Record

FOREST_ROWS = 30

# By `release_status`: why the run drew none, or why an earlier one is not exported.
WHY_NO_RELEASE = {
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


def key_figures(series: Sequence[Record], detailed: Collection[int]) -> Record:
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


def coverage_of_details(figures: Record) -> str:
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


def _moment(time: datetime) -> str:
    return f"{time.day} {time:%B %Y, %H:%M} UTC"


FILTERS: dict[str, Callable[[Any], str]] = {
    "whole": "{:,}".format,
    "index": lambda gamma: f"{gamma:z.3f}".replace("-", "−"),
    "percent": lambda share: f"{100 * share:g}%",
    "moment": _moment,
    "ending": lambda status: _ENDINGS.get(status, "was cut short"),
    "check_title": _check_title,
}
