"""The checks of a data set against the clock and against its last good run."""

from collections.abc import Iterator
from datetime import timedelta

from tasks.config.dataset.validation import Validation
from tasks.validate.results import BETWEEN, Check, CheckSeverity, Profile


def changes(now: Profile, before: Profile, rules: Validation) -> Iterator[Check]:
    if before.rows:
        yield _within(
            "row_count_change",
            now.rows / before.rows,
            (1 / rules.max_row_change, rules.max_row_change),
            rules.on_row_change,
            f"{now.rows:,} claims, against {before.rows:,} in the previous run",
            "Is the export cut short or doubled? If the change is real, raise "
            "`validation.max_row_change` or set `validation.on_row_change: warn`.",
        )
    if now.scale and before.scale:
        ratio = now.scale / before.scale
        yield _within(
            "scale_change",
            ratio,
            (1 / rules.max_scale_change, rules.max_scale_change),
            rules.on_scale_change,
            f"the median amount is {float(f'{ratio:.2g}'):g} times the previous run's",
            "Is the file in cents, thousands or another currency? If the change is real, run "
            "once with `validation.on_scale_change: warn`.",
        )


def claims_lost(now: Profile, before: Profile, rules: Validation, *, may_hold: bool) -> Check:
    """For a data set whose definition is the same as `before`."""
    lost = max(before.rows - now.rows, 0) / max(before.rows, 1)
    return _within(
        "claims_lost",
        lost,
        (0, rules.max_claims_lost),
        "hold" if may_hold else "warn",
        f"{now.rows:,} claims, against {before.rows:,} in the last good run: {lost:.1%} are gone",
        "Is the export cut short?",
    )


def freshness(age: timedelta, max_age_hours: float) -> Check:
    hours = max(age / timedelta(hours=1), 0)
    return _within(
        "source_age_hours",
        hours,
        (0, max_age_hours),
        "fail",
        f"the source last changed {hours:,.1f} hours ago",
        f"`validation.max_age_hours` allows {max_age_hours:g}. Has the export stopped?",
    )


def _within(
    name: str,
    value: float,
    bounds: tuple[float, float],
    severity: CheckSeverity,
    observed: str,
    remedy: str,
) -> Check:
    """These are judged every night, so without the library, whose import takes a second."""
    success = bounds[0] <= value <= bounds[1]
    return Check(BETWEEN, name, severity, success, observed, remedy * (not success))
