"""The release stage: private synthetic tails, what they cost, and their export.

stage       which series are due, drawing their releases, and paying for them
ledger      what has been spent
draw        the mechanism's results as rows
holdout     which claims calibrate a holdout release
shareable   the rows that may leave the company
export      the files that do
"""
