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
        axes.loglog(claims[k:], share[k:], ".", color=GREY, label="Smaller claims")
        axes.loglog(claims[:k], share[:k], ".", color=BLUE, label=f"The k = {k} largest")
        chances = np.array([share[k], 1e-4])
        amounts = found.threshold * (share[k] / chances) ** found.gamma
        axes.loglog(amounts, chances, color=RED, label=f"The fitted tail: γ = {found.gamma:.2f}")
        axes.axvline(found.threshold, color="black", linestyle=":", label="The threshold")
        axes.set(xlabel="Amount", ylabel="Share of claims that are larger", xlim=(3000, None))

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
