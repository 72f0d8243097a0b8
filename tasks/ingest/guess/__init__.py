"""The config that `evi init` prints.

columns  which column suits each key, by its name and its values
trial    the keys under which the source reads, and reads the same every time
config   the commented YAML
"""

from tasks.ingest.guess.config import guess_config

__all__ = ["guess_config"]
