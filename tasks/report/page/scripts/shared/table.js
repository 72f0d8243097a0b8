// Tables. A column has a `title`, a `cell(row)`, a `kind` for its style and, to sort by, a `key`.

const column = (title, kind, cell, key) => ({ title, kind, cell, key });

function tableRow(columns, row, attributes = {}) {
  // On a narrow screen a cell can show its `data-title` in place of the table's heading.
  const cells = columns.map(({ title, kind, cell }, i) =>
    i
      ? html("td", { class: kind, "data-title": title }, cell(row))
      : html("th", { class: kind, scope: "row" }, cell(row)),
  );
  return html("tr", attributes, cells);
}

function tableFrame(label, headings, body) {
  const head = html("thead", {}, html("tr", {}, headings));
  const table = html("table", { "aria-label": label }, head, body);
  return html("div", { class: "scroll" }, table);
}

const headingsOf = (columns) =>
  columns.map(({ title, kind }) => html("th", { class: kind, scope: "col" }, title));

function plainTable(label, columns, rows, attributesOf = () => ({})) {
  const body = html(
    "tbody",
    {},
    rows.map((row) => tableRow(columns, row, attributesOf(row))),
  );
  return tableFrame(label, headingsOf(columns), body);
}

// Neighbouring rows with the same `groupOf(row)` stand under that heading.
function groupedTable(label, columns, rows, groupOf) {
  const bodies = [...new Set(rows.map(groupOf))].map((group) =>
    html(
      "tbody",
      {},
      html(
        "tr",
        { class: "group" },
        html("th", { scope: "rowgroup", colspan: columns.length }, group),
      ),
      rows.filter((row) => groupOf(row) === group).map((row) => tableRow(columns, row)),
    ),
  );
  return tableFrame(label, headingsOf(columns), bodies);
}

// Rows without a value stay last, whichever way a column is sorted.
function sorted(rows, key, direction) {
  const keyed = rows.map((row) => [key(row), row]);
  keyed.sort(([a], [b]) => {
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));
  });
  return keyed.map(([, row]) => row);
}

const MOST_PRINTED_ROWS = 500;

// A sortable table that shows a page of rows at a time. `keep(test)` filters it.
function sortableTable(label, columns, rows, pageSize) {
  let [ordered, test, shown] = [rows, () => true, pageSize];
  const body = html("tbody");
  const status = html("span", { role: "status" });
  const more = html("button", { type: "button", click: showMore }, "Show more");
  const headings = columns.map(({ title, kind, key }, i) =>
    html(
      "th",
      { class: kind, scope: "col" },
      key ? html("button", { type: "button", click: () => sortBy(i) }, title) : title,
    ),
  );

  function draw(most = shown) {
    const kept = ordered.filter(test);
    body.replaceChildren(...kept.slice(0, most).map((row) => tableRow(columns, row)));
    more.hidden = kept.length <= most;
    const words = [];
    if (kept.length < rows.length)
      words.push(`Matching: ${whole(kept.length)} of ${whole(rows.length)}.`);
    if (kept.length > most)
      words.push(`Showing the first ${whole(most)} of ${whole(kept.length)}.`);
    status.textContent = kept.length ? words.join(" ") : "Nothing matches.";
  }

  function showMore() {
    const next = shown;
    shown += 200;
    draw();
    body.rows[next].querySelector("a")?.focus({ preventScroll: true });
  }

  function sortBy(i) {
    const was = headings[i].getAttribute("aria-sort");
    const ascending = was ? was === "descending" : columns[i].kind === "name";
    headings.forEach((heading) => heading.removeAttribute("aria-sort"));
    headings[i].setAttribute("aria-sort", ascending ? "ascending" : "descending");
    ordered = sorted(rows, columns[i].key, ascending ? 1 : -1);
    draw();
  }

  function keep(newTest) {
    [test, shown] = [newTest, pageSize];
    draw();
  }

  addEventListener("beforeprint", () => {
    if (ordered.filter(test).length <= MOST_PRINTED_ROWS) draw(MOST_PRINTED_ROWS);
  });
  addEventListener("afterprint", () => draw());
  draw();
  const footer = html("p", { class: "note paging" }, status, more);
  return { element: html("div", {}, tableFrame(label, headings, body), footer), keep, sortBy };
}
