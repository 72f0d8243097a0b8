// A series by calendar year: the claims seen beside those that a steady frequency would give.

function yearChart(years, field, title, caption) {
  const isPartial = (year) => year.share_of_year < 1;
  const bars = (tone, label, rows) => ({
    shape: "bars",
    tone,
    label,
    x: rows.map(({ year }) => year),
    y: rows.map((row) => row[field]),
  });
  const expected = years.map((row) => row[`expected_${field}`]);
  const highest = Math.max(1, ...expected, ...years.map((row) => row[field]));
  return chartFigure({
    title,
    caption,
    x: yearAxis(years),
    y: { label: "Number of claims", unit: "count", limits: [0, 1.06 * highest] },
    marks: [
      bars(
        "fit",
        "Seen",
        years.filter((year) => !isPartial(year)),
      ),
      bars("fit partial", "Seen in a partial year", years.filter(isPartial)),
      {
        shape: "line",
        tone: "contrast",
        label: "Expected at a steady frequency",
        x: acrossYears(years),
        y: expected.flatMap((value) => [value, value]),
      },
    ],
  });
}

function yearsSection(row, details) {
  const years = recordsOf(details.years);
  if (years.length < 2) return null;
  const hasThreshold = years[0].exceedances != null;
  const hasExposure = years.some((year) => Math.abs(year.exposure - year.share_of_year) > 0.001);
  const columns = [
    column("Year", "", ({ year, share_of_year: share }) => [
      `${year}`,
      share < 1 && small(`${percent(share)} of it`),
    ]),
    hasExposure && column("Exposure", "number", (year) => amount(year.exposure)),
    column("Claims", "number strong", (year) => count(year.claims)),
    column("Expected", "number", (year) => expectedCount(year.expected_claims)),
    hasThreshold && [
      column("Above the threshold", "number strong", (year) => count(year.exceedances)),
      column("Expected", "number", (year) => expectedCount(year.expected_exceedances)),
    ],
  ];
  return section(
    "Year by year",
    note(
      hasExposure
        ? "The line spreads the claims over the years in proportion to their exposure. "
        : "The line spreads the claims evenly over time, as no exposure by year was given. ",
      details.risk.some((price) => Math.abs(price.trend) >= 0.0005)
        ? "The prices per year do not follow this line: they project the trend of the bars."
        : "Figures per year assume that the bars only scatter around it.",
    ),
    html(
      "div",
      { class: "charts" },
      hasThreshold &&
        yearChart(
          years,
          "exceedances",
          "Large claims by year",
          `The claims above the threshold of ${amount(row.threshold)}. A rise here alone suggests inflation.`,
        ),
      yearChart(
        years,
        "claims",
        "All claims by year",
        "The claims above zero. Low last years suggest that claims are still to be reported.",
      ),
    ),
    folded(
      "The figures for each year",
      plainTable("Year by year", columns.flat().filter(Boolean), years),
    ),
  );
}
