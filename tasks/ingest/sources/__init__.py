"""From where claims are kept to tables of cells.

reading       `read_source`: opens a source, gives its `Contents`, and notices a change meanwhile
storage, s3   which files `path` means, on this machine's disk and on S3-style storage
files         one file, and its bytes
tables        opens a file by its content; statistical is for SAS, Stata and SPSS
delta         Delta tables
sql           DuckDB and SQLite files, and SQL servers
extras        the optional libraries
"""
