"""The user's own expectations, on the prepared claims and any other column of the source."""

import json
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.validation import Expectation
from tasks.ingest import Claims
from tasks.validate.columns import UnfitColumnError, columns_for, with_moments
from tasks.validate.engine import Verdict, evaluate
from tasks.validate.results import ROW_COUNT, Check

_REMEDY = "Correct the data, or this entry of `validation.expectations`."
_NO_ROW = "no row meets its `row_condition`"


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
        frame = columns_for(wanted, claims, dataset)
    except UnfitColumnError as error:
        return [check(Verdict(False, error=str(error)))]

    arguments = with_moments(wanted, frame, dataset)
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
