"""Seeded listings, both ways: damage never goes unnoticed, and no clean listing is suspected."""

import datetime as dt
import io
import os
import re

import numpy as np
import pytest
import xlsxwriter

from tasks.errors import InputError

SEEDS = range(int(os.environ.get("EVICORE_SEEDS", "8")))
STYLES = ["cents", "whole", "heaped", "round", "tariff", "indexed"]


class Listing:
    """Rows of text under a header, with the columns in a random order."""

    def __init__(self, seed, styles=STYLES):
        self.rng = rng = np.random.default_rng(seed)
        size = int(rng.choice([60, 300, 900]))
        loss = 2000 * (1 + rng.pareto(rng.choice([1.0, 1.5, 2.5]), size))
        years = np.sort(rng.integers(2015, 2023, size))
        style = styles[seed % len(styles)]
        loss = {
            "cents": loss,
            "whole": loss.round(),
            "heaped": np.where(rng.random(size) < 0.5, loss.round(-3), loss),
            "round": loss.round(-3),
            "tariff": np.where(rng.random(size) < 0.6, rng.choice(loss[:5], size), loss),
            "indexed": loss.round(-2) * 1.037 ** (2023 - years),
        }[style]
        if rng.random() < 0.3:  # recoveries
            loss = np.where(rng.random(size) < 0.08, -loss.round(-1) / 10, loss)
        self.form = "{:.0f}" if style in ("whole", "round") else "{:.2f}"
        self.amounts = [float(self.form.format(one)) for one in loss]
        cells = {
            "claim_no": [f"C{number:05}" for number in range(size)],
            "date": [str(dt.date(year, 1 + n % 12, 1 + n % 28)) for n, year in enumerate(years)],
            "cause": rng.choice(["Burst pipe", "Fire in store", "Total loss", "Hail"], size),
            "injured": rng.poisson(0.5, size).astype(str),
            "paid": [self.form.format(one * rng.random()) for one in loss],
        }
        self.header = [name for name in rng.permutation(list(cells)) if rng.random() < 0.8]
        self.header = self.header or ["date"]
        self.place = int(rng.integers(len(self.header) + 1))
        self.header.insert(self.place, "loss")
        if rng.random() < 0.5:
            self.header.append("note")
        cells["note"] = rng.choice(["", "See file"], size, p=[0.9, 0.1])
        cells["loss"] = list(map(self.form.format, self.amounts))
        self.years = years
        self.keys = {}
        self.rows = [[str(cells[name][n]) for name in self.header] for n in range(size)]
        self.largest = np.argsort(self.amounts)[-int(rng.integers(1, 6)) :]

    def text(self, delimiter=","):
        return "".join(delimiter.join(row) + "\n" for row in [self.header, *self.rows])

    def with_column(self, name, cells):
        """Puts the column first, unless the listing has it."""
        if name not in self.header:
            self.header.insert(0, name)
            self.rows = [[cell, *row] for cell, row in zip(cells, self.rows, strict=True)]
            self.place += 1
        return self.header.index(name)

    def with_ids(self):
        return self.with_column("claim_no", [f"C{n:05}" for n in range(len(self.rows))])

    def with_amount(self, row, amount):
        return [*row[: self.place], self.form.format(amount), *row[self.place + 1 :]]

    def rewrite(self, write):
        for number in self.largest:
            self.rows[number][self.place] = write(self.amounts[number])
        return self.text()

    def total(self, first, stop, filled):
        row = list(self.rows[stop - 1]) if filled else [""] * len(self.header)
        row[self.place] = self.form.format(sum(self.amounts[first:stop]))
        return row

    def workbook(self, write):
        buffer = io.BytesIO()
        with xlsxwriter.Workbook(buffer) as book:
            sheet, dated = book.add_worksheet(), book.add_format({"num_format": "dd/mm/yyyy"})
            sheet.write_row(0, 1, self.header)
            for number, (row, amount) in enumerate(zip(self.rows, self.amounts, strict=True)):
                sheet.write_row(number + 1, 1, row)
                cell = write(amount, dated) if number in self.largest else (amount,)
                sheet.write(number + 1, self.place + 1, *cell)
        return buffer.getvalue()


def three_lines(listing):
    listing.header[1:1] = ["place", "comment"]
    for number, row in enumerate(listing.rows):
        is_broken = number in listing.largest or number % 30 == 0
        row[1:1] = [words + "\n" * is_broken for words in ("Old town", "River flood.")]
    listing.header.append("cause of loss")
    listing.rows = [[*row, "Storm"] for row in listing.rows]
    return listing.text("\t")


