// The page of one series.

async function unpack(block) {
  const bytes = Uint8Array.from(atob(block.packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

function moments({ gamma, gamma_lower: lower, gamma_upper: upper }) {
  if (lower >= 1) return "The whole interval is above 1: the fitted tail has no finite mean.";
  if (gamma >= 1)
    return "The estimate implies an infinite mean, though the interval also allows a finite one.";
  if (upper >= 1)
    return "The estimate implies a finite mean, but the interval does not rule out an infinite one.";
  if (lower >= 0.5) return "The interval points to a finite mean and an infinite variance.";
  if (upper >= 0.5)
    return "The interval points to a finite mean, but does not rule out an infinite variance.";
  if (upper < 0) return "The whole interval is below 0: the tail is light and has an upper end.";
  if (lower <= 0)
    return "The interval points to a finite mean and variance. It includes 0, so the tail may be light.";
  return "The interval points to a finite mean and a finite variance.";
}

function meaning(row) {
  return [
    moments(row),
    row.gamma < 1 &&
      row.price_gamma >= 1 &&
      ` The prices use γ = ${index(row.price_gamma)}, which implies an infinite mean.`,
    row.own?.group_gamma != null && " The estimate draws on its group as well as its own claims.",
    row.max_loss && " A maximum loss cuts the tail off, so every price is finite.",
    row.concerns.length > 0 && " Read the cautions below.",
  ];
}

function ownAndGroup(own) {
  const share = own.weight != null && `${whole(100 * own.weight)}% of the weight`;
  const group = own.group !== "all" && html("bdi", {}, own.group);
  return [
    fact(
      "Its own γ",
      index(own.gamma),
      small(own.gamma == null ? "too few claims alone" : intervalOf(own)),
      share && small(share),
    ),
    fact("Its group's γ", index(own.group_gamma), group && small(group)),
  ];
}

function headline(row, details) {
  const claims = fact(
    "Claims",
    count(row.n),
    details?.reported > 0 &&
      details.reported !== row.n &&
      small(`${whole(details.reported)} reported`),
    details?.positive < details?.reported && small(`${whole(details.positive)} above zero`),
  );
  if (row.gamma == null) {
    return [
      html("p", { class: "lead" }, "No interval. ", prose(sentence(row.reason))),
      facts(claims),
    ];
  }
  return [
    html("p", { class: "lead" }, meaning(row)),
    facts(
      fact("Tail index γ", index(row.gamma)),
      fact(intervalTitle, intervalOf(row)),
      row.robust && [
        fact("Robust γ", index(row.robust.gamma)),
        fact("Robust interval", intervalOf(row.robust)),
      ],
      row.paper && fact("The paper's γ", index(row.paper.gamma), small(intervalOf(row.paper))),
      row.own && ownAndGroup(row.own),
      row.undeveloped &&
        fact("Undeveloped γ", index(row.undeveloped.gamma), small(intervalOf(row.undeveloped))),
      claims,
      fact("In the tail, k", count(row.k)),
      fact("Threshold", amount(row.threshold)),
      fact("Method", capitalised(report.methods[row.method] ?? row.method)),
    ),
  ];
}

// The reason for no interval is in the headline.
function cautions(row) {
  return doubtsOf(row)
    .filter(({ name }) => name !== "no_interval")
    .map(({ name, title, words, minor }) =>
      html(
        "p",
        { class: minor ? "notice slight" : "notice" },
        html("strong", {}, `${title}.`),
        " ",
        prose(raisedBy(row, name)?.concat(" ") ?? ""),
        explained({ name, words }),
      ),
    );
}

function howToAsk(row) {
  const name = nameOf(row);
  const quoted = /^[\w.]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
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
    return other && html("a", { href: addressOf(other), title: nameOf(other) }, label);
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
    html("h2", { tabindex: -1 }, fullName(row)),
    headline(row, details),
    cautions(row),
    details
      ? [
          details.risk.length > 0 && pricesSection(row, details),
          layerYearsSection(row, details),
          developedSection(row, details),
          yearsSection(row, details),
          opinionsSection(row, details),
          evidenceSection(row, details),
          historySection(details),
          releaseSection(details),
        ]
      : howToAsk(row),
  );
}
