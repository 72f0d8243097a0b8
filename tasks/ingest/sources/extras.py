"""The optional libraries, and the command that installs a missing one."""

import shlex
import sys
from importlib.util import find_spec

from tasks.errors import InputError

# Each extra of pyproject.toml: the module that it brings, and its requirement.
EXTRAS = {
    "delta": ("deltalake", "deltalake>=1.7,<2"),
    "mysql": ("pymysql", "pymysql>=1.2,<2"),
    "postgres": ("psycopg", "psycopg[binary]>=3.3,<4"),
    "s3": ("boto3", "boto3>=1.45,<2"),
    "sas": ("pyreadstat", "pyreadstat>=1.3.8,<2"),
}


def require_extra(extra: str, purpose: str) -> None:
    module, requirement = EXTRAS[extra]
    if find_spec(module) is None:
        raise InputError(
            f"Reading {purpose} needs evicore's extra '{extra}'. Install it with:\n"
            f"  {install_command(requirement)}"
        )


def install_command(requirement: str) -> str:
    """It names the library and this Python, since no index has evicore[extra]."""
    if find_spec("pip"):
        return shlex.join([sys.executable, "-m", "pip", "install", requirement])
    return shlex.join(["uv", "pip", "install", "--python", sys.executable, requirement])