def line_breaks(listing, padded=False):
    listing.header.insert(1, "comment")
    rows = []
    for number, row in enumerate(listing.rows):
        if number in listing.largest:
            blanks = [""] * padded
            rows += [[row[0], "River flood.", *blanks * (len(row) - 1)]]
            rows += [["Roads closed", *row[1:], *blanks]]
        else:
            rows.append([row[0], "River flood.", *row[1:]])
    listing.rows = rows
    return listing.text("\t")


def thousands(listing, fill=False):
    if fill and "note" not in listing.header:
        listing.header.append("note")
        listing.rows = [[*row, ""] for row in listing.rows]
    for number in listing.largest if fill else ():
        if not listing.rows[number][-1]:
            listing.rows[number].pop()
    return listing.rewrite(listing.form.replace(":", ":,").format)


def subtotals(listing, filled, above=False):
    size = len(listing.rows)
    edges = [0, *sorted(listing.rng.choice(range(5, size - 4, 5), 5, replace=False)), size]
    rows = []
    for first, stop in zip(edges, edges[1:], strict=False):  # noqa: RUF007
        total = [listing.total(first, stop, filled)]
        rows += total * above + listing.rows[first:stop] + total * (not above)
    if listing.rng.random() < 0.5:
        rows.insert(0 if above else len(rows), listing.total(0, size, filled))
    listing.rows = rows
    return listing.text()


def one_subtotal_and_total(listing):
    subtotal, total = listing.total(0, 20, False), listing.total(0, len(listing.rows), False)
    listing.rows = [*listing.rows[:20], subtotal, *listing.rows[20:], total]
    return listing.text()


def booked_negative(listing):
    for row, amount in zip(listing.rows, listing.amounts, strict=True):
        row[listing.place] = listing.form.format(-amount)
    return listing.text()


def long_layout(listing, name="Gross", key=None):
    """Three rows for each claim, of which the first or last is the sum of the others."""
    listing.header.append("basis")
    rows, at = [], 2 * int(listing.rng.integers(2))
    for row, amount in zip(listing.rows, listing.amounts, strict=True):
        part = float(listing.form.format(amount * listing.rng.uniform(0.1, 0.6)))
        block = [(part, "Ceded"), (amount - part, "Net")]
        block.insert(at, (amount, name))
        rows += [[*listing.with_amount(row, size), basis] for size, basis in block]
    listing.rows = rows
    keys = {"series": "basis", "filters": [{"column": "basis", "include": name}]}
    listing.keys = {key: keys[key]} if key else {}
    return listing.text()


def shares(listing, combine=True):
    """The largest claims, and some others, are shared 50, 25 and 25."""
    listing.with_ids()
    listing.form, rows = "{:.4f}", []
    for number, (row, amount) in enumerate(zip(listing.rows, listing.amounts, strict=True)):
        parts = (0.5, 0.25, 0.25) if number in listing.largest or number % 20 == 0 else (1,)
        rows += [listing.with_amount(row, amount * part) for part in parts]
    listing.rows, listing.keys = rows, {"id": "claim_no", "combine": "sum"} if combine else {}
    return listing.text()


def headings(listing):
    listing.with_ids()
    listing.with_column("date", [f"{year}-03-04" for year in listing.years])
    form = listing.rng.choice(["{}", "Year {}", "{} Q1"])
    padding = [""] * (len(listing.header) - 1) * int(listing.rng.integers(2))
    for number in np.unique(listing.years, return_index=True)[1][::-1]:
        listing.rows.insert(number, [form.format(listing.years[number]), *padding])
    return listing.text()


def repeats(listing, largest=True):
    listing.with_ids()
    for number in listing.largest if largest else np.argsort(listing.amounts)[:10]:
        listing.rows += [listing.rows[number]] * int(listing.rng.integers(1, 3))
        listing.amounts += (
            []
            if largest
            else [listing.amounts[number]] * (len(listing.rows) - len(listing.amounts))
        )
    return listing.text()


