"""The doubts that an interval or a price can carry."""

from typing import Literal

Flag = Literal[
    "heavy_tail_unconfirmed",
    "cap_suspected",
    "censored",
    "heavily_censored",
    "ties",
    "coarse_amounts",
    "unstable",
    "few_exceedances",
    "low_threshold",
    "rgpd_clipped",
    "rho_clipped",
    "undercovers",
    "poor_fit",
    "model_sensitive",
    "doubtful_input",
    "synthetic_input",
    "unlike_its_group",
    "no_group",
    "short_history",
    "borrowed_pattern",
    "stated_factors",
    "mostly_open",
    "stale",
    "experience_disagrees",
    "frequency_not_constant",
    "tail_not_constant",
    "overdispersed",
    "max_loss_close",
    "before_limits",
]
TIME_FLAGS: tuple[Flag, ...] = ("frequency_not_constant", "tail_not_constant", "overdispersed")

# What each flag on a result means, in plain words.
FLAGS: dict[str, str] = {
    "heavy_tail_unconfirmed": (
        "The data do not show that the tail is heavy (γ > 0), which the method assumes. If it is "
        "light or capped, γ and the risk measures are overstated. Small series often get this flag."
    ),
    "cap_suspected": (
        "The largest amounts pile up on one value, or bunch more tightly than the tail allows. If "
        "policies cap them, give their `limit`. If no claim can be much larger, set `max_loss`."
    ),
    "censored": (
        "Some of the largest claims are capped. `gpd` and `robust` allow for that; any other "
        "method is replaced by one that does."
    ),
    "heavily_censored": (
        "Over half of the exceedances are capped, so γ rests on the amounts just above the "
        "threshold and says little about claims far beyond the limits."
    ),
    "ties": (
        "The threshold equals another amount, or over a tenth of the exceedances repeat a value, "
        "as when amounts are heaped on round numbers."
    ),
    "coarse_amounts": (
        "At this fixed k the amounts are so heavily tied that the interval may be biased. The "
        "automatic choice would have refused it."
    ),
    "unstable": (
        "The estimate changes with the threshold by more than chance explains. Compare the "
        "other thresholds before relying on it."
    ),
    "few_exceedances": "Fewer than 10 uncensored claims are above the threshold.",
    "low_threshold": (
        "The threshold is far lower than the automatic one. Unless the tail is very close to "
        "Pareto, bias can exceed the width of the interval."
    ),
    "rgpd_clipped": (
        "The RGPD's δ was kept at 70% of its lower bound, as claims just above the threshold are "
        "sparse. This is common, and alone no cause for doubt."
    ),
    "rho_clipped": "The estimate of ρ was outside −4 to −0.5, or undefined, and was replaced.",
    "undercovers": (
        "This method or this c1 is known to give intervals that are too narrow. Use it for "
        "comparison only."
    ),
    "poor_fit": (
        "The GPD does not fit the claims above the threshold (p < 0.01). Look at the fitted tail, "
        "and try a higher threshold."
    ),
    "model_sensitive": (
        "The robust interval, which does not tie the tail's scale to its threshold, differs "
        "materially from this one. γ and the prices depend on the model: prefer the robust result."
    ),
    "doubtful_input": (
        "Rows that could not be read, or that may not be what they seem, could change this series' "
        "tail, and with it γ and the prices. The run's notes say which: correct them in the source."
    ),
    "synthetic_input": (
        "The amounts are the synthetic exceedances of an export, not claims. Prices from them are "
        "far too high and intervals too narrow: price the export with `evi pool`."
    ),
    "unlike_its_group": (
        "The series' own claims disagree with its prior, which pulls γ and the prices its way. "
        "Compare its own interval, and if it is a different kind of risk, take it out of the group."
    ),
    "no_group": (
        "`credibility` is on, but no other series of the group can be fitted, so this is the "
        "series' own result. Keep the other series in the data set, and select one with --only."
    ),
    "short_history": (
        "The claims were developed from under five yearly valuations or 50 movements of open "
        "claims. Late growth is then unseen, and prices can be far too low: add earlier valuations."
    ),
    "borrowed_pattern": (
        "The series has too little history of its own, so its claims were developed as those of "
        "its whole data set have moved."
    ),
    "stated_factors": (
        "The claims were developed by stated factors, which carry no uncertainty. The interval is "
        "too narrow by as much as those factors are in doubt."
    ),
    "mostly_open": (
        "No year's large claims are mostly closed, so the price rests on the older years at face "
        "value and is probably too low. Give valuations or factors under `development`."
    ),
    "stale": "The data set failed or was held in this run, so these are an earlier run's results.",
    # Of a price.
    "experience_disagrees": (
        "The number of claims that reached this level, the largest of them, or the layer's yearly "
        "totals are beyond what chance explains under the model. Compare the estimate with "
        "`observed`."
    ),
    "frequency_not_constant": (
        "The number of large claims shows a trend, a step, a missing year or immature last years. "
        "If it has risen, give the exposure or index the amounts. If the last years fall short, "
        "their claims may be open or not yet reported: set `development`."
    ),
    "tail_not_constant": (
        "The large claims grow or shrink over the years, so one tail does not describe them all. "
        "If they grow, index the amounts. If they shrink, the latest may still be open: set "
        "`development`."
    ),
    "overdispersed": (
        "Claim counts vary between years more than Poisson counts do. Prices allow for that, "
        "except under `counts: poisson`, where a bad year is likelier than the annual loss says."
    ),
    "max_loss_close": (
        "The largest claims are near enough to max_loss to have been kept down by it. γ is fitted "
        "without allowing for that, so the measure is probably too low."
    ),
    "before_limits": (
        "Some claims were capped, and this figure is for the loss before any cap, so it overstates "
        "what the policies pay. To price what is paid, give each claim's `limit`."
    ),
}
