"""The user's own expectations, on the prepared claims and any other column of the source.

A source's own types are kept, and text is parsed. The exception is a column that the expectation
treats as text, by a pattern, a length or a list of words.
"""

import datetime as dt
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from zoneinfo import ZoneInfo

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.validation import Expectation
from tasks.ingest import Claims
from tasks.ingest.formats.table import as_text
from tasks.ingest.parse.further import Kind, parsed, parsed_as
from tasks.validate.engine import Verdict, evaluate
from tasks.validate.results import ROW_COUNT, Check

_REMEDY = "Correct the data, or this entry of `validation.expectations`."
_NO_ROW = "no row meets its `row_condition`"

_LIMITS = ("min_value", "max_value")
_TYPES = ("type_", "type_list")
_ABOUT_TEXT = re.compile("length|regex|like_pattern|strftime|parseable|json")
# Parsing could only make two cells equal that differ, and the bounds are of counts.
_ABOUT_COUNTS = re.compile("unique|null|exist")


def custom_checks(claims: Claims, dataset: Dataset, wanted: Expectation) -> list[Check]:
    """The library's verdict, after a warning if the condition left it nothing to judge."""
    written = json.dumps(wanted.kwargs, default=str, ensure_ascii=False)

    def check(verdict: Verdict, observed: str = "") -> Check:
        if verdict.error:
            observed = f"could not be evaluated: {verdict.error}"
        names, remedy = (wanted.expectation, wanted.column), _REMEDY * (not verdict.success)
        return Check(*names, wanted.severity, verdict.success, observed, remedy, written)

    if wanted.expectation.startswith("expect_table_column") or "column_index" in wanted.kwargs:
        verdict = _verdict_on_header(claims, wanted)
        return [check(verdict, f"{'met' if verdict.success else 'not met'} by the header")]
    try:
        frame = _columns_for(wanted, claims, dataset)
    except _UnfitColumnError as error:
        return [check(Verdict(False, error=str(error)))]

    arguments = _with_moments(wanted, frame, dataset)
    if isinstance(condition := arguments.get("row_condition"), str) and 'col("' in condition:
        arguments.setdefault("condition_parser", "great_expectations")  # or it is read as pandas
    verdict = evaluate(wanted.expectation, arguments, frame)
    if condition and not verdict.tested:
        rule = {k: v for k, v in arguments.items() if k in ("row_condition", "condition_parser")}
        rows = evaluate(ROW_COUNT, rule | {"min_value": 1}, frame)
        if not (rows.success or rows.error):
            warning = replace(
                check(rows, f"{wanted.expectation} checked nothing: {_NO_ROW}"),
                expectation="expect_row_condition_to_match",
                severity="warn",
                remedy="Check the condition's spelling, and the type of what it compares.",
            )
            return [warning, check(verdict, _NO_ROW)]
    if verdict.unexpected is None:  # the observed value of a maximum or a quantile is a claim
        observed = f"{'met' if verdict.success else 'not met'} on {len(frame):,} rows"
    else:
        observed = f"{verdict.unexpected:,} of {verdict.tested:,} rows are not as expected"
    return [check(verdict, observed)]


def _verdict_on_header(claims: Claims, wanted: Expectation) -> Verdict:
    """Every file's own header must do. A list of names may instead be the prepared columns'."""

    def on(names: Sequence[str]) -> Verdict:
        frame = pl.DataFrame(schema=dict.fromkeys(filter(None, names), pl.String))
        return evaluate(wanted.expectation, wanted.arguments, frame)

    verdict = min(map(on, claims.headers), key=lambda one: one.success)
    if not verdict.success and "_match_" in wanted.expectation:
        return on(claims.frame.columns)
    return verdict


class _UnfitColumnError(Exception):
    """Why an expectation cannot be evaluated. It quotes no cell."""


