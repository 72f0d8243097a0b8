"""A table or a query of a database, which is only ever read.

statements  which table is meant, and whether a query only reads
embedded    DuckDB and SQLite files
server      any server that SQLAlchemy reaches, and what its errors mean
postgres    PostgreSQL's bulk copy
"""
