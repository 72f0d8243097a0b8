"""The one check that reads claims: does a data set hold claims that were released from another?

It may join two books, which can only raise their total, or stop a first draw as `unclear`. Within a
book it has no say in what is drawn or what that costs.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping

from tasks.ingest.labels import match_key
from tasks.release.ledger.account import Account
from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Ledger, Link
from tasks.release.ledger.recognition import Likeness, compare


def link_datasets_as_told(ledger: Ledger, same_claims: Mapping[str, str]) -> set[str]:
    """Link the data sets that `release.same_claims` pairs. Returns those of its keys that did."""
    origins = defaultdict(set)
    for definition in ledger.definitions.values():
        origins[definition.origin.name].add(definition.origin)
    used = set()
    for name, former in same_claims.items():
        for ours in origins[match_key(name)]:
            for theirs in origins[match_key(former)]:
                ledger.link(Link.SAME_CLAIMS, ours, theirs)
                used.add(name)
    return used


def link_series_as_told(account: Account, same_claims: Mapping[str, str]) -> set[str]:
    """The same for series. A series then keeps the release of its former name, at no cost."""
    ours, used = account.definition, set()
    drawn = {spend.group for spend in account.own} if same_claims else set()
    for name, former in same_claims.items():
        (group, _), (former_group, _) = ours.place(name), ours.place(former)
        if group and group in account.groups and former_group in drawn:
            dataset = ours.origin.name
            account.ledger.link(Link.SAME_SERIES, (dataset, *group), (dataset, *former_group))
            used.add(name)
    if used:
        account.refresh()
    return used


def find_overlap(
    account: Account, sets: ClaimSets, today: Collection[int], *, other_books: bool
) -> list[Definition]:
    """Link the data set to those that held its claims. Returns other books that may have.

    A data set with a new name or source is always compared with what it may have replaced, so that
    it keeps those releases. One that is about to be drawn is compared with the `other_books` too.
    """
    ledger, ours = account.ledger, account.definition
    book, same = ledger.book(ours), ledger.same_claims(ours)
    is_new = not any(theirs.origin in same for theirs in ledger.drawn)
    doubted = []
    for theirs in ledger.drawn:
        is_replaced = theirs.origin.name not in set(account.configured) - {ours.origin.name}
        in_book = theirs.origin in book
        if theirs.origin in same or not ((is_new and is_replaced) or (other_books and not in_book)):
            continue
        likeness = _likeness(account, sets, today, theirs, is_replaced=is_replaced)
        shares_a_key = ours.origin.name == theirs.origin.name or ours.source == theirs.source
        if likeness is Likeness.SAME or (likeness is Likeness.SHARED and shares_a_key):
            ledger.link(Link.SAME_CLAIMS, ours.origin, theirs.origin)
        elif likeness is Likeness.SHARED:
            ledger.link(Link.SOME_CLAIMS, ours.origin, theirs.origin)
        elif likeness is Likeness.UNCLEAR and not ours.is_apart_in_time(theirs):
            doubted.append(theirs)
    if ledger.same_claims(ours) != same or ledger.book(ours) != book:
        account.refresh()
    # A doubt is settled once, before a data set's first release.
    book, same = ledger.book(ours), ledger.same_claims(ours)
    if ours.declared_new or any(theirs.origin in same for theirs in ledger.drawn):
        return []
    return [theirs for theirs in doubted if theirs.origin not in book]


def _likeness(
    account: Account,
    sets: ClaimSets,
    today: Collection[int],
    theirs: Definition,
    *,
    is_replaced: bool,
) -> Likeness:
    """Of today's claims to those of the most alike of their draws."""
    spends = account.ledger.spends[theirs.digest]
    if not (today and sets.of(spends)):
        names = {match_key(spend.series) for spend in spends}
        is_alike = not names.isdisjoint(map(match_key, account.places))
        return Likeness.UNCLEAR if is_alike else Likeness.UNALIKE
    changes = account.definition.changes_since(theirs)
    is_revalued = is_replaced and not {"amount", "inflation", "rates"}.isdisjoint(changes)
    draws = defaultdict(list)
    for spend in spends:
        draws[spend.draw].append(spend)
    ours, found = sets.sample(today), []
    for draw in draws.values():
        sample = sets.sample(sets.of(draw))
        found.append(compare(ours, sample))
        # As many claims, with other amounts, in place of a data set that has left the config.
        if is_revalued and len(sample) == len(ours) and found[-1] is Likeness.UNALIKE:
            found.append(Likeness.UNCLEAR)
    return min(found, key=lambda likeness: likeness.value)
