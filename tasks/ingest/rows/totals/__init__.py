"""Total and subtotal rows.

search    the whole, under each value of `totals`
labelled  rows that say so
runs      rows that are the sum of the rows next to them
groups    rows that are the sum of their series or of the table, in any order
stated    rows that add up, and are claims because the config says so
blocks    files with a total for each claim
stale     rows that look like totals and do not add up
"""
