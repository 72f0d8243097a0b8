"""Print the rows of every view and table macro of a DuckDB file, or the error, as JSON.

It needs only `duckdb`, so that any version of that can run it.
"""

import json
import sys

import duckdb

SOURCES = """
    SELECT view_name, NULL FROM duckdb_views() WHERE NOT internal UNION ALL
    SELECT function_name, len(parameters) FROM duckdb_functions()
    WHERE NOT internal AND function_type = 'table_macro'
"""


def main():
    found = {}
    with duckdb.connect(sys.argv[1], read_only=True) as results:
        for name, count in results.sql(SOURCES).fetchall():
            runs = "" if count is None else f"({', '.join('123'[:count])})"
            try:
                found[name] = sorted(map(repr, results.sql(f"FROM {name}{runs}").fetchall()))
            except duckdb.Error as error:
                found[name] = str(error)
    print(json.dumps({"version": duckdb.__version__, "rows": found}))
    sys.exit(any(isinstance(rows, str) for rows in found.values()))


if __name__ == "__main__":
    main()
