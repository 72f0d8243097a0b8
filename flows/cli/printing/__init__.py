"""What commands print.

output    rows as a table, CSV or JSON, and messages
results   a run's intervals
prices    a run's prices
changes   what differs between two runs
reference  the manual's reference of the commands and the config keys
"""
