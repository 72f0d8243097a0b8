"""Reads a column of amounts, and settles its decimal mark on the whole column."""

from collections import Counter
from collections.abc import Collection, Sequence

import polars as pl

from tasks.errors import InputError
from tasks.ingest.formats.table import MIXED
from tasks.ingest.parse.number_shapes import amounts_of, with_shapes

_EITHER_WAY = r"^[-+]?[1-9][0-9]{0,2}\.[0-9]{3}$"
# Cells in the other convention are rejected as slips up to this share; past it the run asks.
_SLIPS = 0.01
_CENTS_FOR_PROOF = 20
# A sign or suffix on less than this share of a column's amounts may mean something else.
RARE = 0.1
# A mainframe writes the last digit and the sign as one character.
_OVERPUNCHED = {
    letter: f"{digit}{sign}"
    for letters, sign in (("{ABCDEFGHI", ""), ("}JKLMNOPQR", "-"))
    for digit, letter in enumerate(letters)
}
# The end of an amount that has no suffix such as K or M.
_END = "[^0-9kmbKMB]*$"

_GROUPED = r"^\D*[0-9]{1,3}(?:(?:\.[0-9]{3})+(?:,[0-9]+)?|(?:,[0-9]{3})+(?:\.[0-9]+)?)\D*$"
_ONE_MARK = r"^\D*[0-9]{1,3}[.,][0-9]{3}\D*$"
_CENTS = r"[.,][0-9]{1,2}\D*$"
_FEWEST = 10


