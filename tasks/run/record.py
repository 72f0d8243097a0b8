"""One run's writes. Between its start and its end they are a single transaction."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

import duckdb
import polars as pl

import evicore
from tasks.analysis.stage import Analysed
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.config.selection import settings_hash
from tasks.errors import EviError, HeldError
from tasks.programme.rows import carry_programmes
from tasks.release.ledger.entries import ReleaseState
from tasks.run.baseline import source_changed_at
from tasks.run.ending.changes import record_changes
from tasks.run.ending.outcome import RunOutcome, RunStatus, joined
from tasks.run.readings import Reading, as_row, library_versions
from tasks.run.results import store_results, store_sets
from tasks.series.model import Series
from tasks.series.split import series_names
from tasks.store.layout import now, read_sql
from tasks.store.recovery import UnpublishedRun, claim_run_id, note_unpublished
from tasks.store.warehouse import Warehouse
from tasks.validate.results import Check, Profile


@dataclass(frozen=True)
class RunOptions:
    config_file: Path | None = None
    adhoc: bool = False  # kept out of tail_index
    only: Sequence[str] | None = None  # these series, and no others
    accept_changes: bool = False
    narrowed: bool = False  # overrides cut the config's claims
    flow_run_id: str | None = None


class Run:
    def __init__(self, warehouse: Warehouse, config: Config, options: RunOptions) -> None:
        self.warehouse = warehouse
        self.config = config
        self.options = options
        self.run_id = claim_run_id(warehouse.connection, warehouse.store)
        self.config_file = str(options.config_file.resolve()) if options.config_file else None
        self.may_spend = not (options.adhoc or options.narrowed)
        self.outcome: RunOutcome | None = None  # once it has ended
        self.source_changed_at: dict[str, datetime] = {}
        self.unasked: list[Series] = []  # left out by --only, but part of a group
        self.failures: dict[str, EviError] = {}  # by data set
        self.today = now().date()
        self._claim_sets: dict[str, int] = {}  # of this run, by digest
        self._seen: list[tuple[str, str]] = []  # each data set and series, asked for or not
        self._input_hashes: list[str] = []
        # What was found about the input. It is kept whether or not the run completes.
        self._findings: dict[str, list[pl.DataFrame]] = defaultdict(list)

    @property
    def series_seen(self) -> list[str]:
        return [series for _, series in self._seen]

    def start(self) -> None:
        """Commit the run's row, so that a kill leaves a trace, and open its transaction."""
        self._note(completed=False)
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
            version=evicore.__version__,
            method_version=evicore.METHOD_VERSION,
            flow_run_id=options.flow_run_id,
            budget=self.config.release.budget,
            config_file=self.config_file,
            narrowed=options.narrowed,
            accepted_changes=options.accept_changes,
            libraries=json.dumps(library_versions()),
        )
        self.warehouse.connection.begin()

    def record_input(self, dataset: Dataset, reading: Reading) -> None:
        name, claims = dataset.name, reading.claims
        self._input_hashes.append(claims.input_hash)
        self._seen += [(name, series) for series in series_names(claims)]
        self.source_changed_at[name] = source_changed_at(self.warehouse, name, claims)
        summary = {f"rows_{kind}": count for kind, count in asdict(claims.counts).items()}
        summary["claims"] = summary.pop("rows_claims")
        summary |= {
            "input_hash": claims.input_hash,
            "notes": claims.notes,
            "source_changed_at": self.source_changed_at[name],
            "delta_versions": json.dumps(reading.delta_versions)
            if reading.delta_versions
            else None,
            "settings_hash": settings_hash(self.config, dataset),
        }
        self._find("history.inputs", name, pl.DataFrame([summary]))
        self._find("confidential.rejected_rows", name, claims.rejected)

    def record_failure(self, dataset: str, error: EviError) -> None:
        self.failures[dataset] = error = error.about(dataset)
        status = "held" if isinstance(error, HeldError) else "failed"
        row = {"status": status, "error": str(error)}
        self._find("history.dataset_failures", dataset, pl.DataFrame([row]))
        if status == "failed":  # only for a held one is it of use to know what would vanish
            self._seen = [seen for seen in self._seen if seen[0] != dataset]

    def store_claims(self, dataset: str, reading: Reading, series: Sequence[Series]) -> None:
        """Put the claims of these series in the warehouse, unless they are there already."""
        row = as_row(reading) | ({"source_key": None} if self.options.only else {})
        self.warehouse.insert("confidential.readings", run_id=self.run_id, dataset=dataset, **row)
        self._claim_sets |= store_sets(self.warehouse, reading.claims.frame, series)

    def record_checks(self, dataset: str, profile: Profile, checks: Sequence[Check]) -> None:
        self._find("confidential.profiles", dataset, pl.DataFrame([asdict(profile)]))
        self._find("history.validations", dataset, pl.DataFrame([asdict(c) for c in checks]))

    @cached_property
    def stored(self) -> dict[str, int]:
        """By fingerprint, the results that need not be computed again. Store the claims first."""
        sets = pl.Series("claim_set_id", list(self._claim_sets.values()), pl.Int64)
        with self.warehouse.given(sets.to_frame()):
            return dict(self.warehouse.rows(read_sql("reusable_results")))

    def complete(self, analysed: Analysed, releases: Sequence[ReleaseState]) -> None:
        """Tie every series to its result and release, and commit."""
        ids = store_results(self.warehouse, analysed, self.run_id, self.stored, self._claim_sets)
        rows = pl.DataFrame(
            {
                "result_id": ids,
                "release_status": [state.status for state in releases],
                "release_id": pl.Series([state.release_id for state in releases], dtype=pl.Int64),
            }
        )
        self.warehouse.append("history.run_results", rows.with_columns(run_id=self.run_id))
        error = str(self.left_out) if self.failures else None
        self._end("completed", error, analysed.computed, len(ids) - analysed.computed)
        self._note(completed=True)

    @property
    def left_out(self) -> EviError | None:
        """Why data sets are missing from a run that completed without them."""
        return joined(self.failures.values(), published=True) if self.failures else None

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

    def _note(self, *, completed: bool) -> None:
        run = UnpublishedRun(self.run_id, self.config_file, self.options.adhoc, completed)
        note_unpublished(self.warehouse.store, run)

    def _record_changes(self, *, completes: bool) -> None:
        connection, run = self.warehouse.connection, {"run": self.run_id}
        if completes and self.failures:
            rules = run | {"releases": self.config.release.enabled}
            connection.execute(read_sql("carry_stale"), rules)
            carry_programmes(self.warehouse, self.run_id)
        record_changes(self.warehouse, self.run_id, self.config, self._seen, completes=completes)

    def _end(
        self, status: RunStatus, error: str | None, computed: int | None, reused: int | None
    ) -> None:
        for table, rows in self._findings.items():
            self.warehouse.append(table, pl.concat(rows, how="diagonal_relaxed"))
        if status in ("completed", "held") and not self.options.adhoc:
            self._record_changes(completes=status == "completed")
        input_hash = _sha256(" ".join(self._input_hashes)) if self._input_hashes else None
        self.warehouse.rows(
            "UPDATE history.runs SET status = ?, error = ?, finished_at = ?, input_hash = ?, "
            "series_computed = ?, series_reused = ? WHERE run_id = ?",
            *(status, error, now(), input_hash, computed, reused, self.run_id),
        )
        self.warehouse.connection.commit()

    def _find(self, table: str, dataset: str, rows: pl.DataFrame) -> None:
        rows = rows.rename({"column": "column_name"}, strict=False)
        self._findings[table].append(rows.with_columns(run_id=self.run_id, dataset=pl.lit(dataset)))


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
