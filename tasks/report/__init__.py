"""The HTML report: one file that works offline. It shows real claims, so it is confidential.

overview    the run, its prices, its series and what changed, for the opening page
attention   which series need a person's attention, and why
details     each series' stored results, and the charts of its claims
encoding    results as JSON for the page
document    the whole file, within its size
sql/        the queries
page/       the templates, with scripts/ and styles/
"""
