"""CPU time of each analysis step with default settings, without Prefect or the store.

Run: python benchmarks/analysis_speed.py [SERIES]
"""

import sys
import time
from contextlib import contextmanager

import numpy as np

from evicore.laws import law
from tasks.analysis.candidates import pick_candidates
from tasks.analysis.intervals import cells, combine, perturb
from tasks.analysis.other_models import fit_other_models
from tasks.analysis.risk import risk_measures
from tasks.config.analysis import Analysis
from tasks.series.model import Series

CLAIMS, BATCH = 1000, 10_000


@contextmanager
def timed(name):
    start = time.process_time()
    yield
    print(f"{name:18}{time.process_time() - start:6.2f} s")


def main(count):
    amounts = -np.sort(-law("frechet").sample((count, CLAIMS), 0))
    series = [Series("benchmark", str(i), row) for i, row in enumerate(amounts)]
    analysis = Analysis()
    with timed("all"):
        with timed("pick_candidates"):
            plans = pick_candidates(series, analysis)
        with timed("perturb"):
            work = cells(series, plans)
            rows = [perturb(work[i : i + BATCH], analysis) for i in range(0, len(work), BATCH)]
        with timed("combine"):
            results = combine(series, plans, rows, analysis)
        with timed("fit_other_models"):
            fit_other_models(list(enumerate(series)), analysis)
        with timed("risk_measures"):
            risk_measures(series, results.intervals.filter("headline"), analysis)
    print(f"{len(results.intervals):,} intervals; target: 20 s for 10,000 series")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
