"""A workbook made by opening an export in a locale with the other decimal mark.

The spreadsheet reads 348.280 as the number 348.28, and leaves 1.234.567 as text.
"""

import polars as pl

from tasks.errors import InputError

_GROUPED = r"^\D*[0-9]{1,3}(?:(?:\.[0-9]{3})+(?:,[0-9]+)?|(?:,[0-9]{3})+(?:\.[0-9]+)?)\D*$"
_ONE_MARK = r"^\D*[0-9]{1,3}[.,][0-9]{3}\D*$"
_CENTS = r"[.,][0-9]{1,2}\D*$"
_FEWEST = 10


def refuse_wrong_locale(
    file: str, column: str, numbers: pl.Series, text: pl.Series, lines: pl.Series
) -> None:
    """`numbers` are a column's cells that are typed as such, and `text` the others."""
    sizes = numbers.filter(numbers != 0).abs()
    is_grouped = text.str.contains(_GROUPED).fill_null(False)
    # The other locale would have made a number of every cell like 348.280.
    if len(sizes) < _FEWEST or not is_grouped.any() or text.str.contains(_ONE_MARK).any():
        return
    has_cents, has_thousandths = (
        (sizes - sizes.round(decimals)).abs() < 1e-9 for decimals in (2, 3)
    )
    is_small = sizes < 1000
    shows_thousands = 5 * (is_small & has_thousandths & ~has_cents).sum() > len(sizes)
    # Round thousands leave no third decimal, but nothing between a thousand and a million.
    skips_thousands = is_small.all() and not text.str.contains(_CENTS).any()
    if 20 * (~has_thousandths).sum() <= len(sizes) and (shows_thousands or skips_thousands):
        first = is_grouped.arg_true()[0]
        raise InputError(
            f"{file}, line {lines[first]}: '{column}' has text with thousands separators beside "
            "numbers that seem to have lost theirs, as when a spreadsheet in another locale turns "
            "348.280 into 348.28. Read the original export, or import it again in its own locale. "
            "If the numbers are right, retype the text cells as numbers.",
            f"The value is {text[first]!r}.",
        )
