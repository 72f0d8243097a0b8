"""Which rows are claims.

together        reads all tables, small ones as one, and settles how each is written
table_reading   gives each row of a table its status
column_profile  what the ordinary rows look like
filters         the config's filters
remarks         headings, repeated headers and footers
moved_cells     rows of the right width whose cells are in the wrong columns
totals/         total and subtotal rows
rejections      the statuses, and how many rows a run may lose
doubts          the series whose tail those may change
ids             what tells the rows of a table apart
repeats         rows that may not be one claim each
"""
