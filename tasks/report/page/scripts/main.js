// The address decides which page shows, so that links and the Back button work.

const reportTitle = document.title;
let departure = null; // where the reader left the opening page

function addressed() {
  const [, ...parts] = location.hash.split("/");
  try {
    const [dataset, series] = parts.map(decodeURIComponent);
    return portfolio.find((row) => row.dataset === dataset && row.series === series);
  } catch {
    return undefined; // a mangled address opens the portfolio
  }
}

async function showAddressedPage() {
  const row = addressed();
  if (row && !byId("portfolio").hidden) departure = { top: scrollY, link: document.activeElement };
  const page = row && (await seriesPage(row));
  if (row !== addressed()) return; // the reader has moved on meanwhile

  byId("series").replaceChildren(page ?? "");
  byId("series").hidden = !row;
  byId("portfolio").hidden = Boolean(row);
  document.title = row ? `${nameOf(row)} · ${reportTitle}` : reportTitle;
  if (row) {
    scrollTo(0, 0);
    page.querySelector("h2").focus({ preventScroll: true });
  } else if (departure) {
    scrollTo(0, departure.top);
    departure.link.focus({ preventScroll: true });
    departure = null;
  }
}

showPrices();
showForest();
showConcerns();
showChanges();
showTable();
addEventListener("hashchange", showAddressedPage);
showAddressedPage();
