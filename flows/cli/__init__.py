"""The `evi` command. Each command imports what it needs when it runs, so the quick ones stay so.

A module has the command of its name, apart from these:

start      demo, init and schema
unstored   ci, backtest, simulate and study
history    report, sql, runs, status and diff
audit      prune, pin, unpin and reproduce
share      the commands for private releases
schedule   serve and trigger

`options`, `session` and `printing` are what commands share.
"""

import atexit
import gc
import logging
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

import click

from flows.cli import audit, history, run, schedule, share, start, unstored
from flows.cli.printing.output import say
from tasks.errors import EviError, is_disk_full
from tasks.stopping import exit_within

_INTERRUPTED = 130
_SECONDS_TO_EXIT = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in the order of an analyst's work

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except EviError as error:
            say(f"Error: {error}", *filter(None, [error.detail]))
            ctx.exit(error.exit_code)
        except OSError as error:
            if not is_disk_full(error):
                raise
            say(f"Error: Cannot write {error.filename or 'the output'}: the disk is full.")
            ctx.exit(1)
        except KeyboardInterrupt:
            say("Interrupted.")
            ctx.exit(_INTERRUPTED)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    commands=[
        start.demo,
        unstored.ci,
        start.init,
        start.schema,
        run.run,
        unstored.backtest,
        unstored.simulate,
        history.report,
        history.sql,
        history.runs,
        history.status,
        history.diff,
        audit.prune,
        audit.pin,
        audit.unpin,
        audit.reproduce,
        share.budget,
        share.export,
        share.withdraw,
        share.pool,
        schedule.serve,
        schedule.trigger,
        unstored.study,
    ],
)
@click.version_option(package_name="evicore")
def evi() -> None:
    """Intervals for the extreme value index, and private synthetic tails, over many series.

    Rows go to stdout and messages to stderr. Exit status: 0 done, 1 failed, 2 bad usage or config.
    """


def _keep_interrupts(lost: "sys.UnraisableHookArgs") -> None:
    """Python prints and forgets a Ctrl-C that lands in a finaliser. Deliver it again."""
    if issubclass(lost.exc_type, KeyboardInterrupt):
        threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    else:
        sys.__unraisablehook__(lost)


def main() -> None:
    # Collecting garbage during the imports and at exit takes much time and frees nothing.
    gc.set_threshold(250_000)
    atexit.register(gc.freeze)
    # Pydantic would search every installed package for plugins, which would see the config.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Most of our matrices are small, and a second thread would spin on a core that a worker needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.unraisablehook = _keep_interrupts
    log = logging.getLogger("evicore")
    log.addHandler(_Messages())
    log.propagate = False
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console may have no γ; a file must lose no letter
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    logging.raiseExceptions = False  # or Prefect prints each log line that its server missed
    try:
        evi(prog_name="evi")
    except SystemExit as ending:
        with suppress(OSError):  # a closed pipe, as after `| head`
            sys.stdout.flush()
        exit_within(_SECONDS_TO_EXIT, ending.code if isinstance(ending.code, int) else 1)
        raise
