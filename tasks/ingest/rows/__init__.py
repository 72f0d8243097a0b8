"""Which rows are claims.

together        reads all tables, and settles how each is written
small_tables    reads small tables of one layout as one
table_reader    gives each row of a table its status
status          accepted, missing, filtered or rejected
column_profile  what the ordinary rows look like
filters         the config's filters
remarks         headings, repeated headers and footers
moved_cells     rows of the right width whose cells are in the wrong columns
totals/         total and subtotal rows
rejections      how many rows a run may lose
doubts          the series whose tail those may change
ids             which column identifies a claim
row_keys        what tells the rows of a table apart
repeats         rows that may not be one claim each
"""
