"""The default suite."""

from collections.abc import Sequence

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.validation import Validation
from tasks.ingest import Claims
from tasks.validate.custom import custom_checks
from tasks.validate.engine import Verdict, evaluate
from tasks.validate.previous import changes
from tasks.validate.results import BETWEEN, ROW_COUNT, Check, CheckSeverity, Profile, profile


def validate(
    claims: Claims, dataset: Dataset, previous: Profile | None, suite: Sequence[Check] | None = None
) -> list[Check]:
    """Every check's result. It is for the caller to stop at a failed blocking one.

    Give `suite` if the result of `default_suite` is known.
    """
    rules = dataset.validation
    checks = list(suite or default_suite(claims, rules))
    if previous:
        checks += changes(profile(claims), previous, rules)
    for wanted in rules.expectations:
        checks += custom_checks(claims, dataset, wanted)
    return checks


def default_suite(claims: Claims, rules: Validation) -> list[Check]:
    """The checks that depend only on the claims, the rules and the calendar year."""
    checks = [_enough_rows(claims, rules), _amounts_present(claims, rules), _amounts_finite(claims)]
    if "claim_id" in claims.frame.columns and claims.ids_identify:
        checks.append(_ids_unique(claims, rules))
    if "date" in claims.frame.columns:
        checks.append(_dates_in_range(claims, rules))
    return checks


def _enough_rows(claims: Claims, rules: Validation) -> Check:
    counts = claims.counts
    rows = claims.frame.select(present=pl.col("amount").is_not_null())
    verdict = evaluate(ROW_COUNT, {"min_value": rules.min_rows}, rows)
    observed = (
        f"{counts.claims:,} claims from {counts.read:,} rows ({counts.missing:,} missing, "
        f"{counts.filtered:,} filtered, {counts.rejected:,} rejected)"
    )
    remedy = (
        f"`validation.min_rows` asks for {rules.min_rows:,}. Check the export, `amount`, "
        "`filters` and the date window."
    )
    return _check(ROW_COUNT, None, "fail", verdict, observed, remedy)


def _amounts_present(claims: Claims, rules: Validation) -> Check:
    name = "expect_column_values_to_not_be_null"
    # The reader has taken the rows without an amount out of the frame; they count here.
    amounts = claims.frame.select(pl.col("amount").extend_constant(None, claims.counts.missing))
    verdict = evaluate(name, {"column": "amount", "mostly": 1 - rules.max_missing}, amounts)
    remedy = "Check that `amount` names the right column, or raise `validation.max_missing`."
    return _check(name, "amount", "warn", verdict, _share(verdict, "have no amount"), remedy)


def _amounts_finite(claims: Claims) -> Check:
    largest = 1e300
    # The library skips NaN as it does a null.
    amounts = claims.frame.select(pl.col("amount").fill_nan(float("inf")))
    bounds = {"column": "amount", "min_value": -largest, "max_value": largest}
    verdict = evaluate(BETWEEN, bounds, amounts)
    remedy = "Check `rates` and `inflation`, and list any placeholder under `missing`."
    return _check(BETWEEN, "amount", "fail", verdict, _share(verdict, "are not finite"), remedy)


def _ids_unique(claims: Claims, rules: Validation) -> Check:
    name = "expect_compound_columns_to_be_unique"
    keys = claims.frame.select("series", "claim_id").drop_nulls()
    # Only rows that share a hash can repeat, and pandas would need gigabytes for the others.
    hashes = keys.hash_rows()
    ordered = hashes.sort()
    shared = ordered.filter(ordered == ordered.shift())
    suspects = keys.filter(hashes.is_in(shared.implode())).cast(pl.String)
    verdict = evaluate(name, {"column_list": keys.columns}, suspects)
    observed = f"{verdict.unexpected or 0:,} of {len(keys):,} rows share an id within a series"
    remedy = (
        "If they are transactions, set `combine: sum` or `combine: latest`; if they are separate "
        "claims, set `validation.duplicate_ids: warn`."
    )
    return _check(name, "claim_id", rules.duplicate_ids, verdict, observed, remedy)


def _dates_in_range(claims: Claims, rules: Validation) -> Check:
    first, last = rules.earliest_date, rules.last_date
    # As floats, which the library compares as a vector and not one by one.
    days = claims.frame.select(pl.col("date").cast(pl.Float64))
    low, high = pl.Series([first, last]).cast(pl.Float64)
    verdict = evaluate(BETWEEN, {"column": "date", "min_value": low, "max_value": high}, days)
    remedy = (
        "Correct the dates, leave them out with `date_from` and `date_to`, or widen "
        "`validation.earliest_date` and `validation.latest_date`."
    )
    observed = _share(verdict, f"are dated outside {first} to {last}")
    return _check(BETWEEN, "date", "fail", verdict, observed, remedy)


def _share(verdict: Verdict, fault: str) -> str:
    return f"{verdict.unexpected or 0:,} of {verdict.tested:,} rows {fault}"


def _check(
    name: str, column: str | None, severity: CheckSeverity, found: Verdict, seen: str, remedy: str
) -> Check:
    observed = f"could not be evaluated: {found.error}" if found.error else seen
    return Check(name, column, severity, found.success, observed, remedy * (not found.success))
