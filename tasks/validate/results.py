"""What validation records. Checks are published, so they hold counts and ratios, never a cell."""

from dataclasses import dataclass, field
from typing import Literal

from tasks.ingest import Claims

CheckSeverity = Literal["warn", "hold", "fail"]

ROW_COUNT = "expect_table_row_count_to_be_between"
BETWEEN = "expect_column_values_to_be_between"


@dataclass(frozen=True, slots=True)
class Check:
    expectation: str
    column: str | None
    severity: CheckSeverity
    success: bool
    observed: str
    remedy: str
    # The `kwargs` of one of the user's own, as JSON. They tell apart two checks of one column.
    arguments: str = "{}"


@dataclass(frozen=True, slots=True)
class Profile:
    """What the next run is compared with. `scale` is the median positive amount: confidential."""

    rows: int
    scale: float | None = field(repr=False)


def profile(claims: Claims) -> Profile:
    amounts = claims.frame["amount"]
    median = amounts.filter(amounts > 0).median()
    return Profile(claims.counts.claims, median if isinstance(median, float) else None)
