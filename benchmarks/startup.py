"""How long the commands take on little data, beside a trivial flow on Prefect's ephemeral server.

python benchmarks/startup.py danish.csv
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from commands import EVI

import tasks  # noqa: F401  (switches telemetry off for the trivial flow too)

TRIVIAL = "from prefect import flow, task\nflow(lambda: task(lambda: 1)(), name='trivial')()"


def main(danish):
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {
            "PREFECT_HOME": f"{folder}/prefect",
            "XDG_CACHE_HOME": f"{folder}/cache",
            "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "120",
        }

        def seconds(*command):
            started = time.perf_counter()
            subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True)
            return time.perf_counter() - started

        trivial, demo = [], []
        for _ in range(4):
            shutil.rmtree(f"{folder}/evi-store", ignore_errors=True)
            trivial.append(seconds(sys.executable, "-c", TRIVIAL))
            demo.append(seconds(EVI, "demo"))
        for when, pick in (
            ("first", lambda t: t[0]),
            ("later", lambda t: statistics.median(t[1:])),
        ):
            print(
                f"{when}: evi demo {pick(demo):.1f} s, trivial flow {pick(trivial):.1f} s: "
                f"{pick(demo) / pick(trivial):.2f} times; target 1.5"
            )
        for command in (["ci", danish, "--amount", "loss"], ["sql", "FROM tail_index"]):
            times = [seconds(EVI, *command) for _ in range(7)]
            print(
                f"evi {command[0]}: median {statistics.median(times):.2f} s, "
                f"slowest {max(times):.2f} s; target 1.5 s"
            )


if __name__ == "__main__":
    main(str(Path(sys.argv[1]).absolute()))
