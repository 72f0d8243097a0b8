"""The Prefect server.

launch        the user's server, or one of our own on loopback
process       the process that hosts ours
database      its SQLite file
serving       a store's one service, and finding it again
deployments   a config on its schedule, and its runs
"""
