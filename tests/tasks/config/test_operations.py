import asyncio
from datetime import UTC, datetime
from itertools import product

import pytest
from pydantic import ValidationError

from tasks.config.operations import Schedule

DAYS = ["*", "L", "LW", "15W", "1,L", "L-2", "31", "?", "*/10"]
WEEKDAYS = ["*", "5L", "L5", "fril", "5#2", "5#6", "1,5#2", "1#1,5#2", "7", "mon-fri", "6-1", "?"]
LINES = [f"0 2 {day} * {weekday}" for day, weekday in product(DAYS, WEEKDAYS)]
LINES += ["@daily", "@yearly", "0 2 * * * 30", "0 2 30 2 *", "H 2 * * *", "5/15 2 * jul *"]


def test_prefect_can_schedule_every_line_that_we_accept():
    from prefect.client.schemas.schedules import CronSchedule as Checked
    from prefect.server.schemas.schedules import CronSchedule

    start, accepted = datetime(2026, 1, 10, tzinfo=UTC), 0
    for line in LINES:
        try:
            ours = Schedule(cron=line)
        except ValidationError:
            continue
        accepted += 1
        Checked(cron=line)
        [first] = asyncio.run(CronSchedule(cron=line, timezone="UTC").get_dates(1, start))
        assert (line, first) == (line, ours.next_after(start))
    assert accepted >= 20


@pytest.mark.parametrize("line", ["0 2 * * 5L", "0 2 LW * *"])
def test_what_prefect_lacks_is_refused_with_a_remedy(line):
    with pytest.raises(ValidationError, match="last day of the month"):
        Schedule(cron=line)
