"""The analysis stage: from series to the rows of their results.

stage          what has to be computed, and its fan-out
credibility    each series' prior from its group
pieces         a worker's part: one series at one threshold, or many whole ones
described      a series and its `risk`, as the statistics take them
candidates     its candidate thresholds
interval_rows  the intervals at each candidate, and the second opinions
price_rows     the prices, the curve and the years
frames         tables whose columns are the fields of a record
"""
