// Four laws fitted to the same claims, to show how much a quantile depends on the choice of one.

const LAW_NAMES = { pareto: "Pareto", gpd: "GPD", lognormal: "Lognormal", weibull: "Weibull" };

function support({ aic_above_best: gap }, place) {
  if (gap == null) return "Could not be fitted";
  if (place === 0) return "Fits best";
  return gap < 2
    ? "Fits about as well"
    : gap <= 10
      ? "Fits less well"
      : "Ruled out at this threshold";
}

function opinionsSection(row, details) {
  const opinions = recordsOf(details.opinions);
  if (!opinions.length) return null;
  const [{ k, threshold, probability }] = opinions;
  const hasQuantile = opinions.some(({ quantile }) => quantile != null);
  const own = details.risk.find((p) => p.measure === "quantile" && p.probability === probability);
  const columns = [
    column("Law", "name", ({ law }) => LAW_NAMES[law] ?? law),
    column("γ", "number minor", ({ gamma }) => index(gamma)),
    column("AIC", "number", ({ aic }) => tenths(aic)),
    column("Above the best", "number minor", (opinion) => tenths(opinion.aic_above_best)),
    hasQuantile &&
      column(`${percent(probability)} quantile`, "number strong range", ({ quantile }) =>
        estimate(quantile),
      ),
    column("Notes", "words", (opinion) => support(opinion, opinions.indexOf(opinion))),
  ].filter(Boolean);
  return section(
    "Second opinions",
    note(
      `Each law is fitted to the ${whole(k)} claims above ${amount(threshold)}. The lower its AIC, the better it fits. `,
      "Where laws that fit alike give different quantiles, these claims cannot settle the matter.",
    ),
    plainTable("Second opinions", columns, opinions),
    hasQuantile &&
      own?.estimate != null &&
      note(
        `The risk measures give ${estimate(own.estimate)}, with an interval of ${estimateRange(own)}.`,
        row.max_loss && " They allow for the maximum loss, and these laws do not.",
      ),
  );
}
