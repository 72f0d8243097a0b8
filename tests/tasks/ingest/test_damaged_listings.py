"""Seeded listings, both ways: damage never goes unnoticed, and no clean listing is suspected."""

import datetime as dt
import io
import os

import numpy as np
import pytest
import xlsxwriter

from tasks.errors import InputError

SEEDS = range(int(os.environ.get("EVICORE_SEEDS", "3")))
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
        self.rows = [[str(cells[name][n]) for name in self.header] for n in range(size)]
        self.largest = np.argsort(self.amounts)[-int(rng.integers(1, 6)) :]

    def text(self, delimiter=","):
        return "".join(delimiter.join(row) + "\n" for row in [self.header, *self.rows])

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


DAMAGES = {
    "line breaks": line_breaks,
    "line breaks, padded": lambda one: line_breaks(one, padded=True),
    "thousands": thousands,
    "thousands that fill the last column": lambda one: thousands(one, fill=True),
    "hollow subtotals": lambda one: subtotals(one, False),
    "filled subtotals": lambda one: subtotals(one, True),
    "subtotals above": lambda one: subtotals(one, True, above=True),
    "one subtotal and a total": one_subtotal_and_total,
    "booked negative": booked_negative,
    "approximate": lambda one: one.rewrite("approx {:.0f}".format),
    "errors": lambda one: one.rewrite(lambda _: one.rng.choice(["#REF!", "#N/A", "#####"])),
    "overpunch": lambda one: one.rewrite(lambda amount: f"{amount:.1f}M"),
    "brackets": lambda one: one.rewrite("({:.2f})".format),
    "yen": lambda one: one.rewrite(lambda amount: f"¥{160 * amount:.0f}"),
    "formulas": lambda one: one.workbook(lambda amount, _: (f"={amount}+0",)),
    "date formats": lambda one: one.workbook(lambda amount, dated: (amount, dated)),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_damage_gives_the_clean_answer_a_refusal_or_the_flag(damage, read):
    unnoticed = []
    for seed in SEEDS:
        listing = Listing(seed)
        try:
            claims = read(DAMAGES[damage](listing), max_rejected=0.2)
        except InputError:
            continue
        if sorted(claims.frame["amount"]) != sorted(listing.amounts) and not claims.doubtful:
            unnoticed.append(seed)
    assert unnoticed == []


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
