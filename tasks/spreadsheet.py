"""Text in a CSV file that a spreadsheet would run. An apostrophe before it keeps it text."""

import re

FORMULA = r"^[\t\r\n]|^\s*[=+\-@＝＋－＠]"


def never_run(text: str) -> str:
    """The text, marked only if a spreadsheet would run it as a formula."""
    return f"'{text}" if re.match(FORMULA, text) else text
