"""What a SQL server's error means. Its own message may quote a cell, so it is only the detail."""

import re

from tasks.config.dataset.address import ServerAddress
from tasks.errors import InputError, SourceUnavailableError, is_disk_full
from tasks.ingest.sources.sql.statements import not_a_select

# A failure to connect has no SQLSTATE, and a host with two addresses gives two causes.
_REFUSED = re.compile(r"password|authenticat|denied|login failed|pg_hba|role .* does not", re.I)
_MAY_PASS = re.compile(
    r"refused|timeout|timed out|closed|reset|lost|gone away|unreachable|no route|temporar"
    r"|can't connect|starting up|shutting down|recovery|too many|slots|accepting|deadlock|\bEOF\b"
    r"|was killed|shutdown",
    re.IGNORECASE,
)
# Connection, rollback, resources, lock not available, shutdown.
_PASSING_STATES = ("08", "40", "53", "55P03", "57P0")
_READ_ONLY_STATE = "25006"
_LIGHTER = "or make `query` lighter"
# Each by PostgreSQL's SQLSTATE, and MySQL's and MariaDB's numbers.
_DISK_FULL = ("53100", 1021, 1114)
_LIMITS = {
    _DISK_FULL: f"has run out of disk space. Have some freed there, {_LIGHTER}",
    ("53400",): f"stopped the query at its `temp_file_limit`. Have that raised, {_LIGHTER}",
    ("53200", 1037, 1038, 1041): f"has run out of memory. Have it given more, {_LIGHTER}",
    ("57014", 1969, 3024): (
        "cancelled the query, as it does at its statement timeout. Have `statement_timeout` "
        f"(MariaDB: `max_statement_time`; MySQL: `max_execution_time`) raised, {_LIGHTER}"
    ),
}


def cannot_connect(address: ServerAddress, error: BaseException) -> InputError:
    cause = str(error)
    if is_disk_full(error):
        return InputError(f"{address} has run out of disk space. Have some freed there.", cause)
    if _says(_REFUSED, error):
        return InputError(
            f"{address} refused the login. Check the user and password in `url`, and that the "
            "user may connect to this database from here.",
            cause,
        )
    if _says(_MAY_PASS, error):
        return SourceUnavailableError(
            f"{address} does not answer. Check that it runs, and the host and port in `url`.", cause
        )
    return InputError(
        f"Cannot connect to {address}. Check the host, database and options in `url`.", cause
    )


def cannot_read(address: ServerAddress, error: BaseException) -> InputError:
    state = getattr(error, "sqlstate", None) or ""
    if state == _READ_ONLY_STATE:
        return not_a_select(str(address))
    is_specific = state and not state.startswith(("HY", "70"))
    codes = [state, *error.args[:1], *(_DISK_FULL if is_disk_full(error) else ())]
    for known, words in _LIMITS.items():
        if any(code in known for code in codes):
            return InputError(f"{address} {words}.", str(error))
    if state.startswith(_PASSING_STATES) if is_specific else _says(_MAY_PASS, error):
        return SourceUnavailableError(
            f"{address} broke off the reading, or the table is locked. Run again later.", str(error)
        )
    return InputError(
        f"{address} refused the query{f' (SQLSTATE {state})' * bool(state)}. Check that the tables "
        "and columns in `table` or `query` exist, and that the user may SELECT from them.",
        str(error),
    )


def _says(words: re.Pattern[str], error: BaseException) -> bool:
    """Quoted names do not count: a database may be called closed_claims."""
    return bool(words.search(re.sub(r"""["'`][^\s"'`]+["'`]""", "", str(error))))
