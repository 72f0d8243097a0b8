"""What commands print.

output    rows as a table, CSV or JSON, and messages
results   a run's intervals
prices    a run's prices
reference  the manual's reference of the commands and the config keys
"""
