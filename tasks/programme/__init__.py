"""A data set's whole year: its claims as one more series (`book`), who has what part in it (`mix`),
the rows of the views (`rows`), and the file of `evi simulate` (`simulate`)."""
