from contextlib import suppress
from itertools import product

import pytest
from pydantic import ValidationError

from tasks.config.operations import Schedule

DAYS = ["*", "L", "LW", "15W", "1,L", "L-2", "L/2", "31", "?", "*/10"]
WEEKDAYS = ["*", "5L", "L5", "fril", "5#2", "5#6", "1,5#2", "1#1,5#2", "7", "mon-fri", "6-1", "?"]
LINES = [f"0 2 {day} * {weekday}" for day, weekday in product(DAYS, WEEKDAYS)]
LINES += ["@daily", "@yearly", "0 2 * * * 30", "0 2 30 2 *", "H 2 * * *", "5/15 2 * jul *"]


def test_prefect_takes_every_line_that_we_accept():
    from prefect.client.schemas.schedules import CronSchedule

    accepted = []
    for line in LINES:
        with suppress(ValidationError):
            accepted.append(Schedule(cron=line).cron)
    assert {"0 2 * * mon-fri", "@daily", "0 2 * * * 30", "0 2 L * *"} <= set(accepted)
    assert [CronSchedule(cron=line).cron for line in accepted] == accepted


@pytest.mark.parametrize("line", ["0 2 * * 5L", "0 2 LW * *", "0 2 30 2 *", "H 2 * * *", "nightly"])
def test_what_prefect_lacks_is_refused_with_a_remedy(line):
    with pytest.raises(ValidationError, match="last day of the month"):
        Schedule(cron=line)
