"""Which rows are claims.

table_reader    gives each row of a table its status
status          accepted, missing, filtered or rejected
column_profile  what the ordinary rows look like
filters         the config's filters
remarks         repeated headers, page titles and footers
totals          total and subtotal rows
likely_totals   rows that look like totals and do not add up
large_rejects   rejected rows that seem to be large claims
"""
