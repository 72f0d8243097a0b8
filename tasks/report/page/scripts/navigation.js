// The address decides which page shows, so that links, bookmarks and the Back button work.

const reportTitle = document.title;
let entry = null; // the key of the history entry on show, or null while its page is made
let departure = null; // where the reader last left the opening page

// Where the reader was in each history entry. The browser cannot restore that itself, since it
// would do so before the page is drawn.
const positions = JSON.parse(stored((storage) => storage.getItem("positions")) ?? "{}");

function stored(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // a browser may forbid storage, and then a reload starts at the top
  }
}

function leave() {
  if (entry == null) return;
  positions[entry] = scrollY;
  stored((storage) => storage.setItem("positions", JSON.stringify(positions)));
  if (!byId("portfolio").hidden) departure = { top: scrollY, link: document.activeElement };
}

// The data set and series that the address names, if it names any.
function addressed() {
  const [kind, ...parts] = location.hash.split("/");
  if (kind !== "#series") return null;
  try {
    return parts.map(decodeURIComponent);
  } catch {
    return parts;
  }
}

function tellOfMissing([dataset = "", series = ""]) {
  byId("missing").replaceChildren(
    html("strong", {}, "This report has no series ", html("bdi", {}, series)),
    " in ",
    html("bdi", {}, dataset),
    ". It may have left the data, or have another name now. All series are listed below.",
  );
}

async function showAddressedPage() {
  leave();
  entry = null;
  if (history.state == null) history.replaceState(`${Math.random()}`, "");
  const [key, names] = [history.state, addressed()];
  const row = names && portfolio.find((r) => r.dataset === names[0] && r.series === names[1]);
  const page = row && (await seriesPage(row));
  if (key !== history.state) return; // the reader has moved on meanwhile

  const returns = byId("portfolio").hidden && departure;
  byId("series").replaceChildren(page ?? "");
  byId("series").hidden = !row;
  byId("portfolio").hidden = Boolean(row);
  byId("missing").hidden = Boolean(row) || !names;
  if (names && !row) tellOfMissing(names);
  document.title = row ? `${nameOf(row)} · ${reportTitle}` : reportTitle;

  const part = !names && location.hash.length > 1 && byId(location.hash.slice(1));
  if (key in positions) scrollTo(0, positions[key]);
  else if (part) part.scrollIntoView();
  else scrollTo(0, !names && returns ? departure.top : 0);
  if (part) part.tabIndex = -1;
  const focused = page ? page.querySelector("h2") : part || (returns && departure.link);
  if (focused) focused.focus({ preventScroll: true });
  entry = key;
}

function followTheAddress() {
  history.scrollRestoration = "manual";
  // Left to the browser, a link to a section would scroll before the position is noted.
  addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    history.pushState(null, "", link.href);
    showAddressedPage();
  });
  addEventListener("popstate", showAddressedPage);
  addEventListener("pagehide", leave);
  showAddressedPage();
}
