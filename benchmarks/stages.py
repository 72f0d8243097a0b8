"""The time of a run's stages, without Prefect, for profiling.

python benchmarks/stages.py [--rows N] [--series N] [--columns amount|date|id] [--run HEADLINE]

It reads and validates a clean CSV file. With `--run` it goes through every stage.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_ROWS, TARGET_SECONDS, TARGET_GB = 10_000_000, 25, 3
KEYS = {"amount": {}, "date": {"date": "date"}, "id": {"date": "date", "id": "claim"}}


def write_claims(path: Path, rows: int, series: int) -> None:
    import numpy as np
    import polars as pl

    rng = np.random.default_rng(0)
    with path.open("wb") as file:
        for first in range(0, rows, 1_000_000):
            size = min(1_000_000, rows - first)
            pl.select(
                claim=pl.format("C{}", pl.int_range(first, first + size)),
                line=pl.format("line {}", pl.Series(rng.integers(series, size=size))),
                date=pl.Series(rng.integers(11_000, 20_000, size), dtype=pl.Int32).cast(pl.Date),
                loss=pl.Series((1000 * (1 + rng.pareto(2, size))).round(2)),
            ).write_csv(file, include_header=first == 0)


def measure(source: dict[str, object], columns: str) -> None:
    """In a process of its own, imports included, so that the peak memory is the reader's."""
    start = time.perf_counter()
    from tasks.config.dataset.model import Dataset
    from tasks.ingest import read_claims
    from tasks.validate.checks import validate

    dataset = Dataset(**source, amount="loss", series="line", **KEYS[columns])
    claims = read_claims(dataset)
    read, read_cpu = time.perf_counter(), time.process_time()
    checks = validate(claims, dataset, None)
    end, cpu = time.perf_counter(), time.process_time()
    if not all(check.success for check in checks) or claims.counts.accepted != claims.counts.read:
        sys.exit(f"A clean file did not pass: {claims.counts} {checks}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"{claims.counts.read:,} rows, {len(checks)} checks")
    print(f"read      {read - start:6.1f} s ({read_cpu:.1f} s of CPU)")
    print(f"validate  {end - read:6.1f} s ({cpu - read_cpu:.1f} s of CPU)")
    print(f"in all    {end - start:6.1f} s ({cpu:.1f} s of CPU)")
    print(f"memory    {peak / (1e9 if sys.platform == 'darwin' else 1e9 / 1024):6.2f} GB")


def whole_run(path: Path, columns: str, headline: str) -> None:
    from flows.pipeline import run_stages
    from tasks.config.load import resolve_config
    from tasks.executor import Executor
    from tasks.run.lifetime import recorded_run
    from tasks.run.record import RunOptions
    from tasks.store.layout import Store
    from tasks.store.warehouse import open_warehouse

    class Timed(Executor):
        def call(self, work, *arguments):
            start = time.process_time()
            result = super().call(work, *arguments)
            print(f"{work.__name__:20}{time.process_time() - start:6.1f} s of CPU")
            return result

        call_with_retries = call

        def map(self, work, calls, stage, names=()):
            return [self.call(work, *arguments) for arguments in calls]

    dataset = {"path": str(path), "amount": "loss", "series": "line", **KEYS[columns]}
    config = resolve_config(None, {"datasets": [dataset], "headline": headline})
    with (
        open_warehouse(Store(path.parent / "store"), create=True) as warehouse,
        recorded_run(warehouse, config, RunOptions()) as run,
    ):
        run_stages(run, Timed())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=TARGET_ROWS)
    parser.add_argument("--series", type=int, default=10_000)
    parser.add_argument("--columns", choices=KEYS, default="id", help="read up to this column")
    parser.add_argument("--file", type=Path, help="measure a file that this script wrote")
    parser.add_argument("--url", help="measure a server whose one table holds such a file's rows")
    parser.add_argument("--run", metavar="HEADLINE", help="time every stage of a run instead")
    given = parser.parse_args()
    if given.file or given.url:
        measure({"path": given.file, "url": given.url}, given.columns)
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "claims.csv"
        write_claims(path, given.rows, given.series)
        if given.run:
            whole_run(path, given.columns, given.run)
            return
        command = [sys.executable, __file__, "--file", str(path), "--columns", given.columns]
        subprocess.run(command, check=True)
    print(f"target    {TARGET_SECONDS} s and {TARGET_GB} GB for {TARGET_ROWS:,} rows")


if __name__ == "__main__":
    main()
