"""Which table is meant, and whether a query only reads."""

import re

from tasks.errors import InputError
from tasks.ingest.labels import listed, match_key

# Each table's name as users write it, and its parts.
Tables = dict[str, tuple[str, ...]]

_COMMENT = r"--[^\n]*|/\*(?!M?!).*?\*/"  # MySQL runs a comment that starts with !
_QUOTED = r"""'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]"""
_WRITES = re.compile(
    r"(?<![.\w])(INTO|INSERT|UPDATE|DELETE|MERGE|CREATE|ALTER|DROP|TRUNCATE|GRANT|COMMIT"
    r"|EXEC|EXECUTE)\b(?!\s*\()",
    re.IGNORECASE,
)


def choose_table(database: str, tables: Tables, wanted: str | None) -> str:
    """Only a name that the database itself lists may be put into SQL, and in quotes."""
    if wanted in tables:
        return wanted
    keys = {match_key(wanted), match_key(wanted).removeprefix("main.")} if wanted else None
    matches = [name for name in tables if not keys or match_key(name) in keys]
    if len(matches) != 1:
        problem = f"has no table '{wanted}'" if wanted else f"has {len(tables)} tables"
        choices = f"`query`, or `table` to one of: {listed(sorted(tables), 40)}"
        remedy = f"Set {choices}" if tables else "Check its name, and what its reader may see"
        raise InputError(f"{database} {problem}. {remedy}.")
    return matches[0]


def one_select(database: str, query: str) -> str:
    """`query` without its closing semicolon. Not every server has a read-only mode to rely on."""
    words = re.sub(f"{_QUOTED}|{_COMMENT}", lambda m: " " * len(m[0]), query, flags=re.DOTALL)
    if closing := re.search(r";[;\s]*$", words):
        query, words = query[: closing.start()], words[: closing.start()]
    if not re.match(r"(?i)[\s(]*(SELECT|WITH|TABLE|VALUES)\b", words) or ";" in words:
        raise not_a_select(database)
    if word := _WRITES.search(words):
        raise InputError(f"{not_a_select(database)} If {word[0]} is a name, put it in quotes.")
    return query


def not_a_select(database: str) -> InputError:
    return InputError(f"`query` must be one SELECT statement; {database} is only ever read.")


def not_a_database(name: str) -> InputError:
    return InputError(
        f"{name} is not a DuckDB or SQLite file, so `table` and `query` do not apply. "
        "Remove them; `filters` selects rows and `sheet` a sheet."
    )
