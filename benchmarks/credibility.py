"""Measure credibility: backtests on real books, balancing back, and γ in simulated groups.

    python benchmarks/credibility.py DATA_FOLDER [--samples N] [--parts books members laws unlike]

DATA_FOLDER holds the public data of CONTRIBUTING.md. `--samples` is the number behind each cell.
"""

import math

import numpy as np
import polars as pl
from curve import HEADINGS, backtest, losses, main, show

import evicore
from evicore.laws import law

LAWS = (
    law("frechet"),
    law("burr", rho=-0.5),
    law("gpd", gamma=0.2),
    law("student_t", df=8),
    law("shifted_pareto", shift=5),
    law("exponential"),
)


def parts_of(rows, column):
    each = rows.filter(pl.col("loss") > 0).sort(column).partition_by(column)
    return [part["loss"].cast(pl.Float64).to_numpy() for part in each]


def both_ways(name, segments, n, samples, rng):
    """Each round of samples, one from each segment, is a group."""
    rounds = [[rng.choice(y, n) for y in segments] for _ in range(-(-samples // len(segments)))]
    rounds = [r for r in rounds if (evicore.intervals(r, errors="status").status == "ok").all()]
    priors = [prior for group in rounds for prior in evicore.group_priors(group)]
    drawn = segments * len(rounds), [y for group in rounds for y in group]
    found = backtest(*drawn), backtest(*drawn, prior=priors)
    show(name, "alone", *found[0])
    show(name, "with credibility", *found[1])
    return found


def books(folder, samples, rng):
    print("| Book | |", HEADINGS)
    segments, rows = pl.read_csv(folder / "segments.csv", schema_overrides={"segment": str}), []
    for (name,), book in segments.group_by("book", maintain_order=True):
        large = [y for y in parts_of(book, "segment") if len(y) >= 450]
        rows.append(both_ways(name, large, 150, samples, rng))
    for way, means in zip(("alone", "with credibility"), np.mean(rows, axis=0), strict=True):
        show("segments.csv, n = 150", way, *means)
    book = losses(folder, "workers_comp_members")
    both_ways("Workers' compensation, n = 200", [book] * 15, 200, samples, rng)


def members(folder, _samples, _rng):
    print("| Layer | Members alone | With credibility | The whole book | Burning cost |")
    each = parts_of(pl.read_csv(folder / "workers_comp_members.csv"), "member")
    alone = evicore.fits(each, years=9, errors="status")
    grouped = evicore.fits(each, years=9, prior=evicore.group_priors(each), errors="status")
    whole = evicore.fit(np.concatenate(each), years=9)
    for layer in ((250_000, 750_000), (1_000_000, 4_000_000)):
        sums = [np.nansum(fits.layer_loss(*layer).estimate) for fits in (alone, grouped)]
        price = whole.layer_loss(*layer)
        show(f"{layer[1]:,} xs {layer[0]:,}", *map(round, (*sums, price.estimate, price.observed)))


def groups(sources, n, samples, rng):
    """Rows: whether γ is covered with credibility and alone, the two lengths, and the flag."""
    rows, truth = [], np.array([source.gamma for source in sources])
    for _ in range(math.ceil(samples / len(sources))):
        drawn = [source.sample(n, rng) for source in sources]
        priors = evicore.group_priors(drawn), None
        found = [evicore.intervals(drawn, method="robust", prior=prior) for prior in priors]
        covered = [(one.lower <= truth) & (truth <= one.upper) for one in found]
        flagged = ["unlike_its_group" in flags for flags in found[0].flags]
        rows.append([*covered, *(one.upper - one.lower for one in found), flagged])
    return np.array(rows)


def laws(_folder, samples, rng):
    print("| Law | Series | n | γ covered | Length over alone | Flagged |")
    for size, n in ((5, 200), (30, 200), (30, 1000)):
        kinds = {one.label: [one] * size for one in LAWS}
        kinds["γ from 0.2 to 1.1"] = [law("frechet", gamma=g) for g in np.linspace(0.2, 1.1, size)]
        for name, sources in kinds.items():
            covered, _, length, alone, flagged = groups(sources, n, samples, rng).mean(axis=(0, 2))
            show(name, size, n, covered, length / alone, flagged)


def unlike(_folder, samples, rng):
    print("| 3 with γ = 0.9 among 27 with 0.4 | n | γ covered | Quantile 1 − 1/n | Flagged |")
    for family in ("frechet", "pareto", "gpd"):
        odd, usual = law(family, gamma=0.9), law(family, gamma=0.4)
        for n in (200, 1000):
            rows, truth = [], odd.quantile(1 - 1 / n)
            for _ in range(math.ceil(samples / 3)):
                drawn = [*odd.sample((3, n), rng), *usual.sample((27, n), rng)]
                for y, prior in zip(drawn[:3], evicore.group_priors(drawn), strict=False):
                    level = evicore.quantile(y, 1 - 1 / n, method="robust", prior=prior)
                    covered = level.tail.lower <= 0.9 <= level.tail.upper
                    flagged = "unlike_its_group" in level.flags
                    rows.append((covered, level.lower <= truth <= level.upper, flagged))
            show(family, n, *np.mean(rows, axis=0))


if __name__ == "__main__":
    main({part.__name__: part for part in (books, members, laws, unlike)}, __doc__)
