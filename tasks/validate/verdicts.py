"""From the library's verdict to a check that can be recorded."""

import polars as pl

from tasks.validate.engine import Verdict, evaluate
from tasks.validate.results import Check, CheckSeverity

BETWEEN = "expect_column_values_to_be_between"


def as_check(
    name: str,
    column: str | None,
    severity: CheckSeverity,
    verdict: Verdict,
    observed: str,
    remedy: str,
) -> Check:
    if verdict.error:
        observed = f"could not be evaluated: {verdict.error}"
    return Check(name, column, severity, verdict.success, observed, remedy * (not verdict.success))


def number_check(
    name: str,
    value: float,
    bounds: tuple[float, float],
    severity: CheckSeverity,
    observed: str,
    remedy: str,
) -> Check:
    """That one figure about the data set lies within its bounds."""
    arguments = {"column": name, "min_value": bounds[0], "max_value": bounds[1]}
    verdict = evaluate(BETWEEN, arguments, [pl.DataFrame({name: [float(value)]})])
    return as_check(BETWEEN, name, severity, verdict, observed, remedy)
