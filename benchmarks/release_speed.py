"""How long the release stage takes over many series, on threads as in a run.

python benchmarks/release_speed.py [--series 10000] [--workers 2]
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from evicore.laws import law
from tasks.config.release import ReleaseSettings
from tasks.release.draw import draw_releases
from tasks.series.model import Series

CLAIMS = 1000
BATCH = 250
MOST_SECONDS_FOR_10_000 = 90


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    amounts = np.sort(law("frechet").sample((options.series, CLAIMS), rng=0))[:, ::-1]
    series = [Series("claims", str(number), row) for number, row in enumerate(amounts)]
    batches = [series[start : start + BATCH] for start in range(0, len(series), BATCH)]

    wall, cpu = time.perf_counter(), time.process_time()
    with ThreadPoolExecutor(options.workers) as pool:
        drawn = list(pool.map(partial(draw_releases, settings=ReleaseSettings()), batches))
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu

    released = sum((batch.releases["status"] == "released").sum() for batch in drawn)
    values = sum(len(batch.exceedances) for batch in drawn)
    most = MOST_SECONDS_FOR_10_000 * len(series) / 10_000
    print(f"{released:,} of {len(series):,} series of {CLAIMS:,} claims, {values:,} values")
    print(f"{wall:.1f} s on {options.workers} threads (target: at most {most:g}), {cpu:.1f} s CPU")
    return 0 if wall <= most else 1


if __name__ == "__main__":
    sys.exit(main())
