"""The Prefect server.

launch        the user's server, or one of our own on loopback
process       the process that hosts ours
database      its SQLite file
serving       a config on its schedule
deployments   whose they are, and their runs
"""
