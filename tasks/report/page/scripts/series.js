// The page of one series.

async function unpack(block) {
  const bytes = Uint8Array.from(atob(block.packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const section = (title, ...children) => html("section", {}, html("h3", {}, title), children);
const fact = (title, ...value) => html("div", {}, html("dt", {}, title), html("dd", {}, value));
const facts = (...children) => html("dl", { class: "facts" }, children);

function meaning(row) {
  if (row.gamma_lower >= 1)
    return "The whole interval is above 1: the fitted tail has no finite mean.";
  if (row.gamma >= 1)
    return "The estimate implies an infinite mean, though the interval also allows a finite one.";
  if (row.gamma_upper >= 1)
    return "The estimate implies a finite mean, but the interval does not rule out an infinite one.";
  if (row.gamma_lower >= 0.5)
    return "The interval points to a finite mean and an infinite variance.";
  if (row.gamma_upper >= 0.5)
    return "The interval points to a finite mean, but does not rule out an infinite variance.";
  return "The interval points to a finite mean and a finite variance.";
}

function caution(row) {
  const flags = [
    "cap_suspected",
    "unstable",
    "heavily_censored",
    "undercovers",
    "low_threshold",
    "heavy_tail_unconfirmed",
  ];
  return (
    row.concerns.some((i) => flags.includes(report.concerns[i].name)) &&
    " Read the cautions below before relying on it."
  );
}

function headline(row) {
  if (row.gamma == null) {
    return [
      html("p", { class: "lead" }, `No interval. ${sentence(row.reason)}`),
      facts(fact("Claims", count(row.n))),
    ];
  }
  return [
    html("p", { class: "lead" }, meaning(row), caution(row)),
    facts(
      fact("Tail index γ", index(row.gamma)),
      fact(intervalTitle, intervalOf(row)),
      fact("Claims", count(row.n)),
      fact("In the tail, k", count(row.k)),
      fact("Threshold", amount(row.threshold)),
      fact("Method", row.method, html("small", {}, report.methods[row.method])),
    ),
  ];
}

function doubts(row) {
  return row.concerns
    .map((i) => report.concerns[i])
    .filter(({ name }) => name !== "no_interval")
    .map(({ title, words }) =>
      html("p", { class: "notice" }, html("strong", {}, `${title}.`), " ", words),
    );
}

function measureName({
  measure,
  probability,
  return_period: period,
  attachment,
  layer_limit: limit,
}) {
  const layer = () =>
    `Layer ${limit == null ? "unlimited" : allDigits(limit)} xs ${allDigits(attachment)}`;
  const names = {
    quantile: () => [
      `${percent(probability)} quantile (VaR)`,
      `1 claim in ${threeDigits(1 / (1 - probability))} is larger`,
    ],
    expected_shortfall: () => [
      `${percent(probability)} expected shortfall`,
      `The mean of the largest ${percent(1 - probability)} of claims`,
    ],
    return_level: () => [`${allDigits(period)}-year claim`, "Exceeded that often on average"],
    layer_per_claim: () => [layer(), "Expected loss per claim"],
    layer_per_year: () => [layer(), "Expected loss per year"],
  };
  const [name, gloss] = names[measure]();
  return [name, html("small", {}, gloss)];
}

// A stored reason names columns, which a reader of the report has not seen.
const inWords = (text) => text.replace(/\bgamma\b/g, "γ").replace(/\bhill\b/g, "its Hill estimate");

function riskSection({ risk, intervals }) {
  const remark = (r) =>
    [
      r.reason && inWords(sentence(r.reason)),
      r.basis === "empirical" && "Rests on claims below the threshold.",
    ]
      .filter(Boolean)
      .join(" ");
  const columns = [
    column("Measure", "name", measureName),
    column("Estimate", "number strong", (r) => estimate(r.estimate)),
    column(intervalTitle, "number range", estimateRange),
    column(risk.some(remark) ? "Notes" : "", "words", remark),
  ];
  const chosen = intervals.find((row) => row.headline);
  const usesHill = chosen.method !== "refit" && index(chosen.hill) !== index(chosen.gamma);
  return section(
    "Risk measures",
    note(
      "In the units of the claims, to three significant figures. Quantiles are of single claims, not of a year's total.",
      usesHill &&
        ` The estimates use the Hill estimate of γ, ${index(chosen.hill)}, and their intervals the same uncertainty as γ's.`,
    ),
    plainTable("Risk measures", columns, risk),
  );
}

function candidates({ intervals }) {
  const columns = [
    column("k", "number", (row) => count(row.k)),
    column("Threshold", "number", (row) => amount(row.threshold)),
    column("Method", "", (row) => row.method),
    column("Level", "number", (row) => percent(row.level)),
    column("γ", "number strong", (row) => index(row.gamma)),
    column("Interval", "number", intervalOf),
    column("Hill", "number", (row) => index(row.hill)),
    column("GPD weight", "number", (row) => index(row.weight)),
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
  return html(
    "details",
    {},
    html("summary", {}, "The intervals at every candidate threshold"),
    table,
  );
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
      html("div", { class: "charts" }, charts.map(chartFigure)),
      details.intervals.length > 0 && candidates(details),
    )
  );
}

function historySection({ history, runs, charts }) {
  const title = "Across runs";
  if (runs < 2) return section(title, note("There is no earlier run of this series."));
  const columns = [
    column("From run", "name", (row) => [`${row.run_id}`, html("small", {}, row.day)]),
    column("Claims", "number minor", (row) => count(row.n)),
    column("k", "number minor", (row) => count(row.k)),
    column("γ", "number strong", (row) => index(row.gamma)),
    column("Interval", "number range", (row) => [
      intervalOf(row),
      row.level && row.level !== report.level && html("small", {}, `at ${percent(row.level)}`),
    ]),
    column("Method", "minor", (row) => row.method ?? MISSING),
  ];
  const latest = history.slice(-6).reverse();
  return section(
    title,
    html(
      "div",
      { class: "charts" },
      charts.history && chartFigure(charts.history),
      html(
        "div",
        {},
        plainTable(title, columns, latest),
        note(
          latest.length < history.length
            ? `The last ${latest.length} runs in which the result changed.`
            : "The runs in which the result changed.",
          runs === report.historyRuns && ` The history goes back ${runs} runs.`,
        ),
      ),
    ),
  );
}

function releaseSection({ release, release_status: status, charts }) {
  const title = "The private release";
  if (!release) {
    const why = {
      disabled: "Releases are switched off.",
      budget_spent: "The privacy budget allows none.",
    };
    return section(title, note(why[status] ?? "None has been drawn."));
  }
  if (release.reason) return section(title, note(`None was made. ${sentence(release.reason)}`));
  const about = html(
    "div",
    {},
    facts(
      fact("Drawn", release.day),
      fact("Privacy cost ε", sixDigits(release.epsilon)),
      fact("Calibration", release.calibration),
      fact("Synthetic values", count(release.size)),
      fact("Their threshold", amount(release.threshold)),
      fact(
        "Their γ",
        index(release.gamma),
        release.level &&
          release.gamma_lower != null &&
          html("small", {}, `${percent(release.level)}: ${intervalOf(release)}`),
      ),
    ),
    note(
      `It protects ${release.protects}. Its threshold and γ are its own, so they differ from those above, `,
      "and it does not follow claims added since it was drawn. The release may be shared; this plot may not.",
    ),
  );
  return section(
    title,
    html("div", { class: "charts" }, charts.synthetic && chartFigure(charts.synthetic), about),
  );
}

function howToAsk(row) {
  const quoted = /^[\w.]+$/.test(row.series)
    ? row.series
    : `'${row.series.replaceAll("'", "'\\''")}'`;
  return section(
    "Plots and risk measures",
    note(
      "They were left out for this series to keep the file small. To get them, run this on the same store:",
    ),
    html("pre", {}, `evi report --run ${report.run} --series ${quoted}`),
  );
}

async function seriesPage(row) {
  const details = row.block && (await unpack(row.block))[row.place];
  const step = (offset, label) => {
    const other = byName[byName.indexOf(row) + offset];
    return other && html("a", { href: addressOf(other), title: other.series }, label);
  };
  return html(
    "div",
    {},
    html(
      "nav",
      {},
      html("a", { href: "#" }, "← Portfolio"),
      step(-1, "Previous series"),
      step(1, "Next series"),
    ),
    html("h2", { tabindex: -1 }, html("bdi", {}, row.series), datasetOf(row)),
    headline(row),
    doubts(row),
    details
      ? [
          details.risk.length > 0 && riskSection(details),
          evidenceSection(row, details),
          historySection(details),
          releaseSection(details),
        ]
      : howToAsk(row),
  );
}
