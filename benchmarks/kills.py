"""Kill `evi run` at random moments while a reader polls: is anything lost, or half a run seen?

python benchmarks/kills.py [--kills 20]

The moments are uniform from when a run first writes to the store until it would have ended.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from commands import EVI, sql, write_book

from flows.server.launch import prefect_server
from tasks.store.layout import Store
from tasks.store.snapshot import query

SERIES = 300
WHOLE_RUNS = """
    SELECT run_id, status,
        (SELECT count(*) FROM tail_index_history t WHERE t.run_id = r.run_id),
        (SELECT count(DISTINCT series) FROM risk_measures m WHERE m.run_id = r.run_id),
        (SELECT count(*) FROM privacy_ledger l JOIN releases USING (release_id)
            WHERE l.run_id = r.run_id),
        (SELECT sum(hash(i)) FROM intervals i WHERE i.run_id = r.run_id)
    FROM runs r
"""


class Reader:
    def __init__(self, store):
        self.store, self.seen, self.looks = store, {}, 0

    def look(self):
        runs = query(self.store, WHOLE_RUNS).values
        for run_id, status, *counts, _ in runs:
            if counts != [SERIES if status == "completed" else 0] * 3:
                sys.exit(f"Half a run: run {run_id} is {status} with {counts}")
        completed = {run_id: digest for run_id, status, *_, digest in runs if status == "completed"}
        if not self.seen.items() <= completed.items():
            sys.exit("A completed run was lost or changed")
        self.seen, self.looks = completed, self.looks + 1


def start_run(folder, store, number):
    """New claims each time, so that every run computes, spends and releases."""
    name = f"book{number}"
    write_book(folder / f"{name}.csv", SERIES, 500, seed=number)
    line = [EVI, "run", f"{name}.csv", "--amount", "loss", "--series", "series"]
    began = time.time()
    process = subprocess.Popen(
        [*line, "--set", f"release.new_claims={name}"],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        try:
            if os.stat(store.unpublished).st_mtime >= began:  # noqa: PTH116
                break
        except FileNotFoundError:
            pass
        time.sleep(0.005)
    return process


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20)
    kills, moments = parser.parse_args().kills, random.Random(0)
    with tempfile.TemporaryDirectory() as name, prefect_server() as server:
        folder = Path(name)
        store = Store(folder / "evi-store")
        server.wait_until_ready()
        process, began = start_run(folder, store, 0), time.monotonic()
        process.wait()
        length, reader, number, killed = time.monotonic() - began, Reader(store), 0, 0
        while killed < kills:
            process = start_run(folder, store, number := number + 1)
            moment = time.monotonic() + moments.uniform(0, length)
            while time.monotonic() < moment:
                reader.look()
                time.sleep(max(0, min(0.3, moment - time.monotonic())))
            if process.poll():
                sys.exit("A run failed after a kill")
            killed += process.returncode is None
            process.kill()
            process.wait()
            reader.look()
        if start_run(folder, store, number + 1).wait():
            sys.exit("The run after the kills failed")
        reader.look()
        statuses = Counter(row["status"] for row in sql("FROM runs", folder))
    print(f"{kills} kills, {reader.looks} reads: nothing lost, no half run. Runs: {dict(statuses)}")


if __name__ == "__main__":
    main()
