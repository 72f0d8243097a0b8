// Each programme: the book's year gross and net, its layers, and the series that drive it.

const roughPercent = numberFormat({ style: "percent", maximumSignificantDigits: 2 });
const chance = (share) =>
  share == null ? MISSING : share > 0 && share < 0.001 ? "under 0.1%" : roughPercent(share);

function returnPeriodChart(curve) {
  const fields = ["return_period", "estimate", "estimate_lower", "estimate_upper"];
  const parts = Object.entries({ Gross: "contrast", Net: "fit" }).map(([label, tone]) => {
    const rows = curve.filter((row) => row.part === label.toLowerCase());
    const [x, y, lower, upper] = fields.map((field) => rows.map((row) => Number(row[field])));
    return { label, tone, x, y, lower, upper };
  });
  return chartFigure({
    title: "The year's total by return period",
    caption: `The total that is passed once in so many years. Each band is its ${intervalTitle}.`,
    x: { label: "Return period in years", unit: "count", log: true },
    y: { label: "Total", unit: "amount", log: curve.every((row) => row.estimate_lower > 0) },
    marks: [
      ...parts.map((part) => ({ ...part, shape: "band", label: null })),
      ...parts.map((part) => ({ ...part, shape: "line" })),
    ],
  });
}

// `shared` are the flags that every row carries.
function figureColumns(title, shared) {
  const remarks = ({ flags, statistic }) => [
    flags
      .filter((flag) => report.flags[flag] && !shared.includes(flag))
      .map((flag) => html("small", { class: "warn" }, report.flags[flag][0])),
    statistic === "median" && small("A median"),
  ];
  return [
    column(title, "name", (row) => [
      priceName(capitalised(row.price)),
      row.measure === "mean" && row.premium !== row.estimate && premiumBelow(row),
    ]),
    column("To quote", "number strong", (row) => [estimate(row.estimate), remarks(row)]),
    column(intervalTitle, "number range", estimateRange),
  ];
}

function yearTable(rows, shared) {
  const past = column("Past years", "number", (row) => [
    estimate(row.observed),
    row.measure === "mean" && row.worst_year != null && small(`worst ${estimate(row.worst_year)}`),
  ]);
  return plainTable("The year's total", [...figureColumns("Next year", shared), past], rows);
}

function layerTables(rows, shared) {
  const columns = figureColumns("Layer", shared);
  const further = [
    column("Burning cost", "number", (row) => estimate(row.observed)),
    column("Rate on line", "number", (row) => chance(row.rate_on_line)),
    column("Chance hit", "number", (row) => chance(row.chance_hit)),
    column("Chance exhausted", "number", (row) => chance(row.chance_exhausted)),
  ];
  const means = rows.filter((row) => row.measure === "mean");
  const rest = rows.filter((row) => row.measure !== "mean");
  return html(
    "div",
    { class: "layers" },
    plainTable("The programme's layers", [...columns, ...further], means),
    folded("Each layer's bad years", plainTable("The layers' bad years", columns, rest)),
  );
}

function drivers(shares) {
  const probability = shares.find((row) => row.probability)?.probability;
  const columns = [
    column("Series", "name", ({ place }) => seriesLink(portfolio[place])),
    column("Share of the gross mean", "number", ({ mean }) => chance(mean)),
    probability &&
      column(`Share of the gross ${percent(probability)} TVaR`, "number strong", ({ tvar }) =>
        chance(tvar),
      ),
  ];
  const table = sortableTable("Shares of the year", columns.filter(Boolean), shares, 10);
  return folded("Which series drive it", table.element);
}

function programmeOf(dataset) {
  const [figures, curve, shares] = ["figures", "curve", "shares"].map((name) =>
    report.programme[name].filter((row) => row.dataset === dataset),
  );
  const heading = severalDatasets && html("h3", {}, html("bdi", {}, dataset));
  if (figures.every((row) => row.estimate == null))
    return [heading, html("p", { class: "notice" }, prose(sentence(figures[0].reason)))];
  const shared = figures[0].flags.filter(
    (flag) => report.flags[flag] && figures.every((row) => row.flags.includes(flag)),
  );
  const notice = (flag) => {
    const [title, words] = report.flags[flag];
    return html("p", { class: "notice" }, html("strong", {}, `${title}. `), prose(words));
  };
  const open = figures.filter((row) => row.layer_no == null || row.measure === "mean");
  const notes = new Set(open.flatMap((row) => row.reason?.split("; ") ?? []));
  const layers = figures.filter((row) => row.layer_no != null);
  const totals = figures.filter((row) => row.layer_no == null);
  return [
    heading,
    shared.map(notice),
    html("div", { class: "charts" }, returnPeriodChart(curve), yearTable(totals, shared)),
    layers.length > 0 && layerTables(layers, shared),
    shares.length > 1 && drivers(shares),
    html("p", { class: "footnotes" }, prose([...notes].map(inPlainWords).map(sentence).join(" "))),
  ];
}

function showProgrammes() {
  const datasets = new Set(report.programme.figures?.map((row) => row.dataset));
  if (datasets.size) fill(byId("programme"), {}, [...datasets].map(programmeOf));
}
