"""The flows, serving and the command line: order and fan-out only."""

import tasks  # noqa: F401  (switches telemetry off before Prefect is imported)

FLOW_NAME = "evicore-tail-risk"
