"""The typed config.

load                  the whole config, from a file and overrides
dataset/              the keys of one data set
analysis, risk        the sections that decide the numbers
release, operations   private releases; when and where a run happens
selection             which claims a config selects, and whether overrides cut them
study                 a coverage study's own config
base, explain         what sections share; their errors in plain words
secrets               values from the environment, and values that are never shown
yaml_text             YAML within limits
"""
