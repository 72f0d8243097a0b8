"""Coverage and length on the panel against their targets, measured with `evi study`.

    python benchmarks/coverage_targets.py [--samples N] [--out DIR]

Exits with 1 if a target is missed. The tables and plots of each study are left in DIR.
"""

import argparse
import json
import statistics
import subprocess
import sys
from itertools import product
from pathlib import Path

from commands import EVI

import evicore
from evicore.laws import PANEL, law

CONFIG = Path(__file__).parents[1] / "configs" / "study_panel.yaml"
# Exact coverage of 0.95 would leave 0.94–0.96 by chance in one cell of 80 at 3,000 samples.
PARETO_SAMPLES_FACTOR = 4


def study(out, samples, *settings):
    """The rows of the panel's laws. Studies with one seed share their samples."""
    command = [EVI, "study", CONFIG, "--out", out, "--samples", str(samples), "--format", "json"]
    command += [f"--set={setting}" for setting in settings]
    rows = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return [row for row in rows if row["law"] in {one.label for one in PANEL}]


def by_cell(rows, method, measure):
    return {
        (row["law"], row["n"], row["threshold"]): row[measure]
        for row in rows
        if row["method"] == method
    }


def ratios(above, below):
    below = {(label, n): value for (label, n, _), value in below.items()}
    return {cell: value / below[cell[:2]] for cell, value in above.items()}


def check(name, figures, low=0.0, high=float("inf")):
    missed = {cell: value for cell, value in figures.items() if not low <= value <= high}
    target = f"at least {low}" if high == float("inf") else f"{low} to {high}"
    least, most = min(figures.values()), max(figures.values())
    print(f"{name}: {least:.3f} to {most:.3f} in {len(figures)} cells (target {target})")
    for (label, n, threshold), value in missed.items():
        print(f"  MISSED on {label}, n = {n:,}, {threshold}: {value:.3f}")
    sys.stdout.flush()
    return not missed


def collapses(samples):
    shares = {}
    for gamma, n, fit in product((0.5, 1), (100, 300, 1000, 5000), ("linear", "ml")):
        source = law("pareto", gamma=gamma)
        found = evicore.intervals(
            source.sample((samples, n), 0), method="rptb", fit=fit, errors="status"
        )
        shares[source.label, n, fit] = (found.lower < found.hill / 3).mean()
    return shares


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=3000)
    parser.add_argument("--out", type=Path, default=Path("evi-study"))
    given = parser.parse_args()

    panel = study(given.out / "panel", given.samples)
    met = [check(f"{m} coverage", by_cell(panel, m, "coverage"), 0.91) for m in ("rptb", "refit")]
    met.append(check("robust coverage", by_cell(panel, "robust", "coverage"), 0.93))
    longer = ratios(*(by_cell(panel, method, "median_length") for method in ("robust", "rptb")))
    mean = statistics.mean(value for cell, value in longer.items() if cell[1] == 2000)
    met.append(
        check("robust over rptb, median length", {("the panel", 2000, "auto"): mean}, high=1.15)
    )
    shorter = ratios(*(by_cell(panel, method, "median_log_ratio") for method in ("refit", "rptb")))
    for n, most in ((2000, 0.90), (20_000, 0.75)):
        at_n = {cell: value for cell, value in shorter.items() if cell[1] == n}
        met.append(check(f"refit over rptb, median log(upper/lower), n = {n:,}", at_n, high=most))

    fixed = study(given.out / "c0-3", given.samples, "methods=[rptb,ptb,an]", "k=[]", "c0=3")
    longer = ratios(*(by_cell(rows, "rptb", "mean_length") for rows in (panel, fixed)))
    met.append(check("rptb's mean length, automatic k over c0 = 3", longer, high=1.05))

    settings = "laws=pareto", "methods=ptb", "k=[]", "c0=[1,2,3,4,5]"
    pareto = study(given.out / "pareto", PARETO_SAMPLES_FACTOR * given.samples, *settings)
    met.append(check("ptb coverage on Pareto", by_cell(pareto, "ptb", "coverage"), 0.94, 0.96))
    met.append(check("rptb's lower end below Hill/3", collapses(given.samples), high=0.01))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
