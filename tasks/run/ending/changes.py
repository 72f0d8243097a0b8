"""What a run changed that someone should know of, and its wording. No claim appears in it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from tasks.store.layout import Connection

ChangeKind = Literal["vanished", "displaced", "lost_interval", "flagged", "moved", "check_failed"]

_WORDS: dict[ChangeKind, str] = {
    "vanished": "vanished",
    "lost_interval": "no longer had an interval",
    "flagged": "gained a flag",
    "moved": "moved in γ",
}
_CAUSES = {"claims": "their claims", "settings": "the settings", "method": "the method's version"}
_MOST_NAMED = 10


class Change(NamedTuple):
    dataset: str
    series: str | None
    change: ChangeKind
    detail: str | None
    since_run: int | None
    cause: str | None = None


def changes_of(store: "Connection", run_id: int) -> list[Change]:
    query = f"SELECT {', '.join(Change._fields)} FROM changes WHERE run_id = ?"
    return [Change(*row) for row in store.execute(query, [run_id]).fetchall()]


def describe_changes(changes: Sequence[Change]) -> list[str]:
    groups: defaultdict[tuple[str, ChangeKind, int | None, str | None], list[str]]
    groups, lines = defaultdict(list), []
    for dataset, series, kind, detail, since, cause in changes:
        if kind == "check_failed":
            lines.append(f"{dataset}: a check newly fails: {detail}.")
            continue
        # repr keeps a line break in a name from passing for a line of ours.
        name = f"{series!r:.100}" + (f" ({detail})" if detail else "")
        groups[dataset, kind, since, cause].append(name)
    for (dataset, kind, since, cause), names in groups.items():
        if kind == "displaced":
            lines.append(
                f"This run displaces the data set {dataset!r} from tail_index. Its results, from "
                f"run {since}, stay in tail_index_by_dataset."
            )
            continue
        more = len(names) - _MOST_NAMED
        rest = f", and {more:,} more in the view `changes`" if more > 0 else ""
        why = "" if (kind, cause) == ("vanished", "claims") else _why(cause)
        lines.append(
            f"{dataset}: {len(names):,} series {_WORDS[kind]} since run {since}{why}: "
            f"{', '.join(names[:_MOST_NAMED])}{rest}."
        )
    return lines


def _why(cause: str | None) -> str:
    if cause == "other_series":
        return ", only because other series changed"
    words = [_CAUSES[one] for one in cause.split(", ")] if cause else []
    return f", because {' and '.join(words)} changed" if words else ""
