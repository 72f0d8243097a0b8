"""Text in a CSV file that a spreadsheet would not leave as text. An apostrophe before it helps."""

import re

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|t?ember|o?ber)?"
)
_FIGURES = r"[\d\s.,:/%()$€£e+-]*"
_RUNS = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
# Read as a number, a date or a truth value. A leading apostrophe is here so that removing one
# always gives the text back.
_ALTERED = re.compile(
    rf"(?is)'.*|(?=\D*\d){_FIGURES}|\s*(true|false)\s*"
    rf"|\d+[ /-]?{_MONTH}([ /-]?\d+)?|{_MONTH}[ /-]?\d+(,? \d+)?"
)
_SHOWN_AS_WRITTEN = re.compile(r"0|[1-9][0-9]{0,10}")  # a year, say


def never_run(text: str) -> str:
    """The text, marked only if a spreadsheet would run it as a formula."""
    return f"'{text}" if _RUNS.match(text) else text


def never_altered(text: str) -> str:
    """The text, marked if a spreadsheet would run it or show something else, as 7 for 007."""
    altered = _ALTERED.fullmatch(text) and not _SHOWN_AS_WRITTEN.fullmatch(text)
    return f"'{text}" if altered else never_run(text)
