"""Where a flow's tasks run, and who hears of it.

flow_run     what surrounds the main flow's stages
executor     runs the stages' tasks, and fans batches out to threads or Dask
processes    do batches for the threads in a long stage
progress     the progress bar, and the run's artifacts and events
supervisor   announces the run's ending once
watchdog     a process that does so if the run is killed
"""
