import ipaddress
import json
import os

import httpx
import psutil
import pytest
from prefect import flow

from flows.runtime.executor import PrefectExecutor, is_loopback, start_workers
from flows.runtime.progress import Progress
from tasks.config.load import Config
from tasks.errors import InputError, StepError

INTERVALS = "SELECT * EXCLUDE (run_id) FROM latest_intervals ORDER BY series, k, method, level"


def fail_at_first(marks, failures, error):
    marks.append(1)
    if len(marks) <= failures:
        raise error
    return len(marks)


def mapped(work, calls, names=(), **keys):
    @flow
    def fan_out():
        with PrefectExecutor(Config.model_construct(**keys), Progress()) as executor:
            return executor.map(work, calls, "Testing", names)

    return fan_out()


def attempt(*arguments, retries):
    return mapped(fail_at_first, [arguments], retries=retries)


def test_a_passing_failure_is_retried(prefect_api):
    assert attempt([], 1, ConnectionResetError(), retries=2) == [2]


def test_a_lasting_failure_stops_the_run_without_quoting_a_claim(prefect_api):
    marks = []
    with pytest.raises(StepError, match="'fail_at_first' failed with ValueError") as raised:
        attempt(marks, 9, ValueError("7712345.67"), retries=1)
    assert len(marks) == 2
    assert "7712345" not in str(raised.value)


def test_bad_input_is_not_retried(prefect_api):
    marks = []
    with pytest.raises(InputError):
        attempt(marks, 9, InputError("no such column"), retries=2)
    assert len(marks) == 1


def test_a_task_run_has_its_name_as_it_was_written(prefect_api):
    from prefect.runtime import task_run

    def own_name():
        return task_run.name

    names = ["{motor} 100% <b>/&, k = 5", "two\nlines\0", "x" * 5000]
    assert mapped(own_name, [()] * 3, names) == [names[0], "two lines ", "x" * 200]


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]:8786", "localhost", "tcp://127.0.0.1:8786"])
def test_loopback_is_recognised(host):
    assert is_loopback(host)


@pytest.mark.parametrize("host", ["0.0.0.0", "[::]", "", "127.0.0.1.example", "tcp://dask:8786"])
def test_anything_else_is_not_loopback(host):
    assert not is_loopback(host)


def test_dask_gives_the_same_intervals_though_a_worker_is_killed(
    evi, sql, config, start, until, tmp_path
):
    from distributed import Client

    keys = {"intervals": {"engine": "monte_carlo", "draws": 50_000}, "batch_size": 1}
    quiet = {"stdout": open(os.devnull, "w"), "stderr": open(os.devnull, "w")}  # noqa: SIM115, PTH123
    place = ["--host", "127.0.0.1", "--scheduler-file", tmp_path / "dask.json", "--no-dashboard"]
    place += ["--dashboard-address", "127.0.0.1:0"]
    start("dask", "scheduler", "--port", 0, *place, **quiet)
    workers = {
        name: start(
            "dask", "worker", "--no-nanny", "--nthreads", 1, "--name", name, *place, **quiet
        )
        for name in ("first", "second")
    }
    evi("run", config(**keys), "--store", "threads")
    address = json.loads(until(lambda: (tmp_path / "dask.json").read_text()))["address"]

    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        run = start("evi", "run", config(**keys, runner="dask", dask={"address": address}))

        def busy_worker(dask_scheduler):
            return next((w.name for w in dask_scheduler.workers.values() if w.processing), None)

        victim = until(lambda: run.poll() is not None or client.run_on_scheduler(busy_worker))
        assert run.poll() is None, run.communicate()
        workers[victim].kill()
        _, told = run.communicate(timeout=240)
    assert run.returncode == 0, told
    assert sql(INTERVALS) == sql(INTERVALS, "--store", "threads")
    assert sql("SELECT count(*) AS spends FROM privacy_ledger") == [{"spends": 3}]


# Changing a variable's value is safe. Adding or removing one moves what `getenv` is reading.
WATCHING_THE_ENVIRONMENT = """
import os, sys, threading

def watch(event, given):
    if event == "os.unsetenv" or (event == "os.putenv" and given[0] not in os.environb):
        if threading.active_count() > 1:
            print("Warning: a thread ran during", event, given[0], file=sys.stderr)

sys.addaudithook(watch)
from flows.cli import main
main()
"""


def test_a_local_cluster_is_on_loopback_and_ends_and_no_variable_moves_under_a_thread(
    evi, sql, config, start, until
):
    line = ["-P", "-c", WATCHING_THE_ENVIRONMENT, "run", config(runner="dask", workers=2)]
    ours = ("RUST_BACKTRACE", "PYTHONHASHSEED", "__DASK_PARENT_PID", "PREFECT_API_URL")
    run = start("python", *line, through=["env", *(f"--unset={name}" for name in ours)])
    family, addresses = set(), set()

    def watch():
        try:
            parent = psutil.Process(run.pid)
            family.update(parent.children(recursive=True))
            for process in (parent, *family):
                for link in process.net_connections():
                    addresses.update(end.ip for end in (link.laddr, link.raddr) if end)
        except psutil.Error:
            pass
        return run.poll() is not None

    until(watch, 300)
    told = run.stderr.read()
    assert run.returncode == 0, told
    assert "Warning" not in told
    assert len(family) >= 2
    assert addresses
    assert all(ipaddress.ip_address(address).is_loopback for address in addresses)
    until(lambda: not any(p.is_running() and p.status() != "zombie" for p in family), 20)
    assert [row["status"] for row in sql("FROM tail_index")] == ["too_few", "ok", "ok"]


def test_a_local_cluster_refuses_a_client_without_its_certificate(prefect_api):
    from distributed import Client

    with start_workers(Config.model_construct(runner="dask"), 1) as (runner, _):
        scheduler = runner.client.cluster.scheduler
        assert runner.client.run(lambda: 1)
        with pytest.raises(OSError):
            Client(f"tcp://127.0.0.1:{scheduler.port}", timeout=1, set_as_default=False)
        page = f"http://127.0.0.1:{scheduler.http_server.port}/json/identity.json"
        assert httpx.get(page, trust_env=False).status_code == 404
