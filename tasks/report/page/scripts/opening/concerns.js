// The series that need attention, under each concern.

const NAMES_PER_CONCERN = 6;

function showConcerns() {
  const groups = report.concerns.flatMap(({ name, title, words, minor }, i) => {
    if (minor) return [];
    const rows = heaviestFirst.filter((row) => row.concerns.includes(i));
    const listAll = () => {
      byId("search").value = "";
      byId("filter").value = title;
      byId("filter").dispatchEvent(new Event("change"));
      byId("all-series").scrollIntoView();
      byId("filter").focus({ preventScroll: true });
    };
    const named = (row) => {
      const cause = raisedBy(row, name);
      return cause
        ? html("span", { class: "cause" }, seriesLink(row), ". ", prose(cause))
        : seriesLink(row);
    };
    const others = rows.length - NAMES_PER_CONCERN;
    return html(
      "div",
      { class: "concern" },
      html("h3", {}, title, " ", html("span", { class: "count" }, whole(rows.length))),
      html("p", {}, explained({ name, words })),
      html(
        "p",
        { class: "names" },
        rows.slice(0, NAMES_PER_CONCERN).map(named),
        others > 0 &&
          html(
            "button",
            { type: "button", class: "link", click: listAll },
            `and ${whole(others)} more`,
          ),
      ),
    );
  });
  byId("concerns").append(...groups);
}
