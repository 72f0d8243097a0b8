"""The flows, serving and the command line: order and fan-out only.

pipeline   the main flow
study      the flow of a coverage study
runtime/   where tasks run, and their progress
server/    the Prefect server, and serving a config on its schedule
cli/       the `evi` command

`prefect_internals` is the one module that goes beyond Prefect's documented API.
"""

import os

import tasks  # noqa: F401  (switches telemetry off before Prefect is imported)

# For a flow called from Python with no server: Prefect's own 20 s is too short for a first start.
os.environ.setdefault("PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS", "120")
# OpenDP and Dask would add these in mid-run, which can crash a thread that is in libc's `getenv`.
os.environ.setdefault("RUST_BACKTRACE", "0")
os.environ.setdefault("PYTHONHASHSEED", "random")
os.environ.setdefault("__DASK_PARENT_PID", "")

FLOW_NAME = "evicore-tail-risk"
