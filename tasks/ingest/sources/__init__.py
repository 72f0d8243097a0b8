"""From where claims are kept to tables of cells.

reading       `read_source`: opens a source, and notices a change while it is read
contents      what an opened source holds
storage, s3   which files `path` means, on this machine's disk and on S3-style storage
files         one file, and its bytes
tables        opens a file by its content; statistical is for SAS, Stata and SPSS
delta         Delta tables
sql           DuckDB and SQLite files, and SQL servers
extras        the optional libraries
"""

from tasks.ingest.sources.contents import Contents, files_beside
from tasks.ingest.sources.reading import read_source, source_parts

__all__ = ["Contents", "files_beside", "read_source", "source_parts"]
