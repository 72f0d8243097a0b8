"""From cells to values.

fields         the columns that the config names
numbers        a column of amounts, and its decimal mark
number_shapes  how one amount is written
currencies     signs, codes and conversion
dates          a column of dates, and its order of day and month
date_forms     how one date is written, and the time and zone after it
further        the columns that only the user's expectations read
"""
