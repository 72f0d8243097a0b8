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

function causeOf({ cause }) {
  const causes = cause?.split(", ").map((each) => CAUSES[each] ?? "other series");
  return causes && small(`Changed: ${causes.join(", ")}`);
}

function showPriceMoves() {
  if (!priceMoves.length) return;
  const move = ({ words, sharp }) => html("span", { class: sharp ? "warn" : null }, words);
  const columns = [
    column("Series", "name", ({ place, dataset }) =>
      place == null ? ["Programme of ", html("bdi", {}, dataset)] : seriesLink(portfolio[place]),
    ),
    column("Price", "measure", ({ price }) => priceName(price)),
    column("Before", "number", (price) => estimate(price.estimate_before)),
    column("Now", "number", (price) => estimate(price.estimate_after)),
    column("Move", "number strong", move, (price) => Number(price.move)),
    column("Cause", "words", causeOf),
  ];
  byId("price-moves").append(sortableTable("Prices that moved", columns, priceMoves, 10).element);
}

function showChanges() {
  const rows = changes.filter(({ change }) => change !== "price_moved");
  if (!rows.length) return;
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
  byId("changes").append(sortableTable("Series that changed", columns, rows, 10).element);
}
