"""The stages of a run, as plain functions. Importing this switches every library's telemetry off.

config          the YAML config, as frozen sections
ingest          from files and databases to a data set's claims
series          from a data set's claims to its series
validate        the expectations that claims must meet
analysis        thresholds, intervals and risk measures
release         private releases, their ledger and their export
run             a run's record in the store
quick           a run's results with no flow and no store, for `evi ci`
notify          the message about a run, and its sending
store           the warehouse and its published snapshot
report          the HTML report
study           coverage studies
backtest        each past year's price beside its cost
spelling        which names mean the same series
atomic          the one way to write a file
stopping        signals and the time limit
executor        how a stage's functions are called; `prefect_tasks` makes them Prefect tasks
"""

import os

# These are read when the libraries are imported, so they must be set before any stage is.
os.environ.update(
    DO_NOT_TRACK="1",
    GX_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
)
