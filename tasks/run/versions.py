"""The versions that a run was computed with."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version


@cache
def library_versions() -> dict[str, str]:
    """Python's, and those of the installed libraries that evicore or an extra requires."""
    found = {"python": platform.python_version()}
    for name in sorted(re.split(r"[^\w.-]", line)[0] for line in requires("evicore") or ()):
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    return found
