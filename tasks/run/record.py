"""One run's writes. Between its start and its end they are a single transaction."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from importlib.metadata import version

import duckdb
import polars as pl

import evicore
from tasks.analysis.fingerprints import fingerprints
from tasks.analysis.stage import Analysed
from tasks.config.load import Config
from tasks.errors import EviError, StepError, StoreError
from tasks.ingest import Claims
from tasks.release.ledger import ReleaseState
from tasks.series.model import Series
from tasks.series.split import series_names
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse, writing
from tasks.validate import Check, Profile

_CLAIMS_AN_INSERT = 5_000_000


class Run:
    def __init__(self, warehouse: Warehouse, config: Config, run_id: int, adhoc: bool) -> None:
        self.warehouse = warehouse
        self.config = config
        self.run_id = run_id
        self.may_spend = not adhoc
        self.today = now().date()
        self._claim_sets: dict[str, int] = dict(
            warehouse.rows("SELECT digest, claim_set_id FROM confidential.claim_sets")
        )
        self._results: dict[str, int] = dict(
            warehouse.rows("SELECT fingerprint, result_id FROM history.results")
        )
        self.series_seen: list[str] = []  # in the data, whether or not they were asked for
        self._input_hashes: list[str] = []
        self._computed = 0
        # What was found about the input. It is kept whether or not the run completes.
        self._findings: list[tuple[str, pl.DataFrame]] = []

    def load_claims(self, dataset: str, claims: Claims, series: Sequence[Series]) -> None:
        """Put the claims of these series in the warehouse, unless they are there already."""
        self._input_hashes.append(claims.input_hash)
        self.series_seen += series_names(claims)
        counts = {f"rows_{name}": count for name, count in asdict(claims.counts).items()}
        counts["claims"] = counts.pop("rows_claims")
        summary = {**counts, "input_hash": claims.input_hash, "notes": claims.notes}
        self._find("history.inputs", dataset, pl.DataFrame([summary]))
        self._find("confidential.rejected_rows", dataset, claims.rejected)

        unseen = [one for one in series if one.digest not in self._claim_sets]
        first_id = self.warehouse.next_id("confidential.claim_sets", "claim_set_id")
        sets = pl.DataFrame(
            {"series": [m.name for m in unseen], "digest": [m.digest for m in unseen]},
            schema={"series": claims.frame.schema["series"], "digest": pl.String},
        ).with_columns(claim_set_id=first_id + pl.int_range(pl.len()))
        self._claim_sets.update(sets.select("digest", "claim_set_id").iter_rows())
        self.warehouse.append("confidential.claim_sets", sets.drop("series"))
        for rows in claims.frame.iter_slices(_CLAIMS_AN_INSERT):
            stored = rows.join(sets.drop("digest"), on="series", maintain_order="left")
            self.warehouse.append("confidential.claims", stored.drop("series"))

    def previous_profile(self, dataset: str) -> Profile | None:
        rows = self.warehouse.rows(read_sql("previous_profile"), dataset)
        return Profile(*rows[0]) if rows else None

    def record_checks(self, dataset: str, profile: Profile, checks: Sequence[Check]) -> None:
        self._find("confidential.profiles", dataset, pl.DataFrame([asdict(profile)]))
        self._find("history.validations", dataset, pl.DataFrame([asdict(c) for c in checks]))

    def changed(self, series: Sequence[Series]) -> list[Series]:
        """The series for which no stored result has the same data, settings and method."""
        marks = fingerprints(series, self.config.analysis)
        return [one for one, mark in zip(series, marks, strict=True) if mark not in self._results]

    def store_results(self, analysed: Analysed) -> None:
        series = analysed.series
        first_id = self.warehouse.next_id("history.results", "result_id")
        marks = fingerprints(series, self.config.analysis)
        self._results.update((mark, first_id + place) for place, mark in enumerate(marks))
        self._computed = len(series)
        for table, rows in analysed.tables.items():
            if table == "results":
                rows = rows.sort("series_no").with_columns(
                    fingerprint=pl.Series(marks),
                    claim_set_id=pl.Series([self._claim_sets[one.digest] for one in series]),
                    dataset=pl.Series([one.dataset for one in series]),
                    series=pl.Series([one.name for one in series]),
                    computed_in_run=self.run_id,
                )
            rows = rows.with_columns(result_id=first_id + pl.col("series_no").cast(pl.Int64))
            self.warehouse.append(f"history.{table}", rows.drop("series_no"))

    def complete(self, series: Sequence[Series], releases: Sequence[ReleaseState]) -> None:
        """Tie every series to its result and release, and commit."""
        marks = fingerprints(series, self.config.analysis)
        rows = pl.DataFrame(
            {
                "result_id": [self._results[mark] for mark in marks],
                "release_status": [state.status for state in releases],
                "release_id": pl.Series([state.release_id for state in releases], dtype=pl.Int64),
            }
        )
        self.warehouse.append("history.run_results", rows.with_columns(run_id=self.run_id))
        self._end("completed", None, self._computed, len(series) - self._computed)

    def fail(self, error: BaseException) -> None:
        with suppress(duckdb.TransactionException):  # the failure may have ended it already
            self.warehouse.connection.rollback()
        if self.warehouse.rows("SELECT 1 FROM history.run_results WHERE run_id = ?", self.run_id):
            return  # the run had committed
        self.warehouse.connection.begin()
        # Only our own messages are known to be free of claims.
        message = str(error) if isinstance(error, EviError) else type(error).__name__
        self._end("failed" if isinstance(error, Exception) else "crashed", message, None, None)

    def _end(
        self, status: str, error: str | None, computed: int | None, reused: int | None
    ) -> None:
        for table, rows in self._findings:
            self.warehouse.append(table, rows)
        input_hash = _sha256(" ".join(self._input_hashes)) if self._input_hashes else None
        self.warehouse.rows(
            "UPDATE history.runs SET status = ?, error = ?, finished_at = ?, input_hash = ?, "
            "series_computed = ?, series_reused = ? WHERE run_id = ?",
            *(status, error, now(), input_hash, computed, reused, self.run_id),
        )
        self.warehouse.connection.commit()

    def _find(self, table: str, dataset: str, rows: pl.DataFrame) -> None:
        rows = rows.rename({"column": "column_name"}, strict=False)
        self._findings.append(
            (table, rows.with_columns(run_id=self.run_id, dataset=pl.lit(dataset)))
        )


@contextmanager
def recorded_run(
    warehouse: Warehouse,
    config: Config,
    *,
    adhoc: bool = False,
    subset: bool = False,
    flow_run_id: str | None = None,
) -> Iterator[Run]:
    """Open a run, and publish how it ended. Unless `Run.complete` is reached, no result is kept."""
    store = warehouse.store
    store.unpublished.touch()
    run = Run(warehouse, config, warehouse.next_id("history.runs", "run_id"), adhoc)
    settings = config.model_dump_json()
    warehouse.insert(
        "history.runs",
        run_id=run.run_id,
        status="running",
        adhoc=adhoc,
        subset=subset,
        started_at=now(),
        config=settings,
        config_hash=_sha256(settings),
        version=version("evicore"),
        method_version=evicore.METHOD_VERSION,
        flow_run_id=flow_run_id,
        budget=config.release.budget,
    )
    warehouse.connection.begin()
    try:
        with writing():
            yield run
    except BaseException as error:
        # If even this fails, the run stays `running`, and the next writer marks it crashed.
        with suppress(OSError, duckdb.Error, StoreError):
            if isinstance(error, EviError):
                store.last_error.write_text(
                    f"Run {run.run_id}: {error}\n{error.detail}\n", encoding="utf-8"
                )
        with suppress(OSError, duckdb.Error, StoreError):
            run.fail(error)
            warehouse.publish()
        if isinstance(error, StepError):  # its traceback may quote a claim
            raise StepError(f"{error} The details are in {store.last_error}.") from None
        raise
    try:
        with writing():
            warehouse.publish()
    except StoreError as error:
        raise StoreError(
            f"Run {run.run_id} is stored but not yet published; `evi runs` or the next run will "
            f"publish it. {error}"
        ) from None


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
