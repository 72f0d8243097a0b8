"""From the library's verdict to a check that can be recorded."""

from tasks.validate.engine import Verdict
from tasks.validate.results import Check, CheckSeverity

ROW_COUNT = "expect_table_row_count_to_be_between"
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
    """That one figure lies within its bounds. It is judged every night, so without the library."""
    return as_check(
        BETWEEN, name, severity, Verdict(bounds[0] <= value <= bounds[1]), observed, remedy
    )
