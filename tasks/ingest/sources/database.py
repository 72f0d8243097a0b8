from tasks.ingest.sources.sql.embedded import duckdb_tables, sqlite_tables

__all__ = ["duckdb_tables", "sqlite_tables"]
