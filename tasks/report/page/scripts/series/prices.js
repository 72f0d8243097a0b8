// A series' risk measures, each with the experience to check it against.

const observedValue = orInWords(
  (value) => (Math.abs(value) >= 100 ? whole(value) : threeDigits(value)),
  4,
);
const undevelopedBelow = (value, text) => value != null && small(`${text} undeveloped`);
const estimateCell = ({ estimate: own, undeveloped_estimate: other }) => [
  estimate(own),
  undevelopedBelow(other, estimate(other)),
];
const rangeCell = ({ undeveloped_lower: lower, undeveloped_upper: upper, ...price }) => [
  estimateRange(price),
  undevelopedBelow(lower, range(lower, upper, estimate)),
];
const isLayerCost = ({ measure }) => measure.startsWith("layer") || measure === "annual_loss";
const observedCell = ({ observed, undeveloped_observed: other, ...price }) => [
  observedValue(observed),
  observed != null && isLayerCost(price) && small("burning cost"),
  undevelopedBelow(other, observedValue(other)),
];

// A premium is stored with its layer's expected loss, and shown as a row after it.
function withPremium(price) {
  if (price.premium == null) return [price];
  const { role, flags, reason, basis, after_limits, year_variation } = price;
  const premium = {
    ...{ role, flags, reason, basis, after_limits, year_variation },
    price: "Upfront premium",
    measure: "premium",
    estimate: price.premium,
    estimate_lower: price.premium_lower,
    estimate_upper: price.premium_upper,
  };
  return [price, premium];
}

const GROUPS = {
  quoted: "To quote",
  beside: "To quote",
  detail: "Behind the layers' prices",
  unasked: "Other measures of a claim",
  default: "Single claims",
};

function nextYearsClaims({ next_count_low: low, next_count_high: high }) {
  if (low == null) return null;
  return high ? `. From ${whole(low)} to ${counted(high, "claim")} next year` : ". Seldom reached";
}

// A probability is over all the amounts, of which only the share `positive` are claims above zero.
function measureName(price, positive) {
  const { probability } = price;
  const beyond = (1 - probability) / positive;
  const claim = positive < 1 ? "positive claim" : "claim";
  const glosses = {
    quantile: () =>
      beyond < 1 ? `1 ${claim} in ${threeDigits(1 / beyond)} is larger` : `Every ${claim} is larger`,
    expected_shortfall: () =>
      beyond < 1
        ? `The mean of the largest ${threeDigits(100 * beyond)}% of ${claim}s`
        : `The mean of every ${claim} and some of the other amounts`,
    return_level: () => "Exceeded that often on average",
    layer_per_claim: () => `Expected loss${positive < 1 ? ", zeros and negatives included" : ""}`,
    layer_per_year: () => [
      price.role === "detail" ? "Expected loss before aggregate terms" : "Expected loss",
      nextYearsClaims(price),
    ],
    annual_loss: () => "Expected loss after its terms",
    premium: () => "With the reinstatement premiums, it pays for the expected loss above",
    annual_loss_quantile: () =>
      `1 year in ${threeDigits(1 / (1 - probability))} costs this much or more`,
  };
  return [priceName(price.price), small(glosses[price.measure]())];
}

function footnotesOf({ reason, basis, year_variation: variation, ...price }) {
  return [
    ...(reason?.split("; ") ?? []).map((text) => sentence(inPlainWords(text))),
    ...(price.after_limits ? ["After policy limits."] : []),
    ...(variation ? [`Allows next year's level to vary by ${whole(100 * variation)}%.`] : []),
    ...(basis === "empirical" ? ["Rests on claims below the threshold."] : []),
  ];
}

// `shared` are the doubts that every price carries.
function priceTable(row, { risk: stored, positive, reported }, shared) {
  const order = Object.values(GROUPS);
  const risk = sorted(stored, ({ role }) => order.indexOf(GROUPS[role]), 1).flatMap(withPremium);
  const ownFlags = (price) => flagsOf(row, price).filter((doubt) => !shared.includes(doubt));
  // Many rows share a note, so those of a price with figures stand once, below the table.
  const footnotes = [...new Set(risk.filter((p) => p.estimate != null).flatMap(footnotesOf))];
  const letter = (text) => {
    const place = footnotes.indexOf(text);
    return String.fromCharCode(97 + (place % 26)).repeat(1 + Math.floor(place / 26));
  };
  const notes = (price) => {
    if (price.estimate == null) return prose(footnotesOf(price).join(" "));
    const letters = [...new Set(footnotesOf(price))].map(letter).sort();
    return [flagTitles(ownFlags(price)), letters.map((each) => ` (${each})`)];
  };
  const experience = [
    column("Observed", "number", observedCell),
    column("Claims seen", "number", (price) => count(price.observed_count)),
    column("Claims expected", "number", (price) => expectedCount(price.expected_count)),
  ];
  // Runs from before experience was stored have none.
  const hasExperience = risk.some((price) => price.observed_count != null);
  const hasNotes = risk.some((price) => footnotesOf(price).length || ownFlags(price).length);
  const columns = [
    column("Measure", "name", (price) => measureName(price, positive / reported)),
    column("Estimate", "number", (price) =>
      html(price.role === "detail" ? "span" : "b", {}, estimateCell(price)),
    ),
    column(intervalTitle, "number range", rangeCell),
    ...(hasExperience ? experience : []),
    column(hasNotes ? "Notes" : "", "words", notes),
  ];
  return html(
    "div",
    { class: "prices" },
    groupedTable("Risk measures", columns, risk, ({ role }) => GROUPS[role]),
    html(
      "ul",
      { class: "footnotes" },
      footnotes.map((text) => html("li", {}, `(${letter(text)}) `, prose(text))),
      hasExperience &&
        html(
          "li",
          {},
          "Observed is the same measure of the claims themselves; ",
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
      row.price_gamma != null && row.method !== "robust" && [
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
