"""Where a flow's tasks run.

executor   makes each call of a stage a Prefect task
workers    threads, or a Dask cluster
batches    how much work goes into one task
progress   the progress bar and the run's artifacts
"""
