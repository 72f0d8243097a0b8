// The figures to quote, of every series. A layer is one line, and its series' page has the rest.

const concernsOf = (row) => doubtsOf(row).filter(({ minor }) => !minor);

const basisOf = (price) =>
  [
    price.statistic === "median" && "A median, as its mean would rest on remote chances.",
    price.after_limits && "After policy limits.",
    Math.abs(price.trend) >= 0.0005 && `With a trend of ${yearlyRate(price.trend)}.`,
  ].filter(Boolean);

function remarksOn(price) {
  if (price.estimate == null) return sentence(price.reason.split(": ")[0]);
  const row = portfolio[price.place];
  const doubts = concernsOf(row).map(({ name, title }) => {
    const cause = raisedBy(row, name, price.price);
    const isElsewhere = OF_ONE_PRICE.includes(name) && !price.flags?.includes(name);
    const words = isElsewhere ? "At another of its prices." : cause;
    return html("div", {}, html("span", { class: "warn" }, title), words && small(words));
  });
  const basis = basisOf(price).join(" ");
  return [doubts, basis && small(basis)];
}

// Aggregate terms can be applied to past years only if the claims have dates.
function burningCost({ is_layer: isLayer, observed, before_terms: before }) {
  if (observed == null && before != null) return [observedValue(before), small("before its terms")];
  return isLayer && observedValue(observed);
}

const premiumBelow = (price) =>
  price.premium != null &&
  small(
    `Upfront premium ${estimate(price.premium)} `,
    `(${range(price.premium_lower, price.premium_upper, estimate)})`,
  );

function showPrices() {
  const prices = recordsOf(report.prices);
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
    column("Price", "measure", (price) => [priceName(price.price), premiumBelow(price)]),
    column("To quote", "number strong", (price) => estimate(price.estimate), amountOf("estimate")),
    column(intervalTitle, "number range", estimateRange),
    prices.some((price) => price.is_layer) &&
      column("Burning cost", "number", burningCost, (p) => (p.is_layer ? p.observed : null)),
    column("Notes", "words", remarksOn),
  ];
  const table = sortableTable("Prices", columns.filter(Boolean), prices, 40);
  table.sortBy(0);
  byId("price-list").append(table.element);

  const textOf = (price) => {
    const row = seriesOf(price);
    return [searchName(row), price.price, ...concernsOf(row).map((d) => d.title)].join(" ");
  };
  const search = byId("price-search");
  search.addEventListener("input", () => table.keep(matching(search, textOf)));
}
