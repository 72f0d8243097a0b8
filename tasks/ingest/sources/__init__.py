"""From where claims are kept to tables of cells.

reading       `read_source`: opens a source, and notices a change while it is read
contents      what an opened source holds
paths, files  which files `path` means, and their bytes
tables        opens a file by its content; parquet and statistical (SAS, Stata, SPSS) are two kinds
partitions    the columns in a partitioned folder's names
storage, s3   this machine's disk, and S3-style storage
delta         Delta tables
sql           DuckDB and SQLite files, and SQL servers
extras        the optional libraries
"""

from tasks.ingest.sources.contents import Contents, files_beside
from tasks.ingest.sources.reading import read_source, source_parts

__all__ = ["Contents", "files_beside", "read_source", "source_parts"]