class NumberColumn:
    """Chunks are read by the evidence so far; `settle` says if they must be read again."""

    def __init__(
        self,
        file: str,
        name: str,
        given: str | None,
        missing: Sequence[str] = (),
        delimiter: str | None = None,
        suffixes: str | None = None,
    ) -> None:
        self.file, self.name = file, name
        self.notes: list[str] = []
        self._settled = given
        self._delimiter, self._suffixes = delimiter, suffixes
        self._missing_words = [word.strip().lower() for word in missing]
        self._missing_numbers = pl.Series(missing, dtype=pl.String).cast(pl.Float64, strict=False)
        self._used: set[str] = set()
        self._has_text = False
        # Cells that only "point" or "comma" can read, "whole" ones, and those that "either" reads
        # in its own way, of which some are "dotted", "round" or in "dollars".
        self._seen: Counter[str] = Counter()
        self._examples: dict[str, tuple[int, str]] = {}
        self._strays: dict[str, tuple[int, str]] = {}

    def read(self, cells: pl.Series, lines: pl.Series) -> pl.DataFrame:
        """`value`; `unreadable` where a cell is neither a number nor missing; maybe `currency`."""
        self._has_text |= not cells.dtype.is_numeric()
        if cells.dtype.is_numeric():
            # Through text, a Float32 or a decimal gives the number that a CSV file would.
            exact = cells.dtype == pl.Float64 or cells.dtype.is_integer()
            value = (cells if exact else cells.cast(pl.String)).cast(pl.Float64)
            found = pl.DataFrame({"value": value}).with_columns(unreadable=False)
        elif cells.dtype == MIXED:
            written, number = cells.struct.unnest()
            text = written.set(number.is_not_null(), None)
            found = self._read_text(text, lines).with_columns(pl.col("value").fill_null(number))
            self._refuse_wrong_locale(number, text, lines)
            # A workbook puts a cell's currency before the number's text, if its column has several.
            shown = written.str.extract(r"^([^0-9 ]+) ").set(number.is_null(), None)
            if shown.count():
                typed = found.get_column("currency", default=shown)
                found = found.with_columns(currency=shown.fill_null(typed))
        else:
            found = self._read_text(cells.cast(pl.String), lines)
        number_read = pl.col("value")
        is_stand_in = number_read.is_in(self._missing_numbers.drop_nulls().implode())
        return found.with_columns(
            value=pl.when(number_read.is_finite() & ~is_stand_in).then(number_read),
            unreadable=pl.col("unreadable") | number_read.is_infinite().fill_null(False),
        )

    @property
    def shown(self) -> str | None:
        """The decimal mark that the column's own cells prove."""
        point, comma = self._seen["point"], self._seen["comma"]
        if self._settled or not (point or comma):
            return self._settled
        if min(point, comma) > _SLIPS * max(point, comma):
            (line, value), (other_line, other) = self._examples["point"], self._examples["comma"]
            raise InputError(
                f"{self.file}: '{self.name}' mixes decimal points (line {line}) and decimal commas "
                f"(line {other_line}). Correct the file, or set `decimal: point` or "
                "`decimal: comma` to have the others rejected.",
                f"The values are {value!r} and {other!r}.",
            )
        return self._leading()

    @property
    def settings(self) -> dict[str, str]:
        """The decimal mark taken, if the source can hold text."""
        return {"decimal": self._leading()} if self._has_text else {}

    @property
    def evidence(self) -> tuple[int, int]:
        """How many cells prove the mark taken, and how many would read otherwise without it."""
        return self._seen[self._leading()], self._seen["either"]

    def settle(self, elsewhere: Collection[str]) -> bool:
        """Fix the mark, given those proved by neighbouring columns. True: read the column again."""
        self._refuse_rare_suffixes()
        mark = self.shown
        if mark in self._strays:
            line, value = self._strays[mark]
            raise InputError(
                f"{self.file}, line {line}: this value of '{self.name}' has three digits after a "
                f"{mark} where the others have two, so it may be a thousand times larger. Correct "
                f"it, or set `decimal: {mark}` if they are decimals.",
                f"The value is {value!r}.",
            )
        if mark is None and self._seen["either"]:
            mark, reason = self._by_circumstance(elsewhere)
            self.notes.append(
                f"{self.file}: '{self.name}' was read with a decimal {mark}, {reason}. "
                "If that is wrong, set `decimal`."
            )
        self._settled = mark or "point"
        return bool(self._used - {self._settled})

    def _refuse_rare_suffixes(self) -> None:
        seen = self._seen
        amounts = seen["point"] + seen["comma"] + seen["either"] + seen["whole"]
        if not self._suffixes and 0 < seen["lettered"] < RARE * amounts:
            line, value = self._examples["lettered"]
            raise InputError(
                f"{self.file}, line {line}: this value of '{self.name}' ends in a letter, as only "
                f"{seen['lettered']:,} of {amounts:,} do. Set `suffixes: overpunch` if the letter "
                "is a mainframe's last digit and sign, or `suffixes: scale` if K, M and B mean "
                "thousands, millions and billions.",
                f"The value is {value!r}.",
            )

    def _refuse_wrong_locale(self, numbers: pl.Series, text: pl.Series, lines: pl.Series) -> None:
        """Opened in another locale, 348.280 becomes the number 348.28, and 1.234.567 stays text."""
        sizes = numbers.filter(numbers != 0).abs()
        is_grouped = text.str.contains(_GROUPED).fill_null(False)
        # The other locale would have made a number of every cell like 348.280.
        if len(sizes) < _FEWEST or not is_grouped.any() or text.str.contains(_ONE_MARK).any():
            return
        has_cents, has_thousandths = ((sizes - sizes.round(n)).abs() < 1e-9 for n in (2, 3))
        is_small = sizes < 1000
        shows_thousands = 5 * (is_small & has_thousandths & ~has_cents).sum() > len(sizes)
        # Round thousands leave no third decimal, but nothing between a thousand and a million.
        skips_thousands = is_small.all() and not text.str.contains(_CENTS).any()
        if 20 * (~has_thousandths).sum() <= len(sizes) and (shows_thousands or skips_thousands):
            first = is_grouped.arg_true()[0]
            raise InputError(
                f"{self.file}, line {lines[first]}: '{self.name}' has text with thousands "
                "separators beside numbers that seem to have lost theirs, as when a spreadsheet in "
                "another locale turns 348.280 into 348.28. Read the original export, or import it "
                "again in its own locale. If the numbers are right, retype the text cells as "
                "numbers.",
                f"The value is {text[first]!r}.",
            )

    def _by_circumstance(self, elsewhere: Collection[str]) -> tuple[str, str]:
        seen, either = self._seen, self._seen["either"]
        # Three decimals are hard to believe beside whole numbers, or in the likes of 250.000.
        thousandths = not seen["whole"] and seen["round"] <= either / 2
        fits = {
            "point": thousandths or not seen["dotted"],
            "comma": thousandths or seen["dotted"] == either,
        }
        if len(elsewhere) == 1 and fits[mark := next(iter(elsewhere))]:
            return mark, "as the data set's other amounts have"
        if not elsewhere and seen["dollars"] == either:
            return "point", "as amounts like $1,234 have"
        if not elsewhere and self._delimiter == "," and seen["dotted"] == either and thousandths:
            return "point", "since the file is comma-separated and every value has 3 decimals"
        line, value = self._examples["either"]
        raise InputError(
            f"{self.file}, line {line}: the values of '{self.name}' are ambiguous: the mark before "
            "their last three digits may be a thousands separator or a decimal mark. Set "
            "`decimal: point` if a comma separates thousands, or `decimal: comma` if a point does.",
            f"The value is {value!r}.",
        )

    def _leading(self) -> str:
        return self._settled or ("comma" if self._seen["comma"] > self._seen["point"] else "point")

    def _read_text(self, text: pl.Series, lines: pl.Series) -> pl.DataFrame:
        if self._missing_words:
            words = text.str.strip_chars().str.to_lowercase()
            text = text.set(words.is_in(self._missing_words), None)
        if self._suffixes == "overpunch":
            text = _without_overpunch(text)
        undecided = self._seen["either"]
        value = text.cast(pl.Float64, strict=False)
        plain = value.is_not_null()
        dotted = plain & text.str.contains(".", literal=True)
        either = dotted & text.str.contains(_EITHER_WAY)
        self._count("point", dotted & ~either, text, lines)
        self._count("either", either, text, lines)
        self._seen.update(whole=int((~dotted & (value != 0)).sum()))

        places = (~plain & text.is_not_null()).arg_true()
        written = self._shapes(text.gather(places), lines.gather(places)) if len(places) else None
        if self._seen["either"] > undecided and not self._settled:
            self._find_strays(text, lines)
        mark = self._leading()
        if written is not None or dotted.any():
            self._used.add(mark)

        unreadable = dotted & ~either & (mark == "comma")
        if mark == "comma" and dotted.any():
            grouped = text.str.replace(".", "", literal=True).cast(pl.Float64, strict=False)
            value = grouped.zip_with(either, value).set(unreadable, None)
        if written is None:
            return pl.DataFrame({"value": value, "unreadable": unreadable})
        values = amounts_of(written, mark)
        return pl.DataFrame(
            {
                "value": value.scatter(places, values),
                "unreadable": unreadable.scatter(places, values.is_null() & ~written["missing"]),
                "currency": text.clear(len(text)).scatter(places, written["currency"]),
            }
        )

    def _find_strays(self, text: pl.Series, lines: pl.Series) -> None:
        """Among amounts in cents, 250.000 is more likely typed the other way than 250."""
        for mark, sign in (("point", "[.]"), ("comma", ",")):
            if self._seen[mark] < _CENTS_FOR_PROOF or mark in self._strays:
                continue
            ends_in_zero = text.str.contains(rf"{sign}[0-9]{{2}}0{_END}")
            if not ends_in_zero.any():
                continue
            either_way = rf"^[^0-9]*[1-9][0-9]{{0,2}}{sign}[0-9]{{3}}{_END}"
            padded = ends_in_zero & text.str.contains(either_way)
            cents = text.str.contains(rf"{sign}[0-9]{{1,2}}{_END}").sum()
            finer = text.str.contains(rf"{sign}[0-9]{{3,}}{_END}").sum()
            if padded.any() and cents > 4 * finer:
                first = padded.arg_true()[0]
                self._strays[mark] = lines[first], text[first]

    def _shapes(self, text: pl.Series, lines: pl.Series) -> pl.DataFrame:
        """Each cell beside what its shape means, counted as evidence."""
        written = with_shapes(text)
        text, shapes, point, comma = written.select("text", "shape", "point", "comma")
        either = (point != comma).fill_null(False)
        self._count("point", point.is_not_null() & comma.is_null(), text, lines)
        self._count("comma", comma.is_not_null() & point.is_null(), text, lines)
        self._count("either", either, text, lines)
        self._count("lettered", written["lettered"], text, lines)
        self._seen.update(
            whole=int((point == comma).sum()),
            dollars=int(shapes.filter(either).str.contains(r"[$£] *[-(]?9+,999[) ]*$").sum()),
        )
        return written

    def _count(self, kind: str, found: pl.Series, text: pl.Series, lines: pl.Series) -> None:
        if count := int(found.sum()):
            self._seen[kind] += count
            if kind == "either":
                self._seen.update(
                    dotted=int(text.filter(found).str.contains(r"[0-9]\.[0-9]").sum()),
                    round=int(text.filter(found).str.contains("[.,][0-9]00").sum()),
                )
            if kind not in self._examples:
                first = found.arg_true()[0]
                self._examples[kind] = lines[first], text[first]


def _without_overpunch(text: pl.Series) -> pl.Series:
    """1250.1M is 1250.14-."""
    cell = pl.lit(text).str.strip_chars()
    plain = cell.str.head(-1) + cell.str.tail(1).replace(_OVERPUNCHED)
    is_punched = cell.str.contains("^[0-9.,]*[A-R{}]$")
    return pl.select(pl.when(is_punched).then(plain).otherwise(cell)).to_series()