def _columns_for(wanted: Expectation, claims: Claims, dataset: Dataset) -> pl.DataFrame:
    columns = []
    for name in wanted.columns:
        prepared = dataset.prepared_column(name)
        column = claims.frame.get_column(prepared, default=None) if prepared else None
        if column is None and name not in claims.extras.columns:
            raise _UnfitColumnError(f"there is no column '{name}'")
        cells = claims.extras[name] if column is None else column
        cells = cells.cast(pl.String) if cells.dtype == pl.Enum else cells
        columns.append(_typed(cells.alias(name), wanted, dataset))
    subjects = columns[: len(wanted.subjects)]
    about_presence = wanted.expectation.endswith(("_null", "_exist"))
    if subjects and not about_presence and not any(column.count() for column in subjects):
        raise _UnfitColumnError("the column is empty")
    return pl.DataFrame(columns) if columns else claims.frame.select("amount")


def _with_moments(wanted: Expectation, frame: pl.DataFrame, dataset: Dataset) -> dict[str, Any]:
    """The expectation's arguments, with any dates as pandas compares them with its columns."""
    arguments = dict(wanted.arguments)
    temporal = [kind for name in wanted.subjects if (kind := frame.schema[name]).is_temporal()]
    if not temporal or _ABOUT_COUNTS.search(wanted.expectation):
        return arguments
    zone, is_zoned = ZoneInfo(dataset.timezone or "UTC"), getattr(temporal[0], "time_zone", None)

    def moments(given: Any) -> Any:
        if isinstance(given, dict):
            return {key: moments(value) for key, value in given.items()}
        if isinstance(given, list | tuple):
            return [moments(value) for value in given]
        if (moment := _moment(given)) is None:
            return given
        local = moment.astimezone(zone) if moment.tzinfo else moment
        return local.replace(tzinfo=zone if is_zoned else None)

    keys = (*_LIMITS, "value_set", "value_pairs_set", "quantile_ranges")
    return arguments | {key: moments(arguments[key]) for key in keys if key in arguments}


def _typed(cells: pl.Series, wanted: Expectation, dataset: Dataset) -> pl.Series:
    is_subject = cells.name in wanted.subjects
    values, limits = list(_leaves(wanted.condition.get(cells.name))), list[object]()
    is_zoned = any((moment := _moment(value)) and moment.tzinfo for value in values)
    if is_subject and _ABOUT_TEXT.search(wanted.expectation):
        return as_text(cells)
    if is_subject and "str" in _leaves([wanted.arguments.get(key) for key in _TYPES]):
        return cells
    if is_subject and not _ABOUT_COUNTS.search(wanted.expectation):
        values += _leaves(wanted.arguments.get("value_set"))
        limits += _leaves([wanted.arguments.get(key) for key in _LIMITS])
    elif is_subject and not values:
        return cells

    kinds = set(map(_kind, values + limits))
    if kinds == {None}:
        return as_text(cells) if values else cells
    kind = min(filter(None, kinds), default=None)
    typed = parsed_as(kind, cells, dataset) if kind else parsed(cells, dataset)
    if typed is None and kind == "number":  # such as the mean of a boolean
        typed = parsed_as("boolean", cells, dataset)
    if typed is None:
        raise _UnfitColumnError(f"'{cells.name}' holds text that is no {kind}")
    if getattr(typed.dtype, "time_zone", None):
        local = typed.dt.convert_time_zone(dataset.timezone or "UTC")
        typed = local if is_zoned else local.dt.replace_time_zone(None)
    return typed.alias(cells.name)


def _kind(value: object) -> Kind | None:
    """None for text."""
    if isinstance(value, bool):
        return "boolean"
    if isinstance(value, int | float):
        return "number"
    return "date" if _moment(value) else None


def _moment(value: object) -> dt.datetime | None:
    try:
        is_date = re.match(r"\d{4}-\d\d-\d\d", str(value))
        return dt.datetime.fromisoformat(str(value)) if is_date else None
    except ValueError:
        return None


def _leaves(given: object) -> Iterator[object]:
    if isinstance(given, list | tuple):
        for inner in given:
            yield from _leaves(inner)
    elif given is not None:
        yield given
