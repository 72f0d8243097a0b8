"""What a data set must satisfy before it is analysed."""

import datetime as dt
from typing import Annotated, Any, Literal

from pydantic import Field

from tasks.config.base import Section
from tasks.config.preparation import FirstDay, LastDay, Text

Severity = Literal["warn", "fail"]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(gt=1)]


class Expectation(Section):
    """One of Great Expectations' own, such as `expect_column_values_to_be_between`."""

    expectation: str
    column: Text | None = None
    kwargs: dict[str, Any] = Field(default_factory=dict)
    severity: Severity = "fail"


class Validation(Section):
    """The bounds of the default suite, and the user's own expectations."""

    min_rows: Annotated[int, Field(ge=1)] = 1
    max_missing: Share = 0.5
    earliest_date: FirstDay = dt.date(1900, 1, 1)
    # None stands for the end of the current year.
    latest_date: LastDay | None = None
    duplicate_ids: Severity = "fail"
    max_row_change: Factor = 2.0
    on_row_change: Severity = "warn"
    max_scale_change: Factor = 10.0
    on_scale_change: Severity = "fail"
    expectations: list[Expectation] = Field(default_factory=list)
