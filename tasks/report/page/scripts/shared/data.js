// The run's results, and how a series is named and reached.

const report = JSON.parse(byId("portfolio-data").textContent);
const blocks = JSON.parse(byId("details-data").textContent);

const recordsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));

const portfolio = recordsOf(report.series).map((row, place) => Object.assign(row, { place }));
const changes = recordsOf(report.changes);
const priceMoves = recordsOf(report.priceMoves);
for (const block of blocks) for (const place of block.places) portfolio[place].block = block;
const severalDatasets = new Set([...portfolio, ...changes].map((row) => row.dataset)).size > 1;
const intervalTitle = `${percent(report.level)} interval`;

const unsplit = new Set(report.unsplit);
const isWholeDataset = (row) => row.place != null && unsplit.has(row.dataset);
const nameOf = (row) => (isWholeDataset(row) ? row.dataset : row.series);
const nameKey = (row) => `${nameOf(row)} ${row.dataset}`;
const searchName = (row) => (severalDatasets ? nameKey(row) : nameOf(row));
const meanInDoubt = (row) => row.gamma_upper >= 1 && !row.max_loss;
const byName = sorted(portfolio, nameKey, 1);
const heaviestFirst = sorted(byName, (row) => row.gamma, -1);

const addressOf = (row) =>
  `#series/${encodeURIComponent(row.dataset)}/${encodeURIComponent(row.series)}`;
const fullName = (row) => [
  html("bdi", {}, nameOf(row)),
  severalDatasets && !isWholeDataset(row) && [" ", html("bdi", { class: "dataset" }, row.dataset)],
];
const seriesLink = (row) => html("a", { href: addressOf(row), title: nameOf(row) }, fullName(row));
