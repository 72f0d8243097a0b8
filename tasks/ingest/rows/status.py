"""What became of a row that was read."""

from enum import IntEnum

import polars as pl


class RowStatus(IntEnum):
    ACCEPTED = 0
    MISSING = 1
    FILTERED = 2
    REJECTED = 3

    def lit(self) -> pl.Expr:
        return pl.lit(self.value, pl.UInt8)

    def rows(self) -> pl.Expr:
        return pl.col("status") == self.lit()
