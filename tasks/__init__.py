"""The stages of a run. Importing this package switches every library's telemetry off."""

import os

# These are read when the libraries are imported, so they must be set before any stage is.
os.environ.update(
    DO_NOT_TRACK="1",
    GX_ANALYTICS_ENABLED="false",
    PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY="false",
    PREFECT_SERVER_ANALYTICS_ENABLED="false",
)
