import os
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest

from flows.runtime.processes import Processes
from tasks.analysis.stage import analyse
from tasks.config.analysis import Analysis
from tasks.executor import Executor
from tasks.series.model import Series


def test_work_is_shared_once_processes_are_started_and_they_end():
    with Processes(1) as processes:
        assert processes.sharing(os.getpid)() == os.getpid()
        processes.start(25)
        other = processes.sharing(os.getpid)()
        assert other != os.getpid()
        assert processes.sharing(os.getpid)() == other
    assert not psutil.pid_exists(other)


def test_a_process_gives_the_same_rows(pareto):
    series = [
        Series("book", str(no), -np.sort(-pareto(500, no)), digest=str(no)) for no in range(3)
    ]
    with Processes(1) as processes:
        processes.start(1)
        there = processes.sharing(analyse)(series, Analysis(), Executor()).tables
    here = analyse(series, Analysis(), Executor()).tables
    assert len(here) > 3
    assert all(there[name].equals(rows) for name, rows in here.items())


def test_an_error_is_raised_as_itself_and_costs_no_process():
    with Processes(1) as processes:
        processes.start(1)
        with pytest.raises(ValueError, match="invalid literal"):
            processes.sharing(int)("tbc")
        assert processes.sharing(os.getpid)() != os.getpid()


def test_a_lost_process_is_told_of_and_its_batch_is_done_here(caplog):
    with Processes(1) as processes:
        processes.start(1)
        where = processes.sharing(os.getpid)
        os.kill(where(), signal.SIGKILL)
        assert where() == os.getpid()
    assert "worker process was lost" in caplog.text


def test_no_process_outlives_a_killed_run(until):
    script = (
        "import os; from flows.runtime.processes import Processes\n"
        "processes = Processes(1); processes.start(1)\n"
        "print(processes.sharing(os.getpid)(), flush=True); os.kill(os.getpid(), 9)"
    )
    child = int(
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).stdout
    )

    def is_gone():
        try:
            return psutil.Process(child).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(is_gone, 10)
