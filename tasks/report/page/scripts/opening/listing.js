// The table of all series, with its search and filters.

// A row has `robust` only where that result differs materially from its own.
const othersOf = ({ robust, own, undeveloped }) =>
  Object.entries({ robust, own, undeveloped }).filter(([, other]) => other?.gamma != null);
const gammaWithOthers = (row) => [
  index(row.gamma),
  othersOf(row).map(([name, other]) => small(`${name} ${index(other.gamma)}`)),
];
const intervalWithOthers = (row) => [
  intervalOf(row),
  othersOf(row).map(([, other]) => small(intervalOf(other))),
];

function notesOf(row) {
  // What follows a reason's colon is detail, which the series' page gives.
  const inWords = ({ name, title }) =>
    ["no_interval", "lost_interval"].includes(name)
      ? `No interval: ${row.reason.split(": ")[0]}`
      : title;
  return doubtsOf(row).map(inWords).join("; ");
}

function showTable() {
  const number = (title, field, format) =>
    column(
      title,
      "number minor",
      (row) => format(row[field]),
      (row) => row[field],
    );
  const quantile = (row) => [
    estimate(row.estimate),
    row.estimate != null && html("small", {}, estimateRange(row)),
  ];
  const columns = [
    column("Series", "name", seriesLink, nameKey),
    column("γ", "number strong", gammaWithOthers, (row) => row.gamma),
    column(intervalTitle, "number range", intervalWithOthers, (row) => row.gamma_upper),
    portfolio.some((row) => row.paper) &&
      column(
        "The paper's γ",
        "number minor",
        ({ paper }) => [index(paper?.gamma), paper && small(intervalOf(paper))],
        (row) => row.paper?.gamma,
      ),
    portfolio.some((row) => row.own) &&
      column(
        "Its group's γ",
        "number minor",
        (row) => index(row.own?.group_gamma),
        (row) => row.own?.group_gamma,
      ),
    number("Claims", "n", count),
    number("k", "k", count),
    number("Threshold", "threshold", amount),
    report.probability &&
      column(
        `${percent(report.probability)} quantile`,
        "number minor",
        quantile,
        (row) => row.estimate && Number(row.estimate),
      ),
    column("Notes", "words", notesOf, (row) => (row.concerns.length ? -row.concerns[0] : null)),
  ].filter(Boolean);
  const table = sortableTable("All series", columns, byName, 50);
  table.sortBy(0);
  byId("table").append(table.element);

  const filters = new Map([
    ["All series", () => true],
    ["Need attention", (row) => row.concerns.length > 0],
    ["Mean may be infinite", meanInDoubt],
    ...(portfolio.every((row) => row.block) ? [] : [["With details", (row) => row.block]]),
    ...report.concerns.map((doubt) => [doubt.title, (row) => doubtsOf(row).includes(doubt)]),
  ]);
  for (const [title, test] of filters) {
    byId("filter").append(
      html("option", { value: title }, `${title} (${whole(portfolio.filter(test).length)})`),
    );
  }
  const narrow = () => {
    const found = matching(byId("search"), (row) => `${searchName(row)} ${notesOf(row)}`);
    const test = filters.get(byId("filter").value);
    table.keep((row) => test(row) && found(row));
  };
  byId("search").addEventListener("input", narrow);
  byId("filter").addEventListener("change", narrow);
}
