// A series' doubts, and what raised each.

const doubtsOf = (row) => [...row.concerns, ...row.remarks].map((i) => report.concerns[i]);
const flagsOf = (row, price) => doubtsOf(row).filter(({ name }) => price.flags?.includes(name));
const flagTitles = (doubts) =>
  doubts.map(({ title, minor }, i) => [
    i > 0 && "; ",
    html("span", { class: minor ? null : "warn" }, title),
  ]);

const explained = ({ name, words }) => [
  prose(words),
  name === "doubtful_input" && [" See ", html("a", { href: "#quality" }, "data quality"), "."],
];

// A stored note names columns and arguments, which a reader of the report has not seen.
const inPlainWords = (text) =>
  text
    .replace(/ \([^()]*in Python\)/g, "")
    .replace(/\bgamma\b/g, "γ")
    .replace(/\bhill\b/g, "its Hill estimate")
    .replace(/\d{1,3}(,\d{3}){3,}/g, (digits) => amount(digits.replaceAll(",", "")));

// These flags are raised by one price. Any other is the same at all of a series' prices.
const OF_ONE_PRICE = ["experience_disagrees"];

// In a sentence, where the store says. `at` is a price that needs no naming.
function raisedBy(row, name, at) {
  const named = (price, text) => sentence(price === at ? text : `At ${price}: ${text}`);
  const noted = row.causes?.find(({ flag }) => flag === name);
  if (noted) return named(OF_ONE_PRICE.includes(name) ? noted.price : at, inPlainWords(noted.cause));
  if (name === "price_moved") {
    const moves = priceMoves.filter(({ place, sharp }) => sharp && place === row.place);
    const { price, words } = moves.find((each) => each.price === at) ?? moves[0];
    return named(price, words);
  }
  if (name === "moved") {
    const before = changes.find(({ place }) => place === row.place).gamma_before;
    return `γ went from ${index(before)} to ${index(row.gamma)}.`;
  }
  if (name === "unlike_its_group" && row.own?.gamma != null)
    return `Its own γ is ${index(row.own.gamma)}, and its group's ${index(row.own.group_gamma)}.`;
  if (name === "model_sensitive" && row.robust)
    return `The robust interval is ${intervalOf(row.robust)}, and this one ${intervalOf(row)}.`;
  if (["infinite_mean", "finite_by_max_loss"].includes(name))
    return `γ is ${index(Math.max(row.gamma, row.price_gamma))}.`;
  return null;
}
