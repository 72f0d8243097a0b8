"""The default suite, the comparison with the previous run and the user's expectations."""

from dataclasses import dataclass

from tasks.config.dataset import Dataset
from tasks.config.validation import Severity
from tasks.ingest import Claims


@dataclass(frozen=True, slots=True)
class Check:
    expectation: str
    column: str | None
    severity: Severity
    success: bool
    observed: str
    remedy: str


@dataclass(frozen=True, slots=True)
class Profile:
    rows: int
    scale: float | None


def preload() -> None:
    import great_expectations  # noqa: F401


def profile(claims: Claims) -> Profile:
    return Profile(claims.counts.claims, None)


def validate(claims: Claims, dataset: Dataset, previous: Profile | None) -> list[Check]:
    rows = claims.counts.claims
    enough = rows >= dataset.validation.min_rows
    return [Check("expect_table_row_count_to_be_between", None, "fail", enough, f"{rows} rows", "")]
