// The evidence for a series' γ: across thresholds, and across runs.

function candidates({ intervals }) {
  const ifAny = (field, title) =>
    intervals.some((row) => field in row)
      ? [column(title, "number", (row) => index(row[field]))]
      : [];
  const columns = [
    column("k", "number", (row) => count(row.k)),
    column("Threshold", "number", (row) => amount(row.threshold)),
    column("Method", "", (row) => row.method),
    column("Level", "number", (row) => percent(row.level)),
    column("γ", "number strong", (row) => index(row.gamma)),
    column("Interval", "number", intervalOf),
    column("Hill", "number", (row) => index(row.hill)),
    ...ifAny("weight", "GPD weight"),
    ...ifAny("gpd_p", "Fit's p-value"),
    column("Notes", "words", (row) =>
      [
        row.headline && "Chosen.",
        row.reason && sentence(row.reason),
        row.n_censored && `${whole(row.n_censored)} capped.`,
      ]
        .filter(Boolean)
        .join(" "),
    ),
  ];
  const table = plainTable("Candidate thresholds", columns, intervals, (row) => ({
    class: row.headline ? "chosen" : null,
  }));
  return folded("The intervals at every candidate threshold", table);
}

function evidenceSection(row, details) {
  const charts = ["hill", "qq", "excess", "fit"]
    .map((name) => details.charts[name])
    .filter(Boolean);
  return (
    charts.length + details.intervals.length > 0 &&
    section(
      row.gamma == null ? "The claims" : "The evidence for the threshold",
      details.k_reason &&
        note(
          `Why k = ${whole(row.k)}: ${details.k_reason}.`,
          details.k_reason.includes("c0") &&
            " The rule takes c0 times the cube root of the number of claims.",
        ),
      row.development &&
        note("The plots show the claims as reported, and so no fit: that is of the developed ones."),
      html("div", { class: "charts" }, charts.map(chartFigure)),
      details.intervals.length > 0 && candidates(details),
    )
  );
}

function historySection({ history, runs, charts }) {
  const title = "Across runs";
  if (runs < 2) return section(title, note("There is no earlier run of this series."));
  const prices = [...new Set(history.flatMap((row) => Object.keys(row.prices)))];
  const columns = [
    column("From run", "", (row) => [`${row.run_id}`, small(row.day)]),
    column("Claims", "number minor", (row) => count(row.n)),
    column("k", "number minor", (row) => count(row.k)),
    column("γ", "number strong", (row) => [
      index(row.gamma),
      row.gamma != null && small(intervalOf(row)),
      row.level && row.level !== report.level && small(`at ${percent(row.level)}`),
    ]),
    ...prices.map((name) => column(name, "number strong", (row) => estimate(row.prices[name]))),
    column("Method", "minor", (row) => row.method ?? MISSING),
  ];
  const drawn = [charts.history, charts.price_history].filter(Boolean);
  return section(
    title,
    html("div", { class: "charts" }, drawn.map(chartFigure)),
    html("div", { class: "history" }, plainTable(title, columns, history.toReversed())),
    note(
      "The last runs in which the result changed.",
      runs === report.historyRuns && ` The history goes back ${runs} runs.`,
    ),
  );
}
