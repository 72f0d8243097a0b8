"""The files that leave the company: the releases, their values and what is guaranteed."""

import math
import textwrap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import polars as pl

from tasks.errors import EviError

# Only what is named here is written, whatever else the views come to hold.
RELEASE_COLUMNS = (
    *("release_id", "dataset", "series", "period", "status", "reason", "calibration", "model"),
    *("epsilon", "total_epsilon", "epsilon_split", "protects", "threshold", "size", "noisy_n"),
    *("gamma", "gamma_lower", "gamma_upper", "level", "rgpd_delta", "rgpd_tau"),
)
EXCEEDANCE_COLUMNS = ("release_id", "dataset", "series", "threshold", "exceedance", "amount")
STATEMENT = "GUARANTEE.txt"

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|t?ember|o?ber)?"
)
_FIGURES = r"[\d\s.,:/%()$€£e+-]*"
# What a spreadsheet would run as a formula, or read as a number, date or truth value. A leading
# apostrophe is here so that removing one always gives the text back.
_NOT_LEFT_ALONE = (
    rf"(?i)^[\t\r\n']|^\s*[=+\-@＝＋－＠]|^{_FIGURES}\d{_FIGURES}$|^\s*(true|false)\s*$"
    rf"|^\d+[ /-]?{_MONTH}([ /-]?\d+)?$|^{_MONTH}[ /-]?\d+(,? \d+)?$"
)
_SHOWN_AS_WRITTEN = r"^(0|[1-9][0-9]{0,10})$"  # a year, say


def write_export(
    releases: pl.DataFrame,
    exceedances: pl.DataFrame,
    folder: Path,
    format: Literal["csv", "parquet"],
) -> list[Path]:
    """Write rows of the `releases` view, their `synthetic_exceedances` and the statement."""
    if releases.is_empty():
        raise EviError(
            "There is no release to export. `evi budget` shows where each series stands."
        )
    values = exceedances.join(releases.select("release_id"), on="release_id", how="semi")
    tables = {
        f"releases.{format}": releases.select(RELEASE_COLUMNS).sort("release_id"),
        f"synthetic_exceedances.{format}": values.select(EXCEEDANCE_COLUMNS).sort(
            "release_id", "exceedance"
        ),
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Written aside first, so that a full disk leaves no file that is cut short.
        with TemporaryDirectory(dir=folder) as aside:
            for name, table in tables.items():
                if format == "csv":
                    _write_csv(table, Path(aside, name))
                else:
                    table.write_parquet(Path(aside, name))
            Path(aside, STATEMENT).write_text(_statement(releases, format), encoding="utf-8")
            return [Path(aside, name).replace(folder / name) for name in (*tables, STATEMENT)]
    except (OSError, pl.exceptions.ComputeError) as error:
        raise EviError(
            f"Cannot write the export to {folder}: {error}. Check the disk, or give another folder."
        ) from None


def _write_csv(table: pl.DataFrame, path: Path) -> None:
    texts = [name for name, dtype in table.schema.items() if dtype == pl.String]
    # Excel reads UTF-8 only after a byte order mark, which plainer readers trip over.
    beyond_ascii = any(table[name].str.contains(r"[^\x00-\x7f]").any() for name in texts)
    table.with_columns(_kept_as_text(name) for name in texts).write_csv(
        path, include_bom=beyond_ascii
    )


def _kept_as_text(name: str) -> pl.Expr:
    cell = pl.col(name)
    at_risk = cell.str.contains(_NOT_LEFT_ALONE) & ~cell.str.contains(_SHOWN_AS_WRITTEN)
    return pl.when(at_risk).then("'" + cell).otherwise(cell).alias(name)


def _statement(releases: pl.DataFrame, format: str) -> str:
    epsilon, total = max(releases["epsilon"]), max(releases["total_epsilon"])
    calibrations = set(releases["calibration"])
    paragraphs = [
        "SYNTHETIC LARGE CLAIMS: WHAT IS GUARANTEED",
        f"releases.{format} has a row for each release of a series of claims, and "
        f"synthetic_exceedances.{format} has its values (amount = threshold + exceedance). They "
        "are synthetic: none is a real claim, and their order tells nothing of the real ones.",
        f"Each release is differentially private with epsilon at most {epsilon:g}. Had any one "
        "claim been added, removed or changed, the chance of any result would differ by a factor "
        f"of at most {_factor(epsilon)}. Releases add up: all those made of a series so far "
        f"(total_epsilon) come to at most {total:g}, a factor of {_factor(total)}. That total "
        "does not cover a claim that was ever in a holdout part.",
    ]
    if "holdout" in calibrations:
        paragraphs.append(
            "NOT EVERY CLAIM IS PROTECTED. Where calibration is 'holdout', the threshold, gamma "
            "and size were worked out without noise from a part of the claims. The guarantee "
            "covers only the claims outside that part. The size counts only those too, so it "
            "understates how many claims the series has above the threshold."
        )
    if "public" in calibrations:
        paragraphs.append(
            "Where calibration is 'public', the sender stated the threshold, gamma and size. They "
            "are not estimates, and the guarantee assumes that they did not come from these claims."
        )
    paragraphs += [
        "The guarantee is for one claim in one series. For a claimant with several claims, or a "
        "claim in several series, the epsilons add up. Names of series and data sets are not "
        "protected.",
        "A release is close to a random sample from a fitted tail, and shows that tail's shape "
        "only. Judge gamma by gamma_lower and gamma_upper, not by the spread of the values. Where "
        "gamma_lower is 0 or gamma_upper is inf, the series is too small for its release to be "
        "relied on. The interval assumes that the tail is nearly Pareto above the threshold; one "
        "that goes on thinning further out has a lower gamma than is shown. Where the sender "
        "declared policy limits, the values stand for losses before any limit, not for payments.",
    ]
    if format == "csv":
        paragraphs.append(
            "Text that a spreadsheet would run or alter, such as =A1 or 007, has an apostrophe "
            "put before it."
        )
    return "\n\n".join(textwrap.fill(paragraph, 80) for paragraph in paragraphs) + "\n"


def _factor(epsilon: float) -> str:
    """e^ε, rounded up: it is a bound."""
    return f"{math.ceil(100 * math.exp(epsilon)) / 100:,.2f}" if epsilon <= 10 else f"e^{epsilon:g}"
