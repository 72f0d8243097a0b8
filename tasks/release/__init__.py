"""The release stage: private synthetic tails, what they cost, and their export.

stage      the releases of one run: which are due, drawing them, and storing them
draw       the claims as the mechanism gets them, and its results as rows
ledger/    the draws, and what their exports have cost
sharing/   the export: which releases, whether they may go, their files, and the statement
manifest   manifest.json: writing and reading it
pool       the recipient's prices from manifests alone, and which releases are priced together
"""
