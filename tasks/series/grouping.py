"""Which of a data set's series learn from each other."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from evicore.tail.prior import Prior
from tasks.config.dataset.model import Dataset
from tasks.ingest.labels import ONLY_SERIES
from tasks.series.group import Group
from tasks.series.model import Series
from tasks.spelling import name_key


def in_groups(series: Sequence[Series], dataset: Dataset, one_money: bool = True) -> list[Series]:
    """All of a data set's series, each with its group if `credibility` is on."""
    if not (settings := dataset.credibility):
        return list(series)
    if settings.prior:
        group = Group(ONLY_SERIES, Prior(settings.prior.gamma, settings.prior.sd))
        return [replace(one, group=group) for one in series]

    names = [_group_name(one.name, dataset) for one in series]
    members = defaultdict(list)
    for name, one in zip(names, series, strict=True):
        brought = name, one.digest, one.floor or 0, one.developed_by, one.max_loss or 0
        members[name_key(name)].append(brought)
    groups = {}
    for key, own in members.items():
        digest = hashlib.sha256(repr((one_money, sorted(own))).encode()).hexdigest()
        groups[key] = Group(min(own)[0], None, digest, one_money)
    pairs = zip(names, series, strict=True)
    return [replace(one, group=groups[name_key(name)]) for name, one in pairs]


def _group_name(series: str, dataset: Dataset) -> str:
    assert dataset.credibility
    if not (column := dataset.credibility.within):
        return ONLY_SERIES
    if len(dataset.series) == 1 and len(dataset.amount) == 1:
        return series
    return series.split(" / ")[dataset.series_column(column) or 0]
