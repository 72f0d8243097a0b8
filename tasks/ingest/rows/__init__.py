"""Which rows are claims.

together        reads all tables, small ones as one, and settles how each is written
table_reading   gives each row of a table its status, and doubts those whose cells have moved
column_profile  what the ordinary rows look like
filters         the config's filters
remarks         headings, repeated headers and footers
totals/         total and subtotal rows
rejections      the statuses, how many rows a run may lose, and the series that those put in doubt
ids             what tells the rows of a table apart
repeats         rows that may not be one claim each
"""
