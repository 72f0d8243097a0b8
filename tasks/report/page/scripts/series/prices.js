// A series' risk measures, each with the experience to check it against.

const observedValue = formatter((value) =>
  Math.abs(value) >= 100 ? whole(value) : threeDigits(value),
);

function layerName({ attachment, layer_limit: limit }) {
  if (attachment == null) return "Single claims";
  return `Layer ${limit == null ? "unlimited" : allDigits(limit)} xs ${allDigits(attachment)}`;
}

function aggregateTerms({ reinstatements, aggregate_deductible: deductible }) {
  const terms = [
    reinstatements === 0 && "no reinstatement",
    reinstatements > 0 && counted(reinstatements, "reinstatement"),
    deductible > 0 && `an aggregate deductible of ${allDigits(deductible)}`,
  ].filter(Boolean);
  return terms.length ? `With ${terms.join(" and ")}` : "With no aggregate terms";
}

// A probability is over all the amounts, of which only the share `positive` are claims above zero.
function measureName(price, positive) {
  const { probability, return_period: period } = price;
  const beyond = (1 - probability) / positive;
  const claim = positive < 1 ? "positive claim" : "claim";
  const names = {
    quantile: () => [
      `${percent(probability)} quantile (VaR)`,
      beyond < 1
        ? `1 ${claim} in ${threeDigits(1 / beyond)} is larger`
        : `Every ${claim} is larger`,
    ],
    expected_shortfall: () => [
      `${percent(probability)} expected shortfall`,
      beyond < 1
        ? `The mean of the largest ${threeDigits(100 * beyond)}% of ${claim}s`
        : `The mean of every ${claim} and some of the other amounts`,
    ],
    return_level: () => [`${allDigits(period)}-year claim`, "Exceeded that often on average"],
    layer_per_claim: () =>
      positive < 1
        ? ["Expected loss per amount", "Zeros and negatives included"]
        : ["Expected loss per claim"],
    layer_per_year: () => ["Expected loss per year"],
    annual_loss: () => ["The year's total: mean", aggregateTerms(price)],
    annual_loss_quantile: () => [
      `The year's total: ${percent(probability)} quantile`,
      `1 year in ${threeDigits(1 / (1 - probability))}, w${aggregateTerms(price).slice(1)}`,
    ],
  };
  const [name, gloss] = names[price.measure]();
  return [name, gloss && small(gloss)];
}

function footnotesOf({ reason, basis }) {
  // A stored reason names columns, which a reader of the report has not seen.
  const inWords = (text) =>
    text.replace(/\bgamma\b/g, "γ").replace(/\bhill\b/g, "its Hill estimate");
  return [
    ...(reason?.split("; ") ?? []).map((text) => sentence(inWords(text))),
    ...(basis === "empirical" ? ["Rests on claims below the threshold."] : []),
  ];
}

const flagTitles = (doubts) =>
  doubts.map(({ title, minor }, i) => [
    i > 0 && "; ",
    html("span", { class: minor ? null : "warn" }, title),
  ]);

function priceTable(row, { risk, positive }) {
  // Many rows share a note, so those of a price with figures stand once, below the table.
  const footnotes = [...new Set(risk.filter((p) => p.estimate != null).flatMap(footnotesOf))];
  const letter = (text) => String.fromCharCode(97 + footnotes.indexOf(text));
  const notes = (price) => {
    if (price.estimate == null) return prose(footnotesOf(price).join(" "));
    const own = report.concerns.filter(({ name }) => price.own_flags?.includes(name));
    const letters = footnotesOf(price).map(letter).sort();
    return [flagTitles(own), letters.map((each) => ` (${each})`)];
  };
  const experience = [
    column("Observed", "number", (price) => observedValue(price.observed)),
    column("Claims seen", "number", (price) => count(price.observed_count)),
    column("Claims expected", "number", (price) => expectedCount(price.expected_count)),
  ];
  // Runs from before experience was stored have none.
  const hasExperience = risk.some((price) => price.observed_count != null);
  const hasNotes = risk.some((price) => footnotesOf(price).length || price.own_flags?.length);
  const columns = [
    column("Measure", "name", (price) => measureName(price, positive / row.n)),
    column("Estimate", "number strong", (price) => estimate(price.estimate)),
    column(intervalTitle, "number range", estimateRange),
    ...(hasExperience ? experience : []),
    column(hasNotes ? "Notes" : "", "words", notes),
  ];
  return html(
    "div",
    { class: "prices" },
    groupedTable("Risk measures", columns, risk, layerName),
    html(
      "ul",
      { class: "footnotes" },
      footnotes.map((text) => html("li", {}, `(${letter(text)}) `, prose(text))),
      hasExperience &&
        html(
          "li",
          {},
          "Observed is the same measure of the claims themselves, for a layer its burning cost; ",
          "a dash means that they are too few, or lack the dates, to give it. Claims seen and expected ",
          "are those above the level or the attachment, over all the years.",
        ),
    ),
  );
}

function pricesSection(row, details) {
  const isHill = index(row.price_gamma) === index(details.intervals.find((i) => i.headline).hill);
  const differs = index(row.price_gamma) !== index(row.gamma);
  const shared = doubtsOf(row).filter(({ name, minor }) => !minor && details.flags.includes(name));
  return section(
    "Risk measures",
    note(
      "In the units of the claims, with estimates to three significant figures. ",
      row.price_gamma != null && [
        "They use ",
        html("strong", {}, `γ = ${index(row.price_gamma)}`),
        differs && `${isHill ? ", the Hill estimate," : ","} and not the ${index(row.gamma)} above`,
        ". ",
      ],
      row.max_loss && [
        "The tail is cut off at a ",
        html("strong", {}, `maximum loss of ${allDigits(row.max_loss)}`),
        ". ",
      ],
    ),
    shared.length > 0 && note("Every figure carries the series' flags: ", flagTitles(shared), "."),
    priceTable(row, details),
  );
}
