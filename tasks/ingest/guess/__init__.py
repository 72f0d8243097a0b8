"""The config that `evi init` prints.

columns  which column suits each key, by its name and its values
config   the commented YAML, with the keys under which the source reads the same every time
"""
