"""Draw the two pictures of docs/concepts.md: python benchmarks/concept_figures.py"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import evicore
from evicore.inference.engines.monte_carlo import gpd_ratios, noise_rate
from evicore.laws import law

IMAGES = Path(__file__).parents[1] / "docs" / "img"
BLUE, GREY, RED = "#1f5fa8", "#9aa3ad", "#b4432f"


def save(name, draw):
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    draw(axes)
    axes.legend(frameon=False)
    figure.savefig(IMAGES / f"concept-{name}.png", dpi=110)


def main():
    claims = np.sort(10_000 * law("spliced_lognormal", gamma=0.5).sample(2000, 3))[::-1]
    found = evicore.interval(claims, method="ptb")
    k, share = found.k, np.arange(1, len(claims) + 1) / len(claims)

    def tail(axes):
        bent = np.sort(10_000 * law("lognormal", sigma=1.5).sample(2000, 4))[::-1]
        fit = evicore.fit(bent)
        curve, k, threshold = fit.curve(), fit.interval.k, fit.interval.threshold
        axes.loglog(bent[k:], share[k:], ".", color=GREY, label="Smaller claims")
        axes.loglog(bent[:k], share[:k], ".", color=BLUE, label=f"The k = {k} largest")
        axes.fill_between(curve.amounts, curve.lower, curve.upper, color=RED, alpha=0.15, lw=0)
        axes.loglog(curve.amounts, curve.chances, color=RED, label="The curve, with its band")
        line = share[k] * (curve.amounts / threshold) ** (-1 / fit.interval.hill)
        axes.loglog(curve.amounts, line, "--", color="black", label="A tail with one fixed γ")
        axes.axvline(threshold, color="black", linestyle=":", label="The threshold")
        axes.set(xlabel="Amount", ylabel="Share of claims that are larger")
        axes.set(xlim=(10_000, curve.amounts[-1]), ylim=(2e-5, 1))

    def perturbation(axes):
        uniforms = -np.expm1(-np.log(claims[:k] / found.threshold) / found.hill)
        ratios = gpd_ratios(uniforms, noise_rate(k, 2.5), 20_000, np.random.SFC64(0))
        axes.hist(found.hill * ratios, 60, color=GREY, label="Estimates from noisy claims")
        axes.axvline(found.hill, color=BLUE, label="The estimate from the claims")
        axes.plot([found.lower, found.upper], [60, 60], color=RED, lw=4, label="The 95% interval")
        axes.set(xlabel="γ", yticks=[])
        axes.spines["left"].set_visible(False)

    save("tail", tail)
    save("perturbation", perturbation)


if __name__ == "__main__":
    main()
