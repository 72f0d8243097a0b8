"""A data set's own releases, and which of them its config still describes."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from operator import attrgetter

from tasks.release.ledger.definition import Definition, Group
from tasks.release.ledger.entries import Ledger, Link, ReleaseState, ReleaseStatus, Spend
from tasks.release.ledger.rule import connected

OTHER_SOURCE = "its source"  # listed among the config keys that have changed


class Account:
    """The ledger as it bears on one data set.

    Args:
        series: The names of its series today.
        configured: The names of the config's data sets, as in `Origin`.

    Attributes:
        own: Its spends of the same grouping, under this name or one that it has replaced, oldest
            first.
        names: Those of the data sets in its book.
    """

    def __init__(
        self,
        ledger: Ledger,
        definition: Definition,
        series: Iterable[str],
        configured: Collection[str],
    ) -> None:
        self.ledger, self.definition, self.configured = ledger, definition, configured
        self.places = {name: definition.place(name) for name in series}
        self.groups = {group for group, _ in self.places.values()}
        self.refresh()

    def refresh(self) -> None:
        """Sort the ledger's spends again, after a link was added."""
        ledger, ours = self.ledger, self.definition
        self._same_claims = ledger.same_claims(ours)
        self._changes: dict[str, list[str]] = {}
        self.names = {origin.name for origin in ledger.book(ours)}
        former = [d for d in ledger.drawn if d.grouping == ours.grouping and self.has_replaced(d)]
        spends = (spend for theirs in former for spend in ledger.spends[theirs.digest])
        self.own = sorted(spends, key=attrgetter("release_id"))
        respelled = [
            (name[1:], other[1:])
            for name, other in ledger.links[Link.SAME_SERIES]
            if name[0] in self.names
        ]
        heirs = {
            spelling: group
            for group in sorted(self.groups & {group for pair in respelled for group in pair})
            for spelling in connected(group, respelled) - self.groups
        }
        self._by_place: defaultdict[tuple[Group, str], list[Spend]] = defaultdict(list)
        for spend in self.own:
            self._by_place[heirs.get(spend.group, spend.group), spend.column].append(spend)

    def spends_of(self, series: str) -> list[Spend]:
        """The series' own spends, oldest first."""
        return self._by_place.get(self.places[series], [])

    def changes_since(self, spend: Spend) -> list[str]:
        """The config keys for which the config no longer describes this spend."""
        theirs = spend.definition
        if theirs.digest not in self._changes:
            elsewhere = [] if theirs.origin in self._same_claims else [OTHER_SOURCE]
            self._changes[theirs.digest] = elsewhere + self.definition.changes_since(theirs)
        return self._changes[theirs.digest]

    def standing(self, series: str) -> Spend | None:
        """The last release that the config describes, or failing that the last such refusal."""
        described = [spend for spend in self.spends_of(series) if not self.changes_since(spend)]
        released = [spend for spend in described if spend.status == ReleaseStatus.RELEASED]
        return (released or described)[-1] if described else None

    def state(self, series: str) -> ReleaseState:
        """Where the series stands if nothing is drawn."""
        spend = self.standing(series)
        if spend is None:
            return ReleaseState(
                ReleaseStatus.OUTDATED if self.spends_of(series) else ReleaseStatus.NONE
            )
        if spend.withdrawn:
            return ReleaseState(ReleaseStatus.WITHDRAWN)
        is_release = spend.status == ReleaseStatus.RELEASED
        return ReleaseState(ReleaseStatus.CURRENT if is_release else spend.status, spend.release_id)

    def has_replaced(self, theirs: Definition) -> bool:
        """Whether that is this data set as it was: under its name, or renamed and unchanged."""
        ours, name = self.definition, theirs.origin.name
        is_kin = theirs.origin in self._same_claims or (
            theirs.source == ours.source and not ours.declared_new
        )
        return name == ours.origin.name or (
            is_kin
            and name not in self.configured
            and theirs.grouping == ours.grouping
            and not (ours.changes_since(theirs) or ours.excludes(theirs))
        )
