// Elements and numbers. Strings only ever become text nodes, so no name can become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) element.append(child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const note = (...children) => html("p", { class: "note" }, children);
const small = (...children) => html("small", {}, children);
const section = (title, ...children) => html("section", {}, html("h3", {}, title), children);
const fact = (title, ...value) => html("div", {}, html("dt", {}, title), html("dd", {}, value));
const facts = (...children) => html("dl", { class: "facts" }, children);
const folded = (title, ...children) => html("details", {}, html("summary", {}, title), children);

// Our messages put commands and config keys in backticks.
const prose = (text) => text.split("`").map((part, i) => (i % 2 ? html("code", {}, part) : part));

function numberFormat(options) {
  const { format } = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (value) => format(value).replace("-", "−");
}

const whole = numberFormat({ maximumFractionDigits: 0 });
const oneDecimal = numberFormat({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
const threeDecimals = numberFormat({ minimumFractionDigits: 3, maximumFractionDigits: 3 });
const twoDigits = numberFormat({ minimumSignificantDigits: 2, maximumSignificantDigits: 2 });
const threeDigits = numberFormat({ maximumSignificantDigits: 3 });
const sixDigits = numberFormat({ maximumSignificantDigits: 6 });
const allDigits = numberFormat({ maximumSignificantDigits: 15 });
const compact = numberFormat({ notation: "compact", maximumSignificantDigits: 6 });
const spelledOut = (digits) =>
  numberFormat({ notation: "compact", compactDisplay: "long", maximumSignificantDigits: digits });
const percent = numberFormat({ style: "percent", maximumSignificantDigits: 10 });
const MISSING = "–";
const NEARLY_NOTHING = "almost 0";

function withPowerOfTen(value) {
  const [digits, power] = value.toExponential(2).split("e+");
  return `${threeDigits(digits)} × 10${power.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit])}`;
}

function formatter(ordinary) {
  return (stored) => {
    if (stored == null) return MISSING;
    const value = Number(stored); // JSON holds infinity as the word "Infinity"
    if (Math.abs(value) === Infinity) return value > 0 ? "infinite" : "minus infinity";
    const size = Math.abs(value);
    if (size > 0 && size < 1e-6) return NEARLY_NOTHING;
    return size >= 1e15 ? withPowerOfTen(value) : ordinary(value);
  };
}

const count = formatter(whole);
const index = formatter(threeDecimals);
const tenths = formatter(oneDecimal);
// From 100 million on, a row of zeros is hard to count: 138 billion.
const orInWords = (ordinary, digits) => {
  const words = spelledOut(digits);
  return formatter((value) => (Math.abs(value) >= 1e8 ? words(value) : ordinary(value)));
};
const estimate = orInWords(threeDigits, 3);
const amount = orInWords((value) => (value >= 1000 ? whole(value) : sixDigits(value)), 4);
const statedAmount = orInWords(allDigits, 15);
const yearlyRate = (rate) => `${rate < 0 ? "−" : "+"}${oneDecimal(Math.abs(100 * rate))}% a year`;
const expectedCount = formatter((value) =>
  value >= 100 ? whole(value) : value >= 1 ? oneDecimal(value) : twoDigits(value),
);
const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;
const signed = (value) =>
  value == null ? MISSING : `${value < 0 ? "−" : "+"}${index(Math.abs(value))}`;

function range(lower, upper, format) {
  if (lower == null || Number(lower) === Infinity) return format(lower);
  const low = lower > 0 && lower < Math.min(0.01, upper / 1e4) ? NEARLY_NOTHING : format(lower);
  return `${low} to ${Number(upper) === Infinity ? "infinity" : format(upper)}`;
}

const intervalOf = (row) => range(row.gamma_lower, row.gamma_upper, index);
const estimateRange = (row) => range(row.estimate_lower, row.estimate_upper, estimate);

// A layer's terms go on a line of their own.
function priceName(name) {
  const [start, terms] = name.split(/, (?=with )/);
  return [start, terms && small(terms)];
}

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
// Our messages start in lower case and have no full stop.
const sentence = (text) => capitalised(text) + (text.endsWith(".") ? "" : ".");

const collator = new Intl.Collator("en", { numeric: true });
// These letters are no plain letter with an accent, though they are typed as one.
const TYPED_AS = { ø: "o", æ: "ae", œ: "oe", ß: "ss", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i" };
const searchable = (text) =>
  text
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/\p{L}/gu, (letter) => TYPED_AS[letter] ?? letter)
    .replace(/(?<=\d),(?=\d)/g, "");

// A test of rows, for what is typed in `input`. Every word must stand in `textOf(row)`.
function matching(input, textOf) {
  const words = searchable(input.value).split(/\s+/);
  return (row) => words.every((word) => (row.text ??= searchable(textOf(row))).includes(word));
}
