// A series' risk measures, each with the experience to check it against.

const observedValue = orInWords(
  (value) => (Math.abs(value) >= 100 ? whole(value) : threeDigits(value)),
  4,
);
const undevelopedBelow = (value, format) => value != null && small(`${format(value)} undeveloped`);
const estimateCell = (price) => [
  estimate(price.estimate),
  undevelopedBelow(price.undeveloped_estimate, estimate),
];
const observedCell = (price) => [
  observedValue(price.observed),
  undevelopedBelow(price.undeveloped_observed, observedValue),
];

const layerTerms = ({ attachment, layer_limit: limit }) =>
  `${limit == null ? "unlimited" : statedAmount(limit)} xs ${statedAmount(attachment)}`;
const layerName = (price) =>
  price.attachment == null ? "Single claims" : `Layer ${layerTerms(price)}`;
const flagsOf = (row, price) => doubtsOf(row).filter(({ name }) => price.flags?.includes(name));

// A premium is stored with its mean year, and shown as a row after it.
function withPremium(price) {
  if (price.premium == null) return [price];
  const { place, attachment, layer_limit, reinstatements, aggregate_deductible, flags } = price;
  const premium = {
    ...{ place, attachment, layer_limit, reinstatements, aggregate_deductible, flags },
    measure: "premium",
    reinstatement_rate: price.reinstatement_rate,
    estimate: price.premium,
    estimate_lower: price.premium_lower,
    estimate_upper: price.premium_upper,
  };
  return [price, premium];
}

function aggregateTerms({ reinstatements, aggregate_deductible: deductible, ...price }) {
  const rate = price.reinstatement_rate == null ? "" : ` at ${percent(price.reinstatement_rate)}`;
  const terms = [
    reinstatements === 0 && "no reinstatement",
    reinstatements > 0 && counted(reinstatements, "reinstatement") + rate,
    deductible > 0 && `an aggregate deductible of ${statedAmount(deductible)}`,
  ].filter(Boolean);
  return terms.length ? `With ${terms.join(" and ")}` : "With no aggregate terms";
}

function nextYearsClaims({ next_count_low: low, next_count_high: high }) {
  if (low == null) return null;
  return high ? `From ${whole(low)} to ${counted(high, "claim")} next year` : "Seldom reached";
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
    layer_per_year: () => ["Expected loss per year", nextYearsClaims(price)],
    premium: () => ["Upfront premium", aggregateTerms(price)],
    annual_loss: () => ["The year's total: mean", aggregateTerms(price)],
    annual_loss_quantile: () => [
      `The year's total: ${percent(probability)} quantile`,
      `1 year in ${threeDigits(1 / (1 - probability))}, w${aggregateTerms(price).slice(1)}`,
    ],
  };
  const [name, gloss] = names[price.measure]();
  return [name, gloss && small(gloss)];
}

function footnotesOf({ reason, basis, year_variation: variation }) {
  // A stored reason names columns, which a reader of the report has not seen.
  const inWords = (text) =>
    text
      .replace(/\bgamma\b/g, "γ")
      .replace(/\bhill\b/g, "its Hill estimate")
      .replace(/\d{1,3}(,\d{3}){3,}/g, (digits) => amount(digits.replaceAll(",", "")));
  return [
    ...(reason?.split("; ") ?? []).map((text) => sentence(inWords(text))),
    ...(variation ? [`Allows next year's level to vary by ${whole(100 * variation)}%.`] : []),
    ...(basis === "empirical" ? ["Rests on claims below the threshold."] : []),
  ];
}

const flagTitles = (doubts) =>
  doubts.map(({ title, minor }, i) => [
    i > 0 && "; ",
    html("span", { class: minor ? null : "warn" }, title),
  ]);

// `shared` are the doubts that every price carries.
function priceTable(row, { risk: stored, positive }, shared) {
  const risk = stored.flatMap(withPremium);
  const ownFlags = (price) => flagsOf(row, price).filter((doubt) => !shared.includes(doubt));
  // Many rows share a note, so those of a price with figures stand once, below the table.
  const footnotes = [...new Set(risk.filter((p) => p.estimate != null).flatMap(footnotesOf))];
  const letter = (text) => {
    const place = footnotes.indexOf(text);
    return String.fromCharCode(97 + (place % 26)).repeat(1 + Math.floor(place / 26));
  };
  const notes = (price) => {
    if (price.estimate == null) return prose(footnotesOf(price).join(" "));
    const letters = footnotesOf(price).map(letter).sort();
    return [flagTitles(ownFlags(price)), letters.map((each) => ` (${each})`)];
  };
  const experience = [
    column("Observed", "number", observedCell),
    column("Claims seen", "number", (price) => count(price.observed_count)),
    column("Claims expected", "number", (price) => expectedCount(price.expected_count)),
  ];
  // Runs from before experience was stored have none.
  const hasExperience = risk.some((price) => price.observed_count != null);
  const hasMean = risk.some((price) => price.estimate_mean != null);
  const hasNotes = risk.some((price) => footnotesOf(price).length || ownFlags(price).length);
  const columns = [
    column("Measure", "name", (price) => measureName(price, positive / row.n)),
    column("Estimate", "number strong", estimateCell),
    column(intervalTitle, "number range", estimateRange),
    ...(hasMean ? [column("Mean", "number", (price) => estimate(price.estimate_mean))] : []),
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
      hasMean && html("li", {}, "Mean is the average over the model's uncertainty, where finite."),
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
  const isHill = index(row.price_gamma) === index(details.intervals.find((i) => i.headline)?.hill);
  const differs = index(row.price_gamma) !== index(row.gamma);
  const priced = details.risk.filter((price) => price.estimate != null);
  const shared = doubtsOf(row).filter(
    ({ name }) => priced.length && priced.every((price) => price.flags?.includes(name)),
  );
  const grave = shared.filter(({ minor }) => !minor);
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
        html("strong", {}, `maximum loss of ${statedAmount(row.max_loss)}`),
        ". ",
      ],
    ),
    grave.length > 0 && note("Every figure carries the series' flags: ", flagTitles(grave), "."),
    priceTable(row, details, shared),
  );
}
