// A series' private release.

const NONE_YET = "None has been drawn. A new series waits for its data set's next draw.";

function spending({ spent }) {
  const budget = small(`of a budget of ${sixDigits(report.budget)}`);
  return fact("Exports have cost a claim", `ε = ${sixDigits(spent)}`, budget);
}

function releaseSection({ release, release_status: status, charts }) {
  const title = "The private release";
  // A release can be withdrawn after the run.
  const why = report.whyNoRelease[release.status === "withdrawn" ? release.status : status];
  if (release.status !== "released") {
    const refusal = release.reason && `None was made. ${sentence(release.reason)}`;
    return section(
      title,
      note(prose(why ?? refusal ?? NONE_YET)),
      release.spent != null && facts(spending(release)),
    );
  }
  const about = html(
    "div",
    {},
    facts(
      fact("Drawn", release.day),
      (release.exported || release.refundable) && fact("Exported", release.exported ?? "Not yet"),
      fact("Its privacy cost", `ε = ${sixDigits(release.epsilon)}`),
      spending(release),
      fact("Calibration", release.calibration),
      release.unit &&
        fact(
          "Unit",
          html("bdi", {}, release.unit),
          small(`at most ${counted(release.unit_cap, "claim")} of each`),
        ),
      fact("Synthetic values", count(release.size)),
      fact("Their threshold", amount(release.threshold)),
      fact("Their γ", index(release.gamma)),
      release.gamma_lower != null &&
        fact(`Released ${percent(release.level)} interval`, intervalOf(release)),
    ),
    why && note(prose(why)),
    !release.latest && note("A later release has replaced this one."),
    note(
      `It protects ${release.protects}. Its threshold and γ are its own, so they differ from those above, `,
      "and it does not follow claims added since it was drawn. ",
      prose("Share it with `evi export`; this plot shows real claims."),
    ),
  );
  return section(
    title,
    html("div", { class: "charts" }, charts.synthetic && chartFigure(charts.synthetic), about),
  );
}
