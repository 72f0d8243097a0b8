"""Coverage studies: how often intervals hold the truth, on named laws or on a user's own books.

targets     the laws and books, and the true value of each measure
simulate    the samples and their intervals
summarise   coverage, length and score
files       the folder that a study leaves, with its plots
"""