def various(listing):
    place = listing.with_ids()
    row = listing.with_amount(listing.rows[0], 1.37 * max(listing.amounts))
    listing.rows.insert(len(listing.rows) // 2, [*row[:place], "Various", *row[place + 1 :]])
    return listing.text()


def ids_that_restart(listing):
    listing.with_ids()
    listing.with_column("date", [f"{year}-03-04" for year in listing.years])
    place = listing.header.index("claim_no")
    for number, (row, year) in enumerate(zip(listing.rows, listing.years, strict=True)):
        row[place] = str(number + 1 - listing.years.searchsorted(year))
    return listing.text()


MOVED, TOTALS = "moved to other columns|cells than the header", "look like subtotals"
# Each damage, and the cause that a refusal must give. With none, it may not be refused.
DAMAGES = {
    "line breaks": (line_breaks, MOVED),
    "line breaks, padded": (lambda one: line_breaks(one, padded=True), MOVED),
    "thousands": (thousands, "ambiguous: the mark"),
    "thousands that fill the last column": (lambda one: thousands(one, fill=True), None),
    "hollow subtotals": (lambda one: subtotals(one, False), TOTALS),
    "filled subtotals": (lambda one: subtotals(one, True), TOTALS),
    "subtotals above": (lambda one: subtotals(one, True, above=True), TOTALS),
    "one subtotal and a total": (one_subtotal_and_total, TOTALS),
    "booked negative": (booked_negative, "`flip_sign: true`"),
    "approximate": (lambda one: one.rewrite("approx {:.0f}".format), None),
    "errors": (lambda one: one.rewrite(lambda _: one.rng.choice(["#REF!", "#N/A", "###"])), None),
    "overpunch": (lambda one: one.rewrite("{:.1f}M".format), "`suffixes: overpunch`"),
    "brackets": (lambda one: one.rewrite("({:.2f})".format), None),
    "yen": (lambda one: one.rewrite(lambda amount: f"¥{160 * amount:.0f}"), None),
    "formulas": (lambda one: one.workbook(lambda x, _: (f"={x}+0",)), "never calculated"),
    "date formats": (lambda one: one.workbook(lambda amount, dated: (amount, dated)), None),
    "a long layout": (long_layout, r'include: \["Gross"\]'),
    "a total for each claim": (lambda one: long_layout(one, "Total"), r'include: \["Total"\]'),
    "shares, not combined": (lambda one: shares(one, combine=False), None),
    "repeats in the tail": (repeats, None),
    "various": (various, None),
}
# What must be read right, with no flag.
LAYOUTS = {
    "long, by series": lambda one: long_layout(one, key="series"),
    "long, filtered": lambda one: long_layout(one, "Total", key="filters"),
    "shares": shares,
    "headings": headings,
    "rows over three lines": three_lines,
    "repeats of small claims": lambda one: repeats(one, largest=False),
    "ids that restart": ids_that_restart,
}


def is_right(claims, listing):
    found = claims.frame.filter(~claims.frame["series"].cast(str).is_in(["Net", "Ceded"]))
    return sorted(found["amount"]) == pytest.approx(sorted(listing.amounts), rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("name", DAMAGES)
def test_damage_gives_the_clean_answer_its_cause_or_the_flag(name, read):
    damage, cause = DAMAGES[name]
    wrong = {}
    for seed in SEEDS:
        listing = Listing(seed)
        try:
            claims = read(damage(listing), max_rejected=0.2)
        except InputError as error:
            if not (cause and re.search(cause, str(error))):
                wrong[seed] = str(error)
        else:
            if not (claims.doubtful or is_right(claims, listing)):
                wrong[seed] = claims.notes
    assert wrong == {}


@pytest.mark.slow
@pytest.mark.parametrize("name", LAYOUTS)
def test_sound_layouts_give_the_clean_answer_and_no_flag(name, read):
    wrong = {}
    for seed in SEEDS:
        listing = Listing(seed)
        claims = read(LAYOUTS[name](listing), **listing.keys)
        if claims.doubtful or not is_right(claims, listing):
            wrong[seed] = claims.notes
    assert wrong == {}


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_clean_listings_are_never_refused_or_flagged(style, read):
    for seed in range(3 * len(SEEDS)):
        listing = Listing(seed, [style])
        if seed % 4 == 0:
            listing.rows.sort(key=lambda row, place=listing.place: float(row[place]))
        text = listing.text(",;\t"[seed % 3])
        claims = read(text.rstrip("\n") if seed % 5 == 0 else text)
        assert sorted(claims.frame["amount"]) == sorted(listing.amounts), seed
        assert (claims.doubtful, claims.notes) == (set(), []), seed
