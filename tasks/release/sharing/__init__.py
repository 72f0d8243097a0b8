"""The export.

selection   the config that it follows, the draws that it asks for, and their releases
checks      why it may have to stop
files       paying for it, and then writing its files and its statement, GUARANTEE.txt
"""
