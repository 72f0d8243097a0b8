"""One run's writes. Between its start and its end they are a single transaction."""

import hashlib
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from importlib.metadata import version

import duckdb
import polars as pl

import evicore
from tasks.analysis.stage import Analysed
from tasks.config.load import Config
from tasks.ingest import Claims
from tasks.release.ledger import ReleaseState
from tasks.run.baseline import source_changed_at
from tasks.run.options import RunOptions
from tasks.run.outcome import RunOutcome, RunStatus
from tasks.series.model import Series
from tasks.series.split import series_names
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse
from tasks.validate import Check, Profile

_CLAIMS_PER_INSERT = 5_000_000


class Run:
    def __init__(self, warehouse: Warehouse, config: Config, options: RunOptions) -> None:
        self.warehouse = warehouse
        self.config = config
        self.options = options
        self.run_id = warehouse.next_id("history.runs", "run_id")
        self.config_file = str(options.config_file.resolve()) if options.config_file else None
        self.may_spend = not (options.adhoc or options.narrowed)
        self.outcome: RunOutcome | None = None  # once it has ended
        self.source_changed_at: dict[str, datetime] = {}
        self.unasked: list[Series] = []  # left out by --only, but part of a group
        self.today = now().date()
        self._claim_sets: dict[str, int] = dict(
            warehouse.rows("SELECT digest, claim_set_id FROM confidential.claim_sets")
        )
        self._results: dict[str, int] = dict(
            warehouse.rows("SELECT fingerprint, result_id FROM history.results")
        )
        self._seen: list[tuple[str, str]] = []  # each data set and series, asked for or not
        self._input_hashes: list[str] = []
        self._computed = 0
        # What was found about the input. It is kept whether or not the run completes.
        self._findings: list[tuple[str, pl.DataFrame]] = []

    @property
    def series_seen(self) -> list[str]:
        return [series for _, series in self._seen]

    def start(self) -> None:
        """Commit the run's row, so that a kill leaves a trace, and open its transaction."""
        self.warehouse.store.unpublished.touch()
        settings, options = self.config.model_dump_json(), self.options
        self.warehouse.insert(
            "history.runs",
            run_id=self.run_id,
            status="running",
            adhoc=options.adhoc,
            subset=bool(options.only),
            started_at=now(),
            config=settings,
            config_hash=_sha256(settings),
            version=version("evicore"),
            method_version=evicore.METHOD_VERSION,
            flow_run_id=options.flow_run_id,
            budget=self.config.release.budget,
            config_file=self.config_file,
            narrowed=options.narrowed,
            accepted_changes=options.accept_changes,
        )
        self.warehouse.connection.begin()

    def load_claims(self, dataset: str, claims: Claims, series: Sequence[Series]) -> None:
        """Put the claims of these series in the warehouse, unless they are there already."""
        self._input_hashes.append(claims.input_hash)
        self._seen += [(dataset, name) for name in series_names(claims)]
        self.source_changed_at[dataset] = source_changed_at(self.warehouse, dataset, claims)
        counts = {f"rows_{name}": count for name, count in asdict(claims.counts).items()}
        counts["claims"] = counts.pop("rows_claims")
        summary = {**counts, "input_hash": claims.input_hash, "notes": claims.notes}
        summary["source_changed_at"] = self.source_changed_at[dataset]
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
        for rows in claims.frame.iter_slices(_CLAIMS_PER_INSERT):
            stored = rows.join(sets.drop("digest"), on="series", maintain_order="left")
            self.warehouse.append("confidential.claims", stored.drop("series"))

    def record_checks(self, dataset: str, profile: Profile, checks: Sequence[Check]) -> None:
        self._find("confidential.profiles", dataset, pl.DataFrame([asdict(profile)]))
        self._find("history.validations", dataset, pl.DataFrame([asdict(c) for c in checks]))

    @property
    def stored(self) -> Container[str]:
        """The fingerprints of the results that need not be computed again."""
        return self._results.keys()

    def store_results(self, analysed: Analysed) -> None:
        results = analysed.results
        first_id = self.warehouse.next_id("history.results", "result_id")
        self._computed = sum(mark not in self._results for mark in analysed.shown)
        self._results.update((one.fingerprint, first_id + i) for i, one in enumerate(results))
        for table, rows in analysed.tables.items():
            if table == "results":
                own_ids = [self._results[r.extends] if r.extends else None for r in results]
                rows = rows.sort("series_no").with_columns(
                    fingerprint=pl.Series([r.fingerprint for r in results]),
                    own_result_id=pl.Series(own_ids, dtype=pl.Int64),
                    claim_set_id=pl.Series([self._claim_sets[r.series.digest] for r in results]),
                    dataset=pl.Series([r.series.dataset for r in results]),
                    series=pl.Series([r.series.name for r in results]),
                    computed_in_run=self.run_id,
                )
            rows = rows.with_columns(result_id=first_id + pl.col("series_no").cast(pl.Int64))
            self.warehouse.append(f"history.{table}", rows.drop("series_no"))

    def complete(self, marks: Sequence[str], releases: Sequence[ReleaseState]) -> None:
        """Tie every series to its result, by its fingerprint, and to its release; and commit."""
        rows = pl.DataFrame(
            {
                "result_id": [self._results[mark] for mark in marks],
                "release_status": [state.status for state in releases],
                "release_id": pl.Series([state.release_id for state in releases], dtype=pl.Int64),
            }
        )
        self.warehouse.append("history.run_results", rows.with_columns(run_id=self.run_id))
        self._record_changes(completes=True)
        self._end("completed", None, self._computed, len(marks) - self._computed)

    def has_committed(self) -> bool:
        """Give up whatever is not committed, and say whether the run is."""
        try:
            with suppress(duckdb.TransactionException):  # a failure may have ended it already
                self.warehouse.connection.rollback()
            done = "FROM history.runs WHERE run_id = ? AND status = 'completed'"
            return bool(self.warehouse.rows(done, self.run_id))
        except duckdb.Error:
            return False

    def fail(self, outcome: RunOutcome) -> None:
        self.warehouse.connection.begin()
        if outcome.status == "held":
            self._record_changes(completes=False)
        self._end(outcome.status, outcome.error, None, None)

    def unnoticed_crashes(self) -> list[str]:
        """If a run's machine went down, the next run is the first that can tell anyone."""
        crashed = "FROM runs WHERE run_id = ? AND status = 'crashed' AND finished_at IS NULL"
        return [
            f"Run {run_id}, which started at {started:%Y-%m-%d %H:%M} UTC, had crashed."
            for run_id, started in self.warehouse.rows(
                f"SELECT run_id, started_at {crashed}", self.run_id - 1
            )
        ]

    def _record_changes(self, *, completes: bool) -> None:
        if self.options.adhoc:
            return
        seen = pl.DataFrame(self._seen, schema=["dataset", "series"], orient="row")
        rules = {"run": self.run_id, "max_move": self.config.notify.max_move}
        connection = self.warehouse.connection
        connection.register("incoming_series", seen.to_arrow())
        connection.execute(read_sql("find_changes"), rules | {"completes": completes})
        connection.unregister("incoming_series")

    def _end(
        self, status: RunStatus, error: str | None, computed: int | None, reused: int | None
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


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
