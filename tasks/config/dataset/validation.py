"""What a data set must satisfy before it is analysed."""

import datetime as dt
import re
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from tasks.config.base import Positive, Section
from tasks.config.dataset.preparation import FirstDay, LastDay, Text
from tasks.config.dataset.row_condition import compared_values

Severity = Literal["warn", "fail"]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(gt=1)]


class Expectation(Section):
    """One of Great Expectations' own, such as `expect_column_values_to_be_between`."""

    expectation: str
    column: Text | None = None
    kwargs: dict[str, Any] = Field(default_factory=dict)
    severity: Severity = "fail"

    @field_validator("expectation")
    @classmethod
    def _snake_case(cls, name: str) -> str:
        """The library's gallery writes ExpectColumnValuesToBeBetween."""
        return re.sub(r"(?<=[a-zA-Z])(?=[A-Z])", "_", name).lower() if "_" not in name else name

    @property
    def arguments(self) -> dict[str, Any]:
        return self.kwargs | ({"column": self.column} if self.column else {})

    @property
    def columns(self) -> list[str]:
        """Every column that the expectation reads."""
        return list(dict.fromkeys([*self.subjects, *self.condition]))

    @property
    def condition(self) -> dict[str, list[Any]]:
        """The columns of its `row_condition`, with the values that each is compared with."""
        return compared_values(self.kwargs.get("row_condition"))

    @property
    def subjects(self) -> list[str]:
        """The columns that it is about."""
        given = self.arguments
        names = [given.get(key) for key in ("column", "column_A", "column_B")]
        if isinstance(given.get("column_list"), list) and "table" not in self.expectation:
            names += given["column_list"]
        return list(dict.fromkeys(str(name) for name in names if name is not None))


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
    max_claims_lost: Share = 0.2
    max_age_hours: Positive | None = None
    max_scale_change: Factor = 10.0
    on_scale_change: Severity = "fail"
    expectations: list[Expectation] = Field(default_factory=list)

    @property
    def holds(self) -> bool:
        """Whether lost claims hold a run: not if the user wrote their own rule for that."""
        written = self.model_fields_set
        if "on_row_change" not in written:
            return True
        return self.on_row_change == "fail" and "max_row_change" not in written

    @property
    def last_date(self) -> dt.date:
        return self.latest_date or dt.date(dt.date.today().year, 12, 31)
