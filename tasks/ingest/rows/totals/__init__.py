"""Total and subtotal rows.

search    the whole, under each value of `totals`
labelled  rows that say so
runs      rows that are the sum of the rows next to them
groups    rows that are, or nearly are, the sum of their series or of the table, in any order
blocks    files with a total for each claim, and the keys that make such totals the claims
"""
