"""Finding claims that were released before under another data set's or series' name.

What the claims show is always counted. The user's word settles only what they leave unclear.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from tasks.ingest.labels import match_key
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import ClaimSets, SetsByGroup
from tasks.release.ledger.definition import Definition, Group
from tasks.release.ledger.entries import Link, Spend
from tasks.release.ledger.recognition import MOSTLY, ClaimSample, Likeness, compare, match_amounts

T = TypeVar("T")

_SUSPECTS = 5  # of the groups that lost claims, those nearest in size to a new one
_WITNESSES = 20  # the groups that show whether amounts have changed in general
_SHRUNK = 0.9


def link_as_told(account: Account, same_claims: Mapping[str, str]) -> set[str]:
    """Link the names that `release.same_claims` pairs. Returns those of its keys that did."""
    ledger, ours = account.ledger, account.definition
    links = sum(map(len, ledger.links.values()))
    used = set()
    for name, former in same_claims.items():
        for digest in ledger.spends if match_key(name) == ours.origin.name else ():
            if (theirs := ledger.definitions[digest].origin).name == match_key(former):
                ledger.link(Link.SAME_CLAIMS, ours.origin, theirs)
                used.add(name)
    if used:
        account.refresh()
    for name, former in same_claims.items():
        (group, _), (former_group, _) = ours.place(name), ours.place(former)
        if group and group in account.groups and former_group in account.by_group:
            account.respell(group, former_group)
            used.add(name)
    if sum(map(len, ledger.links.values())) > links:
        account.recount()
    return used


def trace_dataset(account: Account, sets: ClaimSets, today: SetsByGroup) -> list[Definition]:
    """Link the data set to those that hold its claims. Returns those of which that is unclear."""
    ledger, ours = account.ledger, account.definition
    earlier = [ledger.definitions[digest] for digest in ledger.spends]
    others = [theirs for theirs in earlier if theirs.origin not in account.same_book]
    doubted = []
    for theirs in others:
        likeness = _judge_dataset(account, sets, today, theirs)
        # Either renamed, or another book was saved under the same path. Its claims tell which.
        seems_renamed = (
            (theirs.source, theirs.grouping) == (ours.source, ours.grouping)
            and theirs.origin.name not in account.configured
            and not ours.changes_since(theirs)
        )
        if likeness is Likeness.SAME or (likeness is Likeness.SHARED and seems_renamed):
            ledger.link(Link.SAME_CLAIMS, ours.origin, theirs.origin)
        elif likeness is Likeness.SHARED:
            ledger.link(Link.SOME_CLAIMS, ours.origin, theirs.origin)
        elif (seems_renamed or likeness is Likeness.UNCLEAR) and not ours.excludes(theirs):
            doubted.append((theirs, seems_renamed))
    if others:
        account.refresh()
    # Doubts are settled once, before a data set's first release.
    if ours.declared_new or any(theirs.origin in account.same_book for theirs in earlier):
        return []
    return [theirs for theirs, renamed in doubted if renamed or theirs in account.unrelated]


def _judge_dataset(
    account: Account, sets: ClaimSets, today: SetsByGroup, theirs: Definition
) -> Likeness:
    ours, spends = account.definition, account.ledger.spends[theirs.digest]
    if not (sets.of(spends) and any(today.values())):
        names = {match_key(spend.series) for spend in spends}
        is_alike = not names.isdisjoint(map(match_key, account.places))
        return Likeness.UNCLEAR if is_alike else Likeness.UNALIKE
    is_replaced = theirs.origin.name not in account.configured
    is_revalued = not {"amount", "inflation", "rates"}.isdisjoint(ours.changes_since(theirs))
    likenesses = []
    for version in _versions(spends):
        pairs = [(_all_of(today.values()), sets.of(version))]
        if theirs.grouping == ours.grouping:  # a filter or a list may have left series out
            common = [spend for spend in version if spend.group in today]
            pairs.append((_all_of(today[spend.group] for spend in common), sets.of(common)))
        samples = [sets.samples(pair) for pair in pairs]
        likenesses += [compare(*pair) for pair in samples]
        # As many claims, with other amounts, in place of a data set that has left the config.
        is_as_long = len(samples[0][0]) == len(samples[0][1])
        if is_as_long and is_revalued and is_replaced and Likeness.UNALIKE in likenesses:
            likenesses.append(Likeness.UNCLEAR)
    return min(likenesses, key=lambda likeness: likeness.value)


def _versions(spends: Iterable[Spend]) -> list[list[Spend]]:
    """Each series' first release, each one's second, and so on: no claim is in a list twice."""
    versions: defaultdict[int, list[Spend]] = defaultdict(list)
    seen: defaultdict[str, int] = defaultdict(int)
    for spend in spends:
        versions[seen[spend.account]].append(spend)
        seen[spend.account] += 1
    return list(versions.values())


def trace_moves(
    account: Account, sets: ClaimSets, today: SetsByGroup, due: Collection[Group]
) -> None:
    """Note which other groups held claims of those that are due."""
    costs = {group: account.cost(group).total for group in due}
    is_holdout = account.definition.calibration == "holdout"

    def matters(ours: Group, theirs: Group) -> bool:
        """Between groups that have cost the same and are drawn together, a move costs nothing."""
        return ours in costs and (is_holdout or costs.get(theirs) != costs[ours])

    earlier = {group: sets.of(spends) for group, spends in account.by_group.items()}
    one_of_each_cost = {cost: group for group, cost in costs.items()}.values()
    if not any(
        matters(ours, theirs) for theirs in earlier if earlier[theirs] for ours in one_of_each_cost
    ):
        return
    if account.definition.id_column:
        for ours, theirs in sets.moves(today, earlier, "claim_id"):
            account.came_from[ours].add(theirs)
    pairs = [pair for pair in sets.moves(today, earlier, "amount") if matters(*pair)]
    samples = sets.samples(
        one for a, b in pairs for one in (today[a], earlier[b], today.get(b, ()))
    )
    for number, (ours, theirs) in enumerate(pairs):
        here, there_before, there_now = samples[3 * number : 3 * number + 3]
        matches = match_amounts(here.amounts, np.setdiff1d(there_before.amounts, there_now.amounts))
        if matches.are_significant or matches.are_most_of_one:
            account.came_from[ours].add(theirs)


def trace_new_groups(
    account: Account, sets: ClaimSets, today: SetsByGroup, due: Collection[Group]
) -> dict[Group, Spend]:
    """Link each new group to the one that it respells. Returns the unclear, with a suspect each."""
    earlier = account.by_group
    new = [group for group in due if earlier.keys().isdisjoint(account.spellings(group))]
    known = {name for group in today for name in account.spellings(group)}
    gone = {g for g in earlier.keys() - known if not account.definition.filters_out(g)}
    if not (earlier and (new or gone)):
        return {}
    last = {group: _last_version(spends) for group, spends in earlier.items()}
    sizes = sets.sizes({group: sets.of(spends) for group, spends in last.items()})
    sizes_today = sets.sizes(today)
    shrunk = {g for g in earlier.keys() & today if sizes_today[g] < _SHRUNK * sizes[g]}
    if not (gone or shrunk):
        return {}
    is_revalued = _is_revalued(sets, today, last)
    losers = sorted(gone | shrunk)
    loser_sizes = np.array([sizes[group] for group in losers])
    by_outline = {o: group for group in gone for o in _outlines(earlier[group][-1].series)}
    names = {group: name for name, (group, _) in account.places.items()}
    alike = {g: {by_outline[o] for o in _outlines(names[g]) if o in by_outline} for g in new}
    suspects = {}
    for group in new:
        found = alike[group] | (account.came_from[group] & gone)
        nearest = np.abs(loser_sizes - sizes_today[group]).argsort(kind="stable")[:_SUSPECTS]
        suspects[group] = sorted(found or {losers[place] for place in nearest})
    sets.samples([today[g] for g in new] + [sets.of(last[g]) for g in _all_of(suspects.values())])

    doubts, traced = defaultdict(list), set()
    for group in new:
        for other in suspects[group]:
            likeness = compare(*sets.samples([today[group], sets.of(last[other])]))
            is_blind = is_revalued or bool(account.changes_since(last[other][-1]))
            if not sets.of(last[other]) or (likeness is Likeness.UNALIKE and is_blind):
                likeness = Likeness.UNCLEAR
            if other in alike[group] and likeness is not Likeness.DIFFERENT:
                likeness = Likeness.UNCLEAR if likeness is Likeness.UNALIKE else Likeness.SAME
            if likeness is Likeness.SAME and other in gone:
                account.respell(group, other)
                traced.add(other)
            elif likeness in (Likeness.SAME, Likeness.SHARED):
                account.came_from[group].add(other)
            elif likeness is Likeness.UNCLEAR:
                doubts[group].append(other)
    _charge_the_untraceable(account, sets, {g: last[g] for g in gone - traced}, set(due) - set(new))
    account.refresh()
    return {
        group: last[left[0]][-1]
        for group, others in doubts.items()
        if earlier.keys().isdisjoint(account.spellings(group))
        and (left := [other for other in others if other not in traced])
    }


def _charge_the_untraceable(
    account: Account, sets: ClaimSets, gone: Mapping[Group, Sequence[Spend]], old: Collection[Group]
) -> None:
    """Claims with no id and no distinctive amount may have gone into any of the `old` groups."""
    if account.definition.id_column or not old:
        return
    samples = sets.samples(sets.of(spends) for spends in gone.values())
    untraceable = [g for g, sample in zip(gone, samples, strict=True) if _is_blurred(sample)]
    if untraceable:
        dearest = max(untraceable, key=lambda group: gone[group][-1].grouping_total)
        for group in old:
            account.came_from[group].add(dearest)


def _is_blurred(sample: ClaimSample) -> bool:
    return len(sample) > 0 and not match_amounts(sample.amounts, sample.amounts).found


def _is_revalued(sets: ClaimSets, today: SetsByGroup, last: Mapping[Group, list[Spend]]) -> bool:
    """Whether the groups that kept their names fail to show that claims keep their amounts."""
    kept = [group for group in last if group in today][:_WITNESSES]
    before = sets.samples(sets.of(last[group]) for group in kept)
    now = sets.samples(today[group] for group in kept)
    found = [np.isin(a.amounts, b.amounts) for a, b in zip(before, now, strict=True) if len(a)]
    return not found or bool(np.concatenate(found).mean() < MOSTLY)


def _last_version(spends: Sequence[Spend]) -> list[Spend]:
    """A group's last release, or in a wide file each column's."""
    ordered = sorted(spends, key=lambda spend: spend.release_id)
    latest = [
        spend for spend in ordered if spend.definition.digest == ordered[-1].definition.digest
    ]
    return list({spend.column: spend for spend in latest}.values())


def _outlines(name: str) -> set[str]:
    """What is left of a name when a code page garbles its accents, or someone drops them."""
    unaccented = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    garbled = re.sub(r"[^\x00-\x7f]+", "?", name)
    outlines = {re.sub(r"[\s_.-]", "", text.lower()) for text in (unaccented, garbled)}
    return {outline for outline in outlines if re.search("[a-z]{2}", outline)}


def _all_of(collections: Iterable[Iterable[T]]) -> set[T]:
    return {item for collection in collections for item in collection}
