"""The checks of a data set against the clock and against its last good run.

They are judged every night, so without the library, whose import takes a second.
"""

from collections.abc import Iterator
from datetime import timedelta

from tasks.config.dataset.validation import Validation
from tasks.validate.results import BETWEEN, Check, CheckSeverity, Profile

_ROWS_REMEDY = (
    "Is the export cut short or doubled? If the change is real, raise "
    "`validation.max_row_change` or set `validation.on_row_change: warn`."
)
_SCALE_REMEDY = (
    "Is the file in cents, thousands or another currency? If the change is real, run "
    "once with `validation.on_scale_change: warn`."
)


def changes(now: Profile, before: Profile, rules: Validation) -> Iterator[Check]:
    if before.rows:
        is_met = 1 / rules.max_row_change <= now.rows / before.rows <= rules.max_row_change
        seen = f"{now.rows:,} claims, against {before.rows:,} in the previous run"
        yield _check("row_count_change", rules.on_row_change, is_met, seen, _ROWS_REMEDY)
    if now.scale and before.scale:
        ratio = now.scale / before.scale
        is_met = 1 / rules.max_scale_change <= ratio <= rules.max_scale_change
        seen = f"the median amount is {float(f'{ratio:.2g}'):g} times the previous run's"
        yield _check("scale_change", rules.on_scale_change, is_met, seen, _SCALE_REMEDY)


def claims_lost(now: Profile, before: Profile, rules: Validation, *, may_hold: bool) -> Check:
    """For a data set whose definition is the same as `before`."""
    lost = max(before.rows - now.rows, 0) / max(before.rows, 1)
    seen = f"{now.rows:,} claims, against {before.rows:,} in the last good run: {lost:.1%} are gone"
    is_met, remedy = lost <= rules.max_claims_lost, "Is the export cut short?"
    return _check("claims_lost", "hold" if may_hold else "warn", is_met, seen, remedy)


def freshness(age: timedelta, max_age_hours: float) -> Check:
    hours = max(age / timedelta(hours=1), 0)
    seen = f"the source last changed {hours:,.1f} hours ago"
    remedy = f"`validation.max_age_hours` allows {max_age_hours:g}. Has the export stopped?"
    return _check("source_age_hours", "fail", hours <= max_age_hours, seen, remedy)


def _check(name: str, severity: CheckSeverity, is_met: bool, seen: str, remedy: str) -> Check:
    return Check(BETWEEN, name, severity, is_met, seen, "" if is_met else remedy)
