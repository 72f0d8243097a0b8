// A series' private release.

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
