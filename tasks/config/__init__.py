"""The typed config: one module a section, and the YAML loader."""
