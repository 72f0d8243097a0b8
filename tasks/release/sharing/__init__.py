"""The export.

followed    the config that an export follows
selection   the draws that it asks for, and their releases
checks      why it may have to stop
files       paying for it, and then writing it
statement   GUARANTEE.txt
"""
