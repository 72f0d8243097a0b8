"""A small process that outlives a run: it reports a kill, and ends a run that will not stop.

The run writes what it knows to the watchdog's input, as lines of JSON. If that input ends before
the watchdog is dismissed, the run was killed. Until then it imports next to nothing.
"""

import json
import os
import signal
import sys
from contextlib import suppress
from typing import Any

from tasks.stopping import TimeLimitReached, exit_within, time_is_up

_SECONDS_TO_STOP = 20  # that a run gets, past its time limit, to stop by itself
_SECONDS_TO_REPORT = 45


def main(run_pid: int) -> None:
    # A service manager sends this to every process. Ours ends with the run in any case.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGALRM, time_is_up)
    facts: dict[str, Any] = {}
    timed_out = False
    try:
        with suppress(ValueError):  # a kill may cut the last line
            for line in sys.stdin:
                facts |= (update := json.loads(line))
                if "dismissed" in update:
                    return
                if "seconds" in update:
                    limit = update["seconds"] + _SECONDS_TO_STOP if update["seconds"] else 0
                    signal.setitimer(signal.ITIMER_REAL, limit)
        signal.setitimer(signal.ITIMER_REAL, 0)
    except TimeLimitReached:
        timed_out = True
        with suppress(ProcessLookupError):
            os.kill(run_pid, signal.SIGKILL)
    if "job" in facts:
        _report(facts, timed_out)


def _report(facts: dict[str, Any], timed_out: bool) -> None:
    exit_within(_SECONDS_TO_REPORT, 1)
    from tasks.run.ending.status import outcome_of_kill
    from tasks.store.layout import choose_store

    # First, as the next run may start at any moment.
    outcome = outcome_of_kill(choose_store(facts["job"]["store"]), facts.get("run_id"), timed_out)

    from tasks.notify import Job, notify

    job = Job(**facts["job"])
    undelivered = notify(outcome, job)
    with suppress(OSError):  # whoever read the run's log may be gone too
        print(*outcome.sentences, *undelivered, file=sys.stderr, flush=True)
    if facts.get("flow_run_id") and os.environ.get("PREFECT_API_URL"):
        from flows.runtime.progress import report_killed_run

        with suppress(Exception):  # the server may have gone with the run
            report_killed_run(outcome, job, facts["flow_run_id"])


if __name__ == "__main__":
    main(int(sys.argv[1]))
    os._exit(0)  # Prefect would wait for a server that is gone
