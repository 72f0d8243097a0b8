"""A run's record in the store.

stages    the stages that write to it
record    the run's one transaction
summary   the run in a few sentences
"""
