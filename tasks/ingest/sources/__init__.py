"""From where claims are kept to tables of cells.

reading       `read_source`: opens a source, gives its `Contents`, and notices a change meanwhile
storage, s3   which files `path` means, on this machine's disk and on S3-style storage
files         one file, and its bytes
statistical   SAS, Stata and SPSS files
delta         Delta tables
sql           DuckDB and SQLite files, and SQL servers
extras        the optional libraries
"""
