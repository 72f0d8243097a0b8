"""The export.

selection   which releases the current config describes, and what is left out
files       writing them
statement   GUARANTEE.txt
"""
