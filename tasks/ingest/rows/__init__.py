"""Which rows are claims.

table_reader    gives each row of a table its status
status          accepted, missing, filtered or rejected
column_profile  what the ordinary rows look like
filters         the config's filters
remarks         repeated headers, page titles and footers
moved_cells     rows of the right width whose cells are in the wrong columns
totals/         total and subtotal rows
rejections      how many rows a run may lose
doubts          the series whose tail those may change
repeated_ids    several rows for one claim
"""
