// The forest plot. Its names are HTML, so they wrap and keep their script's direction.

function forestPlot(rows) {
  const known = rows.filter((row) => row.gamma != null);
  const drawn = known.flatMap((row) => [row, row.robust, row.paper].filter(Boolean));
  const most = (field) => Math.max(0, ...drawn.map((row) => row[field]));
  const least = (field) => Math.min(0, ...drawn.map((row) => row[field]));
  // One very wide interval must not squeeze the others: it ends in an arrow.
  const start = 1.04 * Math.max(least("gamma_lower"), Math.min(-0.5, least("gamma") - 0.25));
  const end = 1.04 * Math.max(1.2, Math.min(most("gamma_upper"), 2 * most("gamma")));
  const at = (value) =>
    `${((100 * Math.max(Math.min(value, end) - start, 0)) / (end - start)).toFixed(2)}%`;
  const guide = (value, kind) =>
    svg("line", { class: kind, x1: at(value), x2: at(value), y2: "100%" });
  const strip = (...children) =>
    html("div", { class: "strip" }, svg("svg", { "aria-hidden": true }, children));
  const guides = () => [guide(0, "axis"), guide(0.5, "guide"), guide(1, "guide limit")];

  const interval = (row, tone) =>
    svg(
      "g",
      { class: `mark intervals ${tone}` },
      svg("line", { x1: at(row.gamma_lower), x2: at(row.gamma_upper), y1: "50%", y2: "50%" }),
      row.gamma_lower < start &&
        svg("svg", { y: "50%" }, svg("path", { class: "arrow", d: "M-3,0l8,-4v8z" })),
      row.gamma_upper > end &&
        svg("svg", { x: "100%", y: "50%" }, svg("path", { class: "arrow", d: "M3,0l-8,-4v8z" })),
      svg("circle", { cx: at(row.gamma), cy: "50%", r: 4.2 }),
    );
  const figures = (row) =>
    row.gamma == null
      ? html("span", {}, "no interval")
      : [html("b", {}, index(row.gamma)), " ", html("span", {}, intervalOf(row))];
  const cells = (name, row, tone) => [
    html("div", { class: "name" }, name),
    strip(guides(), row.gamma != null && interval(row, tone)),
    html("div", { class: "values" }, figures(row)),
  ];
  const line = (row) =>
    html(
      "li",
      {},
      cells(seriesLink(row), row, row.concerns.length ? "contrast" : "fit"),
      row.robust && cells(small("robust"), row.robust, "data"),
      row.paper && cells(small("the paper's"), row.paper, "data"),
    );
  const ticks = linearTicks(start, end, 5).map((tick) =>
    svg("text", { class: "middle", x: at(tick), y: 16 }, sixDigits(tick)),
  );
  const keys = [
    known.some((row) => !row.concerns.length) && {
      shape: "points",
      tone: "fit",
      label: "Needs no attention",
    },
    known.some((row) => row.concerns.length) && {
      shape: "points",
      tone: "contrast",
      label: "Needs attention",
    },
  ];
  const guideKey = (kind, label) =>
    html(
      "li",
      {},
      svg(
        "svg",
        { width: 8, height: 14, "aria-hidden": true },
        svg("line", { class: kind, x1: 4, x2: 4, y2: 14 }),
      ),
      label,
    );

  return html(
    "div",
    { class: "forest" },
    html("ol", {}, rows.map(line)),
    html("div", { class: "scale" }, strip(svg("line", { class: "axis", x2: "100%" }), ticks)),
    html(
      "ul",
      { class: "legend" },
      keys.filter(Boolean).map((key) => legendKey(key, 1)),
      start < 0 && guideKey("axis", "Heavy above 0"),
      guideKey("guide", "Variance infinite from 0.5"),
      guideKey("guide limit", "Mean infinite from 1"),
    ),
  );
}

function histogram(gammas) {
  const ordered = gammas.toSorted((a, b) => a - b);
  const [low, high] = [
    Math.min(ordered[0], 0),
    Math.max(ordered[Math.floor(0.99 * ordered.length)], 0.1),
  ];
  const edges = linearTicks(low - (low < 0 ? (high - low) / 10 : 0), high + (high - low) / 4, 40);
  const counts = edges
    .slice(1)
    .map((end, i) => ordered.filter((g) => g >= edges[i] && g < end).length);
  const beyond = ordered.filter((gamma) => gamma >= edges.at(-1)).length;
  const x = counts.flatMap((_, i) => [edges[i], edges[i + 1]]);
  const upper = counts.flatMap((number) => [number, number]);
  return chartFigure({
    title: "All the estimates",
    caption: beyond ? `Beyond the axis: ${whole(beyond)} series.` : "",
    x: { label: "Tail index γ", unit: "number" },
    y: { label: "Series", unit: "count" },
    marks: [
      {
        shape: "band",
        tone: "fit",
        label: "Number of series",
        x,
        y: [],
        lower: x.map(() => 0),
        upper,
      },
    ],
  });
}

function showForest() {
  const rows = heaviestFirst.slice(0, report.forestRows);
  if (rows[0]?.gamma == null) return byId("forest").append(note("There is nothing to plot."));
  const plot = html("div", {}, forestPlot(rows));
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
      plot.replaceChildren(forestPlot(named ? byName : rows));
    };
    byId("forest-note").append(
      html("button", { type: "button", class: "link", click: reorder }, "Order by name"),
    );
  }
}
