// What each year cost: a layer beside the model, and the claims as reported and as they will end.

const yearAxis = (years) => ({
  label: "Year",
  unit: "year",
  limits: [years[0].year - 0.5, years.at(-1).year + 0.5],
});
const costAxis = (values) => ({
  label: "Cost",
  unit: "amount",
  limits: [0, 1.06 * Math.max(...values.map(Number).filter(Number.isFinite)) || 1],
});
// A value that holds for a whole year is drawn across it.
const acrossYears = (years) => years.flatMap(({ year }) => [year - 0.5, year + 0.5]);
const twice = (years, field) => years.flatMap((row) => [Number(row[field]), Number(row[field])]);
const yearColumn = column("Year", "", ({ year }) => `${year}`);
const costColumn = (title, field, kind = "number") =>
  column(title, kind, (row) => estimate(row[field]));

function layerChart(years) {
  const x = acrossYears(years);
  const [lower, upper, mean] = ["low", "high", "expected"].map((end) =>
    twice(years, `${end}_cost`),
  );
  const cost = years.map((row) => row.cost);
  const outside = years.filter((row) => row.cost < row.low_cost || row.cost > 1.01 * row.high_cost);
  return chartFigure({
    title: `Layer ${years[0].layer} by year`,
    caption: `${whole(outside.length)} of ${counted(years.length, "year")} outside the band.`,
    x: yearAxis(years),
    y: costAxis([...cost, ...upper, ...mean]),
    marks: [
      { shape: "band", tone: "contrast", label: "95% of years", x, y: [], lower, upper },
      { shape: "bars", tone: "fit", label: "Cost", x: years.map(({ year }) => year), y: cost },
      mean.every(Number.isFinite) && {
        shape: "line",
        tone: "contrast",
        label: "Expected loss",
        x,
        y: mean,
      },
    ].filter(Boolean),
  });
}

function layerYearsSection(row, details) {
  const years = recordsOf(details.layer_years);
  const layerName = (year) => `Layer ${year.layer}`;
  const layers = [...new Set(years.map(layerName))]
    .map((name) => years.filter((year) => layerName(year) === name))
    .filter((own) => own.length > 1);
  if (!layers.length) return null;
  const columns = [
    yearColumn,
    costColumn("Cost", "cost", "number strong"),
    costColumn("Expected loss", "expected_cost"),
    column("95% of years", "number", (year) => range(year.low_cost, year.high_cost, estimate)),
  ];
  return section(
    "Each layer's cost by year",
    note(
      `What ${row.development ? "the developed" : "the"} claims cost before any aggregate terms, `,
      "beside the model for a year of the same exposure. About one year in 20 should leave the band.",
    ),
    html("div", { class: "charts" }, layers.map(layerChart)),
    folded("The cost of each year", groupedTable("Cost by year", columns, years, layerName)),
  );
}

function developedSection(row, details) {
  const years = recordsOf(details.developed_years);
  if (!years.length) return null;
  const title = "Open and late claims";
  if (years.every((year) => year.developed_cost === year.reported_cost))
    return section(title, note("No amount was changed. ", prose(sentence(row.development))));
  const values = (field, otherwise = field) => years.map((year) => year[field] ?? year[otherwise]);
  const [x, y] = [values("year"), values("developed_cost")];
  const [lower, upper] = ["lower", "upper"].map((end) =>
    values(`developed_cost_${end}`, "developed_cost"),
  );
  const hasRange = years.some((year) => year.developed_cost_lower != null);
  const label = hasRange ? "Developed, 95% range" : "Developed";
  const chart = chartFigure({
    title: "Reported and developed cost",
    caption: "Of all the claims, by year of loss.",
    x: yearAxis(years),
    y: costAxis([...values("reported_cost"), ...upper, ...y]),
    marks: [
      { shape: "bars", tone: "fit", label: "As reported", x, y: values("reported_cost") },
      { shape: "intervals", tone: "contrast", label, x, y, lower, upper },
    ],
  });
  const columns = [
    yearColumn,
    column("Claims reported", "number", (year) => [
      count(year.reported_count),
      year.open_count > 0 && small(`${whole(year.open_count)} open`),
    ]),
    column("Claims developed", "number strong", (year) => expectedCount(year.developed_count)),
    costColumn("Cost reported", "reported_cost"),
    costColumn("Cost developed", "developed_cost", "number strong"),
  ];
  return section(
    title,
    note(prose(sentence(row.development)), " γ and every price are of the developed claims."),
    html("div", { class: "charts" }, chart, plainTable("Developed years", columns, years)),
  );
}
