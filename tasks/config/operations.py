"""Where, when and on what a run happens. None of it changes a result."""

import re
from datetime import datetime
from typing import Annotated, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator, model_validator

from tasks.config.base import Positive, Section, Several
from tasks.config.explain import nearest
from tasks.config.secrets import Secret

Count = Annotated[int, Field(ge=1)]


class Schedule(Section):
    cron: str = Field(default="0 2 * * *", description="A cron line; the default is 02:00 daily.")
    timezone: str = Field(default="UTC", description="The cron line's zone, such as Europe/Oslo.")

    @field_validator("cron")
    @classmethod
    def _is_cron(cls, cron: str) -> str:
        # Prefect has an older croniter, with no W, and refuses the random H and R.
        is_refused = re.search(r"(?i)(?<![a-z])(h|r|l?w)(?![a-z])", cron)
        if is_refused or not _next_time(cron, datetime.now()):
            raise ValueError(
                f"Prefect cannot schedule '{cron}'. '0 2 * * *' is every night at 02:00, L is the "
                "last day of the month, and 5#4 its fourth Friday"
            )
        return cron

    @field_validator("timezone")
    @classmethod
    def _is_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(
                f"'{name}' is not a time zone. {nearest(name, available_timezones())}"
            ) from None
        return name

    def next_after(self, moment: datetime) -> datetime | None:
        start = moment.astimezone(ZoneInfo(self.timezone))
        due = _next_time(self.cron, start.replace(tzinfo=None))
        return due and due.replace(tzinfo=start.tzinfo)


def _next_time(cron: str, after: datetime) -> datetime | None:
    from croniter import CroniterError, croniter

    try:
        due: datetime = croniter(cron, after).get_next(datetime)
    except CroniterError:
        return None
    return due


class Notify(Section):
    urls: Several[Secret] = Field(default=(), description="The addresses, as Apprise writes them.")
    max_move: Positive = Field(
        default=0.1, description="A larger move of a series' γ between good runs is reported."
    )
    max_price_move: Positive = Field(
        default=0.25, description="A price that moves by a larger share of itself is reported."
    )


class Dask(Section):
    address: str | None = Field(
        default=None,
        description="A running scheduler; without it, each run starts a local cluster.",
    )


class Retention(Section):
    keep_runs: Count | None = Field(default=None, description="Keep this many regular runs.")
    keep_days: Count | None = Field(default=None, description="Keep the runs of this many days.")
    after_run: bool = Field(default=False, description="Prune after each completed regular run.")

    @model_validator(mode="after")
    def _keeps_something(self) -> Self:
        if self.keep_runs is None and self.keep_days is None:
            raise ValueError("give keep_runs, keep_days or both")
        return self
