// The prices that the config asks for, of every series.

function priceInBrief(price) {
  const { probability, return_period: period } = price;
  const layer = price.attachment != null && layerTerms(price);
  const names = {
    quantile: () => [`${percent(probability)} quantile of a claim`],
    expected_shortfall: () => [`${percent(probability)} expected shortfall`],
    return_level: () => [`${allDigits(period)}-year claim`],
    layer_per_claim: () => [`${layer}, per claim`],
    layer_per_year: () => [`${layer}, per year`],
    annual_loss: () => [`${layer}, mean year`, aggregateTerms(price)],
    annual_loss_quantile: () => [`${layer}, ${percent(probability)} year`, aggregateTerms(price)],
    premium: () => [`${layer}, upfront premium`, aggregateTerms(price)],
  };
  const [name, gloss] = names[price.measure]();
  return [name, gloss && small(gloss)];
}

function remarksOn(price) {
  if (price.estimate == null) return sentence(price.reason.split(": ")[0]);
  const doubts = flagsOf(portfolio[price.place], price).filter(({ minor }) => !minor);
  const basis = [
    price.after_limits && "After policy limits.",
    price.trend != null && `With a trend of ${yearlyRate(price.trend)}.`,
    price.estimate_with_trend != null &&
      `With a fitted trend: ${estimate(price.estimate_with_trend)}.`,
  ].filter(Boolean);
  return [flagTitles(doubts), basis.length > 0 && small(basis.join(" "))];
}

function showPrices() {
  const prices = recordsOf(report.prices).flatMap(withPremium);
  if (!prices.length) return;
  const seriesOf = (price) => portfolio[price.place];
  const amountOf = (field) => (price) => price[field] && Number(price[field]);
  const columns = [
    column(
      "Series",
      "name",
      (price) => seriesLink(seriesOf(price)),
      (price) => nameKey(seriesOf(price)),
    ),
    column("Price", "measure", priceInBrief),
    column("Estimate", "number strong", estimateCell, amountOf("estimate")),
    column(intervalTitle, "number range", estimateRange),
    column("Mean", "number", (price) => estimate(price.estimate_mean), amountOf("estimate_mean")),
    column("Observed", "number", observedCell, amountOf("observed")),
    column("Notes", "words", remarksOn),
  ];
  const table = sortableTable("Prices", columns, prices, 12);
  table.sortBy(0);
  byId("price-list").append(table.element);
}
