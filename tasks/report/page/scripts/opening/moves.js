// What moved since the previous run.

function describeChange(change) {
  if (change.change === "appeared") return "New in this run";
  if (change.change === "vanished") return html("span", { class: "warn" }, "Gone from the data");
  if (change.change === "moved") {
    return change.outside
      ? html("span", { class: "warn" }, "Outside the earlier interval")
      : "Within the earlier interval";
  }
  if (change.status_before === "ok") return html("span", { class: "warn" }, "Lost its interval");
  return portfolio[change.place].gamma == null
    ? "Still no interval, for another reason"
    : "Now has an interval";
}

const CAUSES = { claims: "its claims", settings: "the settings", method: "the statistics" };

// New claims are the usual cause, and go without saying.
function causeOf({ cause }) {
  if (!cause || cause === "claims") return null;
  const causes = cause.split(", ").map((each) => CAUSES[each] ?? "other series");
  return small(`Changed: ${causes.join(", ")}`);
}

function showChanges() {
  if (!changes.length) return;
  const now = (change) => portfolio[change.place] ?? {};
  const name = (change) => (change.place == null ? fullName(change) : seriesLink(now(change)));
  const columns = [
    column("Series", "name", name, nameKey),
    column(
      "γ before",
      "number",
      (c) => index(c.gamma_before),
      (c) => c.gamma_before,
    ),
    column(
      "γ now",
      "number",
      (c) => index(now(c).gamma),
      (c) => now(c).gamma,
    ),
    column(
      "Move",
      "number strong",
      (c) => signed(c.move),
      (c) => c.move,
    ),
    column(
      "Claims before",
      "number minor",
      (c) => count(c.n_before),
      (c) => c.n_before,
    ),
    column(
      "Claims now",
      "number minor",
      (c) => count(now(c).n),
      (c) => now(c).n,
    ),
    column("Notes", "words", (c) => [describeChange(c), causeOf(c)]),
  ];
  byId("changes").append(sortableTable("What moved", columns, changes, 10).element);
}
