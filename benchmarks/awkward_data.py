"""Coverage of rptb and robust at 95%, and how often flags are raised, on awkward data.

Run: python benchmarks/awkward_data.py [SAMPLES]
"""

import sys

import numpy as np

import evicore
from evicore.laws import law

N = 2000
FLAGS = ("heavy_tail_unconfirmed", "cap_suspected", "ties", "unstable")
PARETO, FRECHET = law("pareto"), law("frechet")


def significant(y, digits):
    step = 10.0 ** (np.floor(np.log10(y)) - digits + 1)
    return np.round(y / step) * step


def heaped(y, rng):
    """Three claims in ten are settled at a figure with one significant digit."""
    return np.where(rng.random(y.shape) < 0.3, significant(y, 1), y)


def one_limit(y, source, share):
    """A limit that caps this share of the default tail, on average."""
    limit = source.isf(np.array(share * 37 / N))
    return np.minimum(y, limit), y >= limit


def own_limits(y, rng):
    """A limit for each claim, from a law that caps a fifth of any tail with γ = 0.5."""
    limits = law("pareto", gamma=2).sample(y.shape, rng)
    return np.minimum(y, limits), y >= limits


def scenarios(count, rng):
    """The name, true γ, amounts and censoring marks of each row."""
    for source in (
        PARETO,
        FRECHET,
        law("pareto", gamma=0.1),
        law("frechet", gamma=1.5),
        law("gpd", gamma=0.25),
        law("gpd", gamma=1),
        law("inverse_gamma"),
        law("student_t", df=2),
        law("student_t", df=4),
        law("lognormal"),
        law("exponential"),
        law("uniform"),
    ):
        yield source.label, source.gamma, source.sample((count, N), rng), None
    y = FRECHET.sample((count, N), rng)
    yield "Fréchet, first 30 claims", 0.5, y[:, :30], None
    yield "Fréchet, first 100 claims", 0.5, y[:, :100], None
    yield "Fréchet, nine claims in ten nil", 0.5, y * (rng.random(y.shape) < 0.1), None
    for step in (0.5, 1, 2):
        yield f"Fréchet, rounded to {step:g}", 0.5, np.round(y / step) * step, None
    yield "Fréchet, two significant digits", 0.5, significant(y, 2), None
    yield "Fréchet, 30% heaped on one digit", 0.5, heaped(y, rng), None
    yield "Fréchet, a fifth capped, undeclared", 0.5, one_limit(y, FRECHET, 0.2)[0], None
    yield "Fréchet, half capped", 0.5, *one_limit(y, FRECHET, 0.5)
    yield "Fréchet, a fifth at own limits", 0.5, *own_limits(y, rng)
    for source in (PARETO, FRECHET, law("student_t"), law("burr")):
        capped = one_limit(source.sample((count, N), rng), source, 0.2)
        yield f"{source.label}, a fifth capped", source.gamma, *capped


def main(count):
    print(
        f"| n = {N}, {count} samples | rptb answers | covers | robust answers | covers |",
        " | ".join(FLAGS),
        "|",
    )
    for name, gamma, amounts, censored in scenarios(count, np.random.default_rng(0)):
        found, robust = (
            evicore.intervals(amounts, censored=censored, errors="status", method=method)
            for method in ("rptb", "robust")
        )
        shares = []
        for r in (found, robust):
            ok = r.status == "ok"
            shares += [ok, ((r.lower <= gamma) & (gamma <= r.upper))[ok]]
        shares += [[flag in flags for flags in found.flags[found.status == "ok"]] for flag in FLAGS]
        cells = " | ".join(f"{np.mean(share):.3f}" if len(share) else "" for share in shares)
        print(f"| {name} | {cells} |", flush=True)
    print(
        "Targets: coverage at least 0.92 with a fifth capped; heavy_tail_unconfirmed at least 0.85 "
        "on exponential and uniform, at most 0.05 on Pareto and Fréchet with γ = 0.5"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3000)
