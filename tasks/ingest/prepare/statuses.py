"""Whether the statuses that `development.open` does not list can all mean closed."""

import polars as pl

from tasks.errors import InputError
from tasks.ingest.labels import counted, listed, means_open
from tasks.ingest.prepare.context import Context
from tasks.ingest.rows.filters import value_key

# A column with more values holds no statuses, but the likes of closing dates.
_MOST_STATUSES = 20


def check_statuses(rows: pl.DataFrame, context: Context) -> None:
    settings = context.dataset.development
    assert settings
    assert settings.open
    if unknown := rows["open"].null_count():
        context.notes.append(f"{counted(unknown, 'row')} with no status: these count as closed.")
    closed = rows.filter(~pl.col("open"))
    words = closed["status_word"].unique().sort()
    if len(words) > _MOST_STATUSES:
        context.effects.append(f"Taken as closed: {len(words):,} values of the status column.")
        return
    keys = {word: value_key(word) for word in words}
    # A single letter such as R may as well mean rejected.
    doubted, why = {key for key in keys.values() if len(key) > 2 and means_open(key)}, "sounds open"
    if settings.valuation and not doubted:
        earlier = closed.filter(pl.col("valuation") < rows["valuation"].max())["status_word"]
        doubted = set(keys.values()) - {keys[word] for word in earlier.unique()}
        why = "appears only in the last valuation"
        if earlier.is_empty() and len(doubted) == 1:  # the first claims to close
            doubted = set()
    doubted -= set(map(value_key, settings.open.closed))
    if asked := [word for word, key in keys.items() if key in doubted]:
        where = context.where(closed.filter(pl.col("status_word").is_in(asked)))
        raise InputError(
            f"The status {listed(map(repr, asked))} {why} ({where}), and would be taken as closed. "
            "Add it to `development.open.values` if it means open, and otherwise to "
            "`development.open.closed`."
        )
    context.effects.append(f"Taken as closed: {listed(map(repr, words)) or 'no status'}.")
