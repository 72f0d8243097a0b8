"""The user's own expectations, on the prepared claims and any other column of the file."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.validation import Expectation
from tasks.ingest import Claims
from tasks.validate.engine import Verdict, evaluate
from tasks.validate.results import Check

_BOUNDS = ("min_value", "max_value", "value_set")
_MET, _NOT_MET = "met by the header", "not met by the header"


def custom_check(claims: Claims, dataset: Dataset, wanted: Expectation) -> Check:
    def failed(observed: str) -> Check:
        remedy = "Correct the data, or this entry of `validation.expectations`."
        return Check(wanted.expectation, wanted.column, wanted.severity, False, observed, remedy)

    if wanted.expectation.startswith("expect_table_column") or "column_index" in wanted.kwargs:
        verdict = _verdict_on_header(claims, wanted)
        if verdict.error or not verdict.success:
            return failed(f"could not be evaluated: {verdict.error}" if verdict.error else _NOT_MET)
        return Check(wanted.expectation, wanted.column, wanted.severity, True, _MET, "")

    arguments = dict(wanted.arguments)
    if isinstance(condition := arguments.get("row_condition"), str) and 'col("' in condition:
        arguments.setdefault("condition_parser", "great_expectations")  # or it is read as pandas
    columns = []
    for name in wanted.columns:
        prepared = dataset.prepared_column(name)
        column = claims.frame.get_column(prepared, default=None) if prepared else None
        if column is None and name not in claims.extras.columns:
            return failed(f"could not be evaluated: there is no column '{name}'")
        try:
            columns.append(_typed(claims.extras[name] if column is None else column, name, wanted))
        except pl.exceptions.InvalidOperationError:
            return failed(f"could not be evaluated: '{name}' holds text other than plain numbers")
        columns[-1] = columns[-1].alias(name)
    subjects = columns[: len(wanted.subjects)]
    if any(column.dtype == pl.Date for column in subjects):
        arguments |= {key: _moments(arguments[key]) for key in _BOUNDS if key in arguments}
    if subjects and all(column.null_count() == len(column) for column in subjects):
        about_presence = wanted.expectation.endswith(("_null", "_exist"))
        if not about_presence:
            return failed("could not be evaluated: the column is empty")

    # In one part, since a mean or a uniqueness cannot be judged piece by piece.
    verdict = evaluate(
        wanted.expectation, arguments, [pl.DataFrame(columns) if columns else claims.frame]
    )
    if verdict.error:
        return failed(f"could not be evaluated: {verdict.error}")
    if verdict.unexpected is not None:
        observed = f"{verdict.unexpected:,} of {verdict.tested:,} rows are not as expected"
    else:
        # The observed value of a maximum or a quantile is a claim.
        observed = f"{'met' if verdict.success else 'not met'} on {len(claims.frame):,} rows"
    if not verdict.success:
        return failed(observed)
    return Check(wanted.expectation, wanted.column, wanted.severity, True, observed, "")


def _verdict_on_header(claims: Claims, wanted: Expectation) -> Verdict:
    """Every file's own header must do. A list of names may instead be the prepared columns'."""

    def on(names: Sequence[str]) -> Verdict:
        frame = pl.DataFrame(schema=dict.fromkeys(filter(None, names), pl.String))
        return evaluate(wanted.expectation, wanted.arguments, [frame])

    verdict = min(map(on, claims.headers), key=lambda one: one.success)
    if not verdict.success and "_match_" in wanted.expectation:
        return on(claims.frame.columns)
    return verdict


def _typed(column: pl.Series, name: str, wanted: Expectation) -> pl.Series:
    """Text stays text, unless the expectation compares it with numbers."""
    if not isinstance(column.dtype, pl.String | pl.Enum):
        return column
    column = column.cast(pl.String)
    given = wanted.condition.get(name, [])
    about_text = any(word in wanted.expectation for word in ("length", "unique", "null"))
    if name in wanted.subjects and not about_text:
        given = given + [wanted.arguments.get(key) for key in _BOUNDS]
    values = [v for bound in given for v in (bound if isinstance(bound, list) else [bound])]
    if any(type(value) in (int, float) for value in values):
        return column.cast(pl.Float64)
    is_in_pair = name in wanted.subjects and wanted.expectation.startswith("expect_column_pair")
    if is_in_pair or (name not in wanted.subjects and not any(values)):  # against another column
        numbers = column.cast(pl.Float64, strict=False)
        if numbers.null_count() == column.null_count():
            return numbers
    return column


def _moments(bound: Any) -> Any:
    """Dates as pandas compares them."""
    if isinstance(bound, list):
        return [_moments(value) for value in bound]
    try:
        return dt.datetime.fromisoformat(str(bound))
    except ValueError:
        return bound
