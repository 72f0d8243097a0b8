"""The rule: which earlier releases may hold a series' claims, and what they have cost.

A claim is in one group of each grouping. So it has cost at most the sum, over the groupings, of the
largest `grouping_total` among the releases that may hold it. A release may hold it if:

- its data set is related to ours: by name, by source, or by a link that `tracing` made; and
- it is of another grouping, or of the claim's group, or of a group that the claim came from.

Only a data set with some of the same claims may divide them otherwise under the same column names,
and a unit has claims in many groups. In both cases every group counts.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from tasks.release.ledger.definition import Definition, Group
from tasks.release.ledger.entries import Ledger, Link, ReleaseState, ReleaseStatus, Spend

OTHER_SOURCE = "its source"  # listed among the config keys that have changed

Node = tuple[str, ...]  # an origin or a group


class Cost(NamedTuple):
    """The most that a claim has cost in its own grouping, and in all of them."""

    in_grouping: float
    total: float

    def plus(self, epsilon: float) -> "Cost":
        # Rounded, so that thirty spends of 0.1 fit a budget of 3.
        return Cost(round(self.in_grouping + epsilon, 12), round(self.total + epsilon, 12))


class Account:
    """The ledger as it bears on one data set.

    Args:
        series: The names of its series today.
        configured: The names of the config's data sets, as in `Origin`.

    Attributes:
        by_group: The related spends of its own grouping.
        across: The related spends that may hold claims of any of its groups.
        unrelated: The definitions of all other spends.
        same_book: The origins that their claims, or the user, showed to be this one.
        names: Its name, and those of the data sets that are related to it by name or source.
        came_from: For a group, the other groups that held some of its claims.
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
        self.came_from: defaultdict[Group, set[Group]] = defaultdict(set)
        self.refresh()

    def refresh(self) -> None:
        """Sort the ledger's spends again, after a link was added."""
        ledger, ours = self.ledger, self.definition
        earlier = [ledger.definitions[digest] for digest in ledger.spends]
        self.same_book = _reachable({ours.origin}, _neighbours(ledger.links[Link.SAME_CLAIMS]))
        kin, overlapping = self._related_origins(earlier)
        self._own: dict[str, list[Spend]] = {}
        self.by_group: defaultdict[Group, list[Spend]] = defaultdict(list)
        self.across: list[Spend] = []
        self.unrelated: list[Definition] = []
        self._named: defaultdict[tuple[Group, str], list[Spend]] = defaultdict(list)
        self._changes = {theirs.digest: self._changes_since(theirs) for theirs in earlier}
        for theirs in earlier:
            spends = ledger.spends[theirs.digest]
            is_kin = theirs.origin in kin and not self._is_kept_apart(theirs)
            is_alike = is_kin and theirs.grouping == ours.grouping
            if not (is_kin or theirs.origin in overlapping):
                self.unrelated.append(theirs)
            elif not is_alike or ours.unit or theirs.unit:
                self.across += spends
            is_own = self._is_former_self(theirs)
            for spend in spends if is_alike else ():
                self.by_group[spend.group].append(spend)
                if is_own:
                    self._named[spend.group, spend.column].append(spend)
        self._across: defaultdict[tuple[str, ...], float] = defaultdict(float)
        for spend in self.across:
            grouping = spend.definition.grouping
            self._across[grouping] = max(self._across[grouping], spend.grouping_total)
        self._exposed_across = any(map(self._is_exposed_by_holdout, self.across))
        self.names = {origin[0] for origin in kin}
        self._spellings = _neighbours(
            (name[1:], other[1:])
            for name, other in ledger.links[Link.SAME_SERIES]
            if name[0] in self.names
        )

    def spellings(self, group: Group) -> set[Group]:
        """The group, and the names that it had before."""
        return _reachable({group}, self._spellings) if group in self._spellings else {group}

    def respell(self, group: Group, former: Group) -> None:
        """Record that `group` was called `former`. It takes effect with `refresh`."""
        name = self.definition.origin.name
        self.ledger.link(Link.SAME_SERIES, (name, *group), (name, *former))

    def spends_of(self, series: str) -> list[Spend]:
        """The series' own spends, under this name or a former one, oldest first."""
        if series not in self._own:
            group, column = self.places[series]
            names = {group} | (self.spellings(group) - self.groups)
            spends = (spend for name in names for spend in self._named.get((name, column), ()))
            self._own[series] = sorted(spends, key=lambda spend: spend.release_id)
        return self._own[series]

    def changes_since(self, spend: Spend) -> list[str]:
        """The config keys for which the config no longer describes this spend."""
        return self._changes[spend.definition.digest]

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

    def cost(self, group: Group) -> Cost:
        """The most that any claim of the group has cost so far."""
        ours = self.definition.grouping
        chained = [spend.grouping_total for spend in self._holding(group)]
        # Names that were joined only after both had spent have no chain between them.
        own = {
            (spend.run_id, spend.definition.origin, spend.column): spend.epsilon
            for name in self.spellings(group)
            for spend in self.by_group.get(name, ())
            if spend.definition.conditions == self.definition.conditions
        }
        in_grouping = max(self._across.get(ours, 0.0), round(sum(own.values()), 12), *chained)
        elsewhere = sum(total for grouping, total in self._across.items() if grouping != ours)
        return Cost(in_grouping, round(in_grouping + elsewhere, 12))

    def holdout_would_expose(self, group: Group) -> bool:
        """Whether fitting held-out claims without noise would void an earlier promise."""
        return self._exposed_across or any(map(self._is_exposed_by_holdout, self._holding(group)))

    def columns_drawn(self, series: Sequence[str]) -> dict[Group, int]:
        """How many of these series hold the same row, or under `release.unit` the same unit."""
        places = [self.places[name] for name in series]
        counts = Counter(group for group, _ in places)
        if self.definition.unit:
            return dict.fromkeys(counts, len({column for _, column in places}))
        return counts

    def charge(self, draw: Sequence[Spend]) -> None:
        """Count the releases that one run draws from the data set."""
        columns = self.columns_drawn([spend.series for spend in draw])
        dearest = 0.0
        for spend in draw:
            spend.group, spend.column = self.places[spend.series]
            cost = self.cost(spend.group).plus(spend.epsilon * columns[spend.group])
            spend.grouping_total, dearest = cost.in_grouping, max(dearest, cost.total)
            self.ledger.add(spend)
            self.ledger.raise_totals([spend, *self._holding(spend.group)], cost.total)
        self.ledger.raise_totals(self.across, dearest)

    def recount(self) -> None:
        """Bring the totals up to date, after the user has joined names that had both spent."""
        self.refresh()
        for group in self.groups & self.by_group.keys():
            self.ledger.raise_totals(self._holding(group), self.cost(group).total)

    def _holding(self, group: Group) -> list[Spend]:
        groups = _reachable({group, *self.came_from.get(group, ())}, self._spellings)
        return [spend for one in groups for spend in self.by_group.get(one, ())]

    def _related_origins(self, earlier: Sequence[Definition]) -> tuple[set[Node], set[Node]]:
        """Those reached by a name, a source or the same claims; and those with some of theirs."""
        known = [self.definition, *earlier]
        same = self.ledger.links[Link.SAME_CLAIMS]
        declared = {one.origin.name for one in known if one.declared_new}
        origins: set[Node] = {one.origin for one in known} | {o for pair in same for o in pair}
        # The user's word parts data sets that have nothing in common but a path.
        by_source = sorted((o for o in origins if o[0] not in declared), key=lambda o: o[::-1])
        related = _neighbours(
            [
                *same,
                *((a, b) for a, b in pairwise(by_source) if a[1] and a[1] == b[1]),
                *((a, b) for a, b in pairwise(sorted(origins)) if a[0] == b[0]),
            ]
        )
        kin = _reachable({self.definition.origin}, related)
        partly = _neighbours(self.ledger.links[Link.SOME_CLAIMS])
        touched = {other for origin in kin for other in partly.get(origin, ())}
        return kin, _reachable(touched - kin, related) | touched

    def _is_kept_apart(self, theirs: Definition) -> bool:
        """Two data sets of one source whose filters leave them no row in common."""
        ours = self.definition
        pairs = {(ours.origin, theirs.origin), (theirs.origin, ours.origin)}
        return (
            theirs.origin.name != ours.origin.name
            and not (ours.unit or theirs.unit)
            and not pairs & self.ledger.links[Link.SAME_CLAIMS]
            and ours.excludes(theirs)
        )

    def _is_former_self(self, theirs: Definition) -> bool:
        name = theirs.origin.name
        is_renamed = name not in self.configured and not self._changes[theirs.digest]
        return name == self.definition.origin.name or is_renamed

    def _changes_since(self, theirs: Definition) -> list[str]:
        elsewhere = [] if theirs.origin in self.same_book else [OTHER_SOURCE]
        return elsewhere + self.definition.changes_since(theirs)

    def _is_exposed_by_holdout(self, spend: Spend) -> bool:
        """Only a holdout by the same ids leaves the same claims unprotected."""
        ids = spend.definition.id_column
        return spend.calibration != "holdout" or ids not in (None, self.definition.id_column)


def _neighbours(edges: Iterable[tuple[Node, Node]]) -> dict[Node, set[Node]]:
    found: dict[Node, set[Node]] = {}
    for one, other in edges:
        found.setdefault(one, set()).add(other)
        found.setdefault(other, set()).add(one)
    return found


def _reachable(start: set[Node], neighbours: dict[Node, set[Node]]) -> set[Node]:
    found, edge = set(start), start
    while edge := {other for node in edge for other in neighbours.get(node, ())} - found:
        found |= edge
    return found
