"""Names of columns and series: which are the same, and how a series is spelled."""

import json
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from tasks.spelling import name_key

ONLY_SERIES = "all"
BLANK = "(blank)"
# Joins the cells of a series that is keyed by several columns.
PART_SEPARATOR = "\x1f"

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
# pandas writes a column of years this way as soon as one is missing.
_FLOAT_YEAR = re.compile(r"^((?:19|20)\d\d)\.0$")
_OPEN = re.compile(
    r"o|r|ro|op|(?:re ?)?open(?:ed)?(?: .*)?|pending|outstanding|o ?s|active|unsettled|reserved"
    r"|in progress|ongoing|offen|wiedereröffnet|r?ouverte?|en cours"
    r"|(?:re)?abiert[oa]|(?:ri)?apert[oa]"
)
# A short name such as BBB- may be a grade.
_LAST_PUNCTUATION = re.compile(r"(?:[ .,;:!?*_'/…。]|(?<=.{4})-)+?(?= / |$)")
_SPACING = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def tidy(name: str) -> str:
    """The name with single spaces, composed accents and no control characters."""
    if name.isascii() and name.isprintable():
        return " ".join(name.split())
    return _SPACING.sub(" ", _INVISIBLE.sub("", unicodedata.normalize("NFC", name))).strip()


def match_key(name: str) -> str:
    """Equal for names that differ only in case, spacing, Unicode form or invisible characters."""
    return name_key(tidy(name))


def spaced_words(name: str) -> str:
    """A column's name in lower case, with a space between its words: ClaimID is "claim id"."""
    return tidy(re.sub(r"(?<=[a-z])(?=[A-Z])|[-_.:/()]", " ", name)).lower()


def means_open(status: str) -> bool:
    """Whether a word is one by which listings mark a claim that is not yet settled."""
    return bool(_OPEN.fullmatch(spaced_words(status)))


def series_names(rows_by_spelling: Mapping[str, int]) -> tuple[dict[str, str], list[str]]:
    """Each spelling's series, named as most of its rows have it, and notes on what was merged."""
    groups: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for spelling in rows_by_spelling:
        shown = _shown(spelling)
        groups[match_key(shown)][spelling] = shown

    names: dict[str, str] = {}
    merged = []
    for group in groups.values():
        votes: Counter[str] = Counter()
        for spelling, shown in group.items():
            votes[shown] += rows_by_spelling[spelling]
        name = min(votes, key=lambda shown: (-votes[shown], shown))
        names |= dict.fromkeys(group, name)
        if len(group) > 1:
            merged.append(f"'{name}' ({len(group)} spellings)")

    notes = []
    if merged:
        notes.append(
            "Series names that differ only in case or spacing were merged into one series: "
            f"{listed(sorted(merged))}."
        )
    if alike := list(_alike_but_for_punctuation(set(names.values()))):
        notes.append(
            f"Series names that differ only in their last punctuation were kept apart: "
            f"{listed(alike)}. If they are one series, correct them in the source."
        )
    if blank := sum(rows for s, rows in rows_by_spelling.items() if BLANK in names[s]):
        notes.append(
            f"{counted(blank, 'row')} with an empty `series` cell went to a series named {BLANK}. "
            "Merged cells in a spreadsheet are not filled down."
        )
    return names, notes


def _alike_but_for_punctuation(names: Iterable[str]) -> Iterator[str]:
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for name in sorted(names):
        groups[_LAST_PUNCTUATION.sub("", name.casefold())].append(f"'{name}'")
    return (" and ".join(group) for group in groups.values() if len(group) > 1)


def _shown(spelling: str) -> str:
    parts = [_FLOAT_YEAR.sub(r"\1", tidy(part)) or BLANK for part in spelling.split(PART_SEPARATOR)]
    if len(parts) == 1:
        return parts[0]
    # Otherwise ("a / b", "c") and ("a", "b / c") would be one series.
    return " / ".join(re.sub(" ?/ ?", "/", part) for part in parts)


def listed(items: Iterable[object], most: int = 8) -> str:
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def at_lines(lines: Iterable[int]) -> str:
    numbers = sorted(lines)
    return f"line{'s' * (len(numbers) > 1)} {listed(numbers)}"


def filter_key(column: str, condition: str, value: str) -> str:
    """A filter as a message advises it, ready to paste."""
    column, value = (json.dumps(text, ensure_ascii=False) for text in (column, value))
    return f"`filters: [{{column: {column}, {condition}: [{value}]}}]`"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
