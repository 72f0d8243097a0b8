// The opening page.

const report = JSON.parse(byId("portfolio-data").textContent);
const blocks = JSON.parse(byId("details-data").textContent);

const recordsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));

const portfolio = recordsOf(report.series).map((row, place) => Object.assign(row, { place }));
const changes = recordsOf(report.changes);
for (const block of blocks) for (const place of block.places) portfolio[place].block = block;
const severalDatasets = new Set([...portfolio, ...changes].map((row) => row.dataset)).size > 1;
const intervalTitle = `${percent(report.level)} interval`;

const unsplit = new Set(report.unsplit);
const isWholeDataset = (row) => row.place != null && unsplit.has(row.dataset);
const nameOf = (row) => (isWholeDataset(row) ? row.dataset : row.series);
const nameKey = (row) => `${nameOf(row)} ${row.dataset}`;
const doubtsOf = (row) => [...row.concerns, ...row.remarks].map((i) => report.concerns[i]);
const meanInDoubt = (row) => row.gamma_upper >= 1 && !row.max_loss;
const byName = sorted(portfolio, nameKey, 1);
const heaviestFirst = sorted(byName, (row) => row.gamma, -1);

const NAMES_PER_CONCERN = 6;
const addressOf = (row) =>
  `#series/${encodeURIComponent(row.dataset)}/${encodeURIComponent(row.series)}`;
const fullName = (row) => [
  html("bdi", {}, nameOf(row)),
  severalDatasets && !isWholeDataset(row) && [" ", html("bdi", { class: "dataset" }, row.dataset)],
];
const seriesLink = (row) => html("a", { href: addressOf(row), title: nameOf(row) }, fullName(row));

function showForest() {
  const rows = heaviestFirst.slice(0, report.forestRows);
  if (rows[0]?.gamma == null) return byId("forest").append(note("There is nothing to plot."));
  const plot = html("div", {}, forestPlot(rows, seriesLink));
  byId("forest").append(plot);
  if (rows.length < portfolio.length) {
    byId("forest-note").textContent =
      `The ${rows.length} highest of ${whole(portfolio.length)} series. The highest of many ` +
      "estimates tend to be too high, above all in small series.";
    const gammas = portfolio.map((row) => row.gamma).filter((gamma) => gamma != null);
    if (gammas.length > rows.length) byId("forest").append(histogram(gammas));
  } else if (rows.length > 2) {
    let named = false;
    const reorder = ({ target }) => {
      named = !named;
      target.textContent = named ? "Order by γ" : "Order by name";
      plot.replaceChildren(forestPlot(named ? byName : rows, seriesLink));
    };
    byId("forest-note").append(
      html("button", { type: "button", class: "link", click: reorder }, "Order by name"),
    );
  }
}

function showConcerns() {
  const groups = report.concerns.flatMap(({ title, words, minor }, i) => {
    if (minor) return [];
    const rows = heaviestFirst.filter((row) => row.concerns.includes(i));
    const listAll = () => {
      byId("search").value = "";
      byId("filter").value = title;
      byId("filter").dispatchEvent(new Event("change"));
      byId("all-series").scrollIntoView();
      byId("filter").focus({ preventScroll: true });
    };
    const others = rows.length - NAMES_PER_CONCERN;
    return html(
      "div",
      { class: "concern" },
      html("h3", {}, title, " ", html("span", { class: "count" }, whole(rows.length))),
      html("p", {}, prose(words)),
      html(
        "p",
        { class: "names" },
        rows.slice(0, NAMES_PER_CONCERN).map(seriesLink),
        others > 0 &&
          html(
            "button",
            { type: "button", class: "link", click: listAll },
            `and ${whole(others)} more`,
          ),
      ),
    );
  });
  byId("concerns").append(...groups);
}

function describeChange(change) {
  if (change.change === "appeared") return "New in this run";
  if (change.change === "vanished") return html("span", { class: "warn" }, "Gone from the data");
  if (change.change === "moved") {
    return change.outside
      ? html("span", { class: "warn" }, "Outside the earlier interval")
      : "Within the earlier interval";
  }
  if (change.status_before === "ok") return html("span", { class: "warn" }, "Lost its interval");
  return portfolio[change.place].gamma == null
    ? "Still no interval, for another reason"
    : "Now has an interval";
}

function showChanges() {
  if (!changes.length) return;
  const now = (change) => portfolio[change.place] ?? {};
  const name = (change) => (change.place == null ? fullName(change) : seriesLink(now(change)));
  const columns = [
    column("Series", "name", name, nameKey),
    column(
      "γ before",
      "number",
      (c) => index(c.gamma_before),
      (c) => c.gamma_before,
    ),
    column(
      "γ now",
      "number",
      (c) => index(now(c).gamma),
      (c) => now(c).gamma,
    ),
    column(
      "Move",
      "number strong",
      (c) => signed(c.move),
      (c) => c.move,
    ),
    column(
      "Claims before",
      "number minor",
      (c) => count(c.n_before),
      (c) => c.n_before,
    ),
    column(
      "Claims now",
      "number minor",
      (c) => count(now(c).n),
      (c) => now(c).n,
    ),
    column("Notes", "words", describeChange),
  ];
  byId("changes").append(sortableTable("What moved", columns, changes, 10).element);
}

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
    column("γ", "number strong", gammaWithRobust, (row) => row.gamma),
    column(intervalTitle, "number range", intervalWithRobust, (row) => row.gamma_upper),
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
  const textOf = (row) =>
    (row.text ??= searchable(`${severalDatasets ? nameKey(row) : nameOf(row)} ${notesOf(row)}`));
  const narrow = () => {
    const words = searchable(byId("search").value).split(/\s+/);
    const test = filters.get(byId("filter").value);
    table.keep((row) => test(row) && words.every((word) => textOf(row).includes(word)));
  };
  byId("search").addEventListener("input", narrow);
  byId("filter").addEventListener("change", narrow);
}
