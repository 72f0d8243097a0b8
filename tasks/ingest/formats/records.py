"""Turns lines of delimited text into one well-formed record each, whatever their quoting.

Polars parses well-formed records quickly but stops at, or swallows the lines after, a stray
quote. The few lines that are not well formed are rewritten here first.
"""

import re

import polars as pl

from tasks.errors import InputError
from tasks.ingest import limits

_NUMBER = re.compile(r"\D{0,4}\d[\d\W]*\D{0,4}")


class Dialect:
    """`quotes` is the config's: None reads quotes, but asks if they seem to swallow rows."""

    def __init__(self, file: str, delimiter: str, quotes: bool | None) -> None:
        self.file = file
        self.delimiter = delimiter
        self.quotes = quotes
        self.escaped = d = f"\\x{ord(delimiter):02x}"
        plain = f'(?:"(?:[^"]|"")*"|[^"{d}]*)'
        self._well_formed = f"^{plain}(?:{d}{plain})*$"
        pad = " *" if delimiter != " " else ""
        self._quoted = re.compile(f'{pad}=?"((?:[^"]++|"")*+)"{pad}(?={d}|\\Z)')
        self._unclosed = re.compile(f'{pad}"(?:[^"]++|"")*+\\Z')
        # MySQL and others write a quote inside quotes as \".
        self._backslashed = re.compile(f'{pad}"((?:[^"\\\\]++|\\\\.)*+)"{pad}(?={d}|\\Z)')

    def split(self, lines: list[str], start: int) -> tuple[list[str], int, bool]:
        """The record at `start`: its cells, the lines it takes, and whether it ran out of lines."""
        if self.quotes is False or '"' not in lines[start]:
            return lines[start].split(self.delimiter), 1, False
        text, taken, position, cells, ran_out = lines[start], 1, 0, [], False
        while position <= len(text):
            match = self._quoted.match(text, position)
            if not match and self._unclosed.match(text, position):
                longer, more = self._until_closed(text, lines, start + taken)
                ran_out |= more is None
                if more and (match := self._quoted.match(longer, position)):
                    text, taken = longer, taken + more
            if match := match or self._backslashed.match(text, position):
                cells.append(match[1].replace('""', '"'))
                position = match.end() + 1
            else:  # a quote that opens or closes nothing is just a character
                end = text.find(self.delimiter, position)
                end = len(text) if end < 0 else end
                cells.append(text[position:end])
                position = end + 1
        return cells, taken, ran_out

    def mend(self, lines: pl.DataFrame, width: int, *, last: bool) -> tuple[pl.DataFrame, int]:
        """One well-formed `text` per record, and how many lines must wait for the next block."""
        odd = (~lines["text"].str.contains(self._well_formed)).arg_true().to_list()
        if not odd:
            return lines, 0
        texts: list[str] = lines["text"].to_list()
        mended: list[str | None] = list(texts)
        done, end = 0, len(texts)
        for start in odd:
            if start < done:
                continue
            cells, taken, ran_out = self.split(texts, start)
            if ran_out and not last:
                end = start
                break
            done = start + taken
            if taken > 1:
                self._check_not_rows(texts[start:done], width, lines["line"][start])
            quoted = (cell.replace('"', '""').replace("\n", " ") for cell in cells)
            record = self.delimiter.join(f'"{cell}"' for cell in quoted)
            mended[start:done] = [record, *[None] * (taken - 1)]
        records = lines.head(end).with_columns(text=pl.Series(mended[:end], dtype=pl.String))
        return records.drop_nulls(), len(texts) - end

    @staticmethod
    def _until_closed(text: str, lines: list[str], first: int) -> tuple[str, int | None]:
        """Adds lines up to the next lone quote. 0 lines: it is too far; None: there is none."""
        length = 0
        for index in range(first, len(lines)):
            if '"' in lines[index].replace('""', ""):
                return "\n".join([text, *lines[first : index + 1]]), index + 1 - first
            length += len(lines[index]) + 1
            if length > limits.MAX_CELL_CHARS:
                return text, 0
        return text, None

    def _check_not_rows(self, lines: list[str], width: int, line: int) -> None:
        """Two stray quotes would make one cell of all the claims between them."""
        first, *others = (text.split(self.delimiter) for text in lines)
        if self.quotes or len(first) < width:
            return
        numbers = [place for place in range(width) if _NUMBER.fullmatch(first[place][:60])]
        rows = sum(
            len(cells) >= width
            and 2 * sum(bool(_NUMBER.fullmatch(cells[p][:60])) for p in numbers) > len(numbers)
            for cells in others
        )
        if 2 * rows > len(others):
            raise InputError(
                f"{self.file}, line {line}: a quote opens here and closes {len(lines) - 1:,} "
                "lines down, yet those lines look like rows. Set `quotes: false` if quotes are "
                "ordinary characters in this file, or `quotes: true` if that is one cell."
            )
