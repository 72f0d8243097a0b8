"""GUARANTEE.txt. It rests on the config and the ledger, and names no value read from a claim."""

import math
import textwrap

from tasks.release.sharing.selection import Export

STATEMENT = "GUARANTEE.txt"

_READINGS = {
    "encoding": "the character encoding",
    "delimiter": "the delimiter",
    "quotes": "how cells are quoted",
    "header_row": "which row is the header",
    "sheet": "which sheet holds the claims",
    "decimal": "the decimal mark",
    "date_format": "the order of day, month and year",
    "currency": "which column gives the currency",
    "totals": "which rows are totals rather than claims",
    "ragged_rows": "how rows with too many or too few cells are mended",
}


def statement(export: Export, format: str) -> str:
    paragraphs = [
        "SYNTHETIC LARGE CLAIMS: WHAT IS GUARANTEED",
        f"releases.{format} has a row for each release of a series of claims, and "
        f"synthetic_exceedances.{format} has its values (amount = threshold + exceedance). They "
        "are synthetic: none is a real claim, and their order tells nothing of the real ones. "
        "manifest.json has the noisy counts behind each release. A release's id is a random "
        "number, and its period is the only date.",
        *_guarantee(export),
        *_calibrations(export),
        *_units(export),
        *_taken_as_given(export),
        "Do not read the synthetic values as claims: they hold only the tail, and none of its "
        "uncertainty. Price the export with `evi pool FOLDER`. The interval for gamma allows for a "
        "tail that bends, and gamma_lower may be negative. Where the sender declared policy "
        "limits, the values stand for losses before any limit, not for payments.",
    ]
    if format == "csv":
        paragraphs.append(
            "Text that a spreadsheet would run or alter, such as =A1 or 007, has an apostrophe "
            "put before it."
        )
    return "\n\n".join(textwrap.fill(paragraph, 80) for paragraph in paragraphs) + "\n"


def _guarantee(export: Export) -> list[str]:
    epsilon = max(export.releases["epsilon"])
    paragraphs = [
        f"Each release is differentially private with epsilon at most {epsilon:.12g}. Had any one "
        "claim been added, removed or changed, the chance of any result would differ by a factor "
        f"of at most {_factor(epsilon)}.",
        "Releases add up. For any one claim, all the releases that may hold it come to at most "
        f"{export.total:.12g}, a factor of {_factor(export.total)}. That counts every release that "
        "the sender's store has drawn so far, in every period, grouping and data set, however the "
        "claim's series, id or amount changed in between; total_epsilon gives it for the claims of "
        "each release. It leaves out releases from another store, and those that the sender erased "
        "without having sent them.",
        "Dates of loss are taken as fixed: releases whose stated date windows do not overlap are "
        "counted as holding different claims.",
    ]
    if any(definition.wide_columns for definition in export.spent):
        paragraphs.append(
            "Where a claim has several amount columns, it is in one series for each. The total "
            "counts them all."
        )
    return paragraphs


def _calibrations(export: Export) -> list[str]:
    calibrations, paragraphs = set(export.releases["calibration"]), []
    if "holdout" in calibrations:
        paragraphs.append(
            "NOT EVERY CLAIM IS PROTECTED. Where calibration is 'holdout', the threshold, gamma "
            "and size were worked out without noise from a part of the claims. The guarantee and "
            "the total cover only the claims outside that part. The size counts only those too, so "
            "it understates how many claims the series has above the threshold."
        )
    elif any(definition.calibration == "holdout" for definition in export.spent):
        paragraphs.append(
            "NOT EVERY CLAIM IS COVERED BY THE TOTAL. The store has other releases, which used a "
            "holdout part of the claims without noise. The total does not cover that part."
        )
    if "public" in calibrations:
        paragraphs.append(
            "Where calibration is 'public', the sender stated the threshold, gamma and size. They "
            "are not estimates, and the guarantee assumes that they did not come from these claims."
        )
    if any(definition.calibration != "private" for definition in export.spent):
        paragraphs.append(
            "Under 'public' and 'holdout', changing a claim's series counts twice: as removing it "
            "from one and adding it to the other."
        )
    return paragraphs


def _units(export: Export) -> list[str]:
    with_unit = export.releases.drop_nulls("unit")
    paragraphs = [
        f"Where protects names units, a unit is all the claims with one value of '{unit}'; a claim "
        f"with none is a unit by itself. Epsilon covers the whole unit. Only its {cap} largest "
        f"claim{'s' * (cap > 1)} in the data set counted, and the release describes those kept. "
        "A claim that passes from one unit to another changes two units, and counts for both."
        for unit, cap in with_unit.select("unit", "unit_cap")
        .unique()
        .sort("unit", "unit_cap")
        .rows()
    ]
    if paragraphs and len({definition.unit for definition in export.spent}) == 1:
        paragraphs.append(
            "The total holds for a unit as for a claim. For a unit with claims in data sets that "
            "are not counted together, their totals add up."
        )
    elif paragraphs:
        paragraphs.append(
            "The store also has releases without that unit, so the total holds for one claim only."
        )
    if len(with_unit) < len(export.releases):
        paragraphs.append(
            "Where protects names claims, the guarantee is for one claim, which is in one series "
            "of each grouping. For a claimant or an event with several claims, or a loss that is "
            "booked in several series, the epsilons add up."
        )
    return paragraphs


def _taken_as_given(export: Export) -> list[str]:
    keys = sorted({key for definition in export.sent for key in definition.inferred or ()})
    paragraphs = []
    if keys:
        readings = "; ".join(f"{_READINGS[k]} ({k})" if k in _READINGS else k for k in keys)
        paragraphs.append(
            f"These readings of the sender's data were inferred from it, not stated: {readings}. "
            "The guarantee takes them as given. One row can change such a reading, and with it "
            "other claims, by more than epsilon allows."
        )
    if any(definition.inferred is None for definition in export.sent):
        paragraphs.append(
            "Some releases were drawn by a version that did not record which readings of the data "
            "it inferred (encoding, delimiter, header_row, sheet, decimal, date_format, currency, "
            "totals). The guarantee takes them all as given."
        )
    if all(definition.listed for definition in export.sent):
        names = "The sender listed the series in advance, so their names tell nothing of any claim."
    else:
        names = (
            "Names of series and data sets are not protected, nor are the periods in which a "
            "series had claims."
        )
    paragraphs.append(
        f"{names} Data sets that share a name or a source are counted together. The guarantee "
        "takes as given one check for claims in common between data sets, which reads amounts, "
        "ids and dates without noise, and the sender's word where that check is unclear. The "
        "check never lowers a total."
    )
    return paragraphs


def _factor(epsilon: float) -> str:
    """e^ε, rounded up: it is a bound."""
    return f"{math.ceil(100 * math.exp(epsilon)) / 100:,.2f}" if epsilon <= 10 else f"e^{epsilon:g}"
