"""Simulated loss runs whose final costs are known, for the tests and benchmarks of development."""

from dataclasses import dataclass

import numpy as np

from evicore.laws import law

FIRST_YEAR = 2010
SIZES = law("spliced_lognormal", gamma=0.5, share=0.2)


@dataclass(frozen=True)
class Book:
    """Claims are reported after a delay, stay open for a while, and close at their final cost."""

    years: int = 10
    claims_a_year: int = 100
    # A new claim's reserve is typically this share of its final cost.
    reserved: float = 1.0
    # The share of that gap, on the log scale, that is left after each year.
    gap_left: float = 0.5
    # The spread of that share, on the log scale.
    noise: float = 0.5
    # Mean years from loss to report, and from report to settlement, for a typical claim.
    report_delay: float = 0.1
    settlement: float = 1.0
    # How much longer these are for a large claim: the power of its size over the typical one.
    large_report: float = 0.0
    large_settlement: float = 0.0
    # A claim is listed once its incurred amount has reached this.
    floor: float = 0.0
    # From the third year before the end, new reserves are at this share instead.
    reserved_lately: float | None = None

    def run(self, rng, valuations_a_year=1):
        """The rows of the loss run, as keywords of `evicore.develop`, and the final costs."""
        n = rng.poisson(self.claims_a_year * self.years)
        final, loss = SIZES.sample(n, rng), rng.uniform(0, self.years, n)
        large = np.maximum(final, 1)
        report = loss + rng.exponential(self.report_delay * large**self.large_report)
        close = report + rng.exponential(self.settlement * large**self.large_settlement)
        months = np.arange(1, self.years * valuations_a_year + 1) * 12 // valuations_a_year
        now = months[:, None] / 12
        share = np.where(now > self.years - 3, self.reserved_lately or self.reserved, self.reserved)
        gap = (np.log(share) + self.noise * rng.standard_normal(n)) * self.gap_left ** (
            now - report
        ).clip(0)
        is_open = now < close
        amounts = final * np.exp(gap * is_open)
        listed = np.logical_or.accumulate((now >= report) & (amounts >= self.floor))
        when, claim = np.nonzero(listed)
        start = np.datetime64(f"{FIRST_YEAR}-01", "M")
        days = (start + 12 * self.years).astype("datetime64[D]") - start.astype("datetime64[D]")
        dates = start.astype("datetime64[D]") + (loss / self.years * days.astype(int)).astype(int)
        valued = (start + months).astype("datetime64[D]") - 1
        rows = {
            "y": amounts[listed],
            "ids": claim,
            "dates": np.minimum(dates[claim], valued[when]),
            "valuations": valued[when],
            "open": is_open[listed],
        }
        return rows, final

    def layer(self, attachment, limit):
        """The true expected cost of a year."""
        tails = np.geomspace(1e-12, 1, 100_000)
        paid = np.clip(SIZES.isf(tails[:-1]) - attachment, 0, limit)
        return self.claims_a_year * np.trapezoid(paid, tails[:-1])
