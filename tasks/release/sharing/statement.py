"""GUARANTEE.txt. It rests on the config and the ledger, and on no claim."""

import math
import textwrap
from collections.abc import Iterator

from evicore.privacy.budget import DELTA_PER_EPSILON
from tasks.ingest.labels import listed
from tasks.release.sharing.selection import Export

STATEMENT = "GUARANTEE.txt"
TITLE = "SYNTHETIC LARGE CLAIMS: WHAT IS GUARANTEED"


def statement(export: Export, format: str) -> str:
    epsilon, total = max(draw.epsilon for draw in export.draws), export.total
    paragraphs = [
        TITLE,
        f"Each release is differentially private with epsilon at most {epsilon:.12g}. Had any one "
        "claim been added, removed or changed, the chance of any result would differ by a factor "
        f"of at most {_factor(epsilon)}. For any one claim, all exports from the sender's store "
        f"come to at most {total:.12g}, a factor of {_factor(total)}.",
        " ".join(_names(export)),
        " ".join(_taken_as_given(export)),
        " ".join(_calibrations(export)),
        " ".join(_units(export)),
        "No value is a real claim, and the values alone give prices that are too high. Price the "
        "export with `evi pool FOLDER`."
        + " Text that a spreadsheet would run or alter has an apostrophe put before it."
        * (format == "csv"),
    ]
    return "\n\n".join(textwrap.fill(text, 80) for text in paragraphs if text) + "\n"


def _names(export: Export) -> Iterator[str]:
    deltas = [draw.delta for draw in export.ledger.paid]
    if any(deltas):
        delta = DELTA_PER_EPSILON * export.total
        yield (
            "A series that the sender did not list is named only if its noisy count is large. Over "
            f"all exports, one claim's own series shows with a chance of delta = {delta:.6g} "
            "at most."
        )
    if None in deltas:
        yield "Earlier versions of evicore drew some series without protecting their names."
    if not any(delta != 0 for delta in deltas):
        yield "The sender's settings name the series, so the names tell nothing: delta = 0."


def _taken_as_given(export: Export) -> Iterator[str]:
    ledger = export.ledger
    yield (
        "The total leaves out other stores, and whatever left by another way. It takes as given "
        "how the sender's files are read, and that a claim is in one series of each grouping."
    )
    if any(draw.window.calendar for draw in ledger.paid):
        yield "Dates of loss are taken as fixed, so date windows that are apart share no claim."
    if any(draw.obstacle for draw in ledger.paid):
        yield "An earlier version released some claims in m rows each: they cost m times as much."
    if names := {f"'{d.dataset}'" for d in ledger.paid if d.charge.dataset in ledger.declared}:
        yield (
            "It rests on the sender's word, which is not checked, that these data sets hold no "
            f"claim of any other drawn before or with them: {listed(sorted(names))}."
        )


def _calibrations(export: Export) -> Iterator[str]:
    calibrations = {draw.settings["release.calibration"] for draw in export.ledger.paid}
    if "holdout" in calibrations:
        yield (
            "NOT EVERY CLAIM IS PROTECTED. A 'holdout' release of this store uses a part of the "
            "claims without noise. The guarantee, the total and its size cover only the others."
        )
    if "public" in calibrations:
        yield "A 'public' release has a stated tail, which must not have come from these claims."
    if calibrations != {"private"}:
        yield "Under that calibration, moving a claim to another series counts as two changes."


def _units(export: Export) -> Iterator[str]:
    sent = [draw.settings for draw in export.draws if draw.settings.get("release.unit")]
    if not sent:
        yield "For a claimant or an event with several claims, their epsilons add up."
        return
    caps = {(one["release.unit"], one["release.unit_cap"]) for one in sent}
    units = (f"'{unit}', of which only the {cap} largest counted" for unit, cap in sorted(caps))
    yield (
        "Where `protects` names units, epsilon covers all claims with one value of "
        f"{', or of '.join(units)}. Moving a claim to another unit counts as two changes."
    )
    yield (
        "The total covers a unit too, within data sets that are counted together."
        if len({draw.settings.get("release.unit") for draw in export.ledger.paid}) == 1
        else "Not all exports have the same unit, so the total holds for one claim only."
    )


def _factor(epsilon: float) -> str:
    """e^ε, rounded up: it is a bound."""
    return f"{math.ceil(100 * math.exp(epsilon)) / 100:,.2f}" if epsilon <= 10 else f"e^{epsilon:g}"
