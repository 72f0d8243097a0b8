"""Where, when and on what a run happens. None of it changes a result."""

import re
from datetime import UTC, datetime
from typing import Annotated, Self
from zoneinfo import ZoneInfo, available_timezones

from cronsim import CronSim, CronSimError
from pydantic import Field, field_validator, model_validator

from tasks.config.base import Positive, Section, Several
from tasks.config.explain import nearest
from tasks.config.secrets import Secret

Count = Annotated[int, Field(ge=1)]

_CRON_WORDS = ("@hourly", "@daily", "@weekly", "@monthly", "@yearly")


class Schedule(Section):
    cron: str = Field(default="0 2 * * *", description="A cron line; the default is 02:00 daily.")
    timezone: str = Field(default="UTC", description="The cron line's zone, such as Europe/Oslo.")

    @field_validator("cron")
    @classmethod
    def _is_cron(cls, cron: str) -> str:
        if cron in _CRON_WORDS:
            return cron
        fields = cron.split()
        weekdays = "".join(fields[4:5]).split(",")
        if re.search(r"\dL|LW|\bL/", cron.upper()) or len({"#" in day for day in weekdays}) > 1:
            raise ValueError(
                f"Prefect cannot schedule '{cron}': it does not know LW, a day such as 5L, or a "
                "list such as 1,5#2. L is the last day of the month, and 5#4 its fourth Friday"
            )
        try:
            # A sixth field is the seconds: last for Prefect, first for this checker.
            CronSim(" ".join([*fields[5:], *fields[:5]]), datetime.now(UTC))
        except CronSimError as error:
            raise ValueError(
                f"'{cron}' is not a cron line ({error}). '0 2 * * *' is every night at 02:00"
            ) from None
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


class Notify(Section):
    urls: Several[Secret] = Field(default=(), description="The addresses, as Apprise writes them.")
    max_move: Positive = Field(
        default=0.1, description="A larger move of a series' γ between good runs is reported."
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
