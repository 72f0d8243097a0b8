"""What the end-to-end benchmarks share: a generated book, and a measured `evi` command."""

import itertools
import json
import resource
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
import psutil

EVI = str(Path(sys.executable).with_name("evi"))


@dataclass
class Measured:
    seconds: float
    cpu_seconds: float
    gigabytes: float  # the peak of the resident memory, summed over all its processes


def measure(*command, cwd, env=None) -> Measured:
    started, used, peak = time.perf_counter(), cpu_of_children(), 0
    process = psutil.Popen(list(map(str, command)), cwd=cwd, env=env, stdout=subprocess.DEVNULL)
    for look in itertools.count():
        with suppress(psutil.Error):
            if look % 20 == 0:  # listing them is dear enough to slow what is measured
                family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        with suppress(psutil.TimeoutExpired):
            if code := process.wait(0.1):
                sys.exit(f"{command} ended with {code}")
            return Measured(time.perf_counter() - started, cpu_of_children() - used, peak / 1e9)


def cpu_of_children():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def sql(query, cwd, evi=EVI):
    line = [evi, "sql", query, "--format", "json"]
    return json.loads(subprocess.run(line, cwd=cwd, check=True, stdout=subprocess.PIPE).stdout)


def write_book(path: Path, series: int, claims: int, seed: int = 0) -> None:
    """Fréchet claims, each series with its own γ and its rows among the others'."""
    rng = np.random.default_rng(seed)
    gamma = rng.uniform(0.25, 0.9, series)
    names = pl.Series([f"S{number:06d}" for number in range(series)])
    rounds = max(1, 2_000_000 // series)
    with path.open("wb") as file:
        for done in range(0, claims, rounds):
            which = rng.permutation(np.tile(np.arange(series), min(rounds, claims - done)))
            loss = 1000 * rng.exponential(size=len(which)) ** -gamma[which]
            frame = pl.DataFrame({"series": names.gather(which), "loss": loss})
            frame.write_csv(file, include_header=not done, float_precision=2)
