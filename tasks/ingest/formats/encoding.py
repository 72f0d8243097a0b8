"""A text file as UTF-8, in blocks of whole lines."""

import codecs
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice

from tasks.config.dataset.model import MIXED_ENCODING
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.sources.files import File

_CHECKED_BYTES = 4_000_000  # at a time
_WIDE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
# In order of preference. On a few names the library cannot tell the first two apart.
_PAGES = ["cp1252", "cp1250", "cp1251", "cp949", "cp932", "gb18030", "cp1253", "cp1254"]
# It scores a listing by all its cells, so it is shown only lines that are not ASCII. On lists of
# names in each page, the right one was always within these margins of its best.
_LINES, _CHAOS, _COHERENCE = 100, 0.03, 0.1

# Windows writes the five bytes that cp1252 leaves undefined.
_LENIENT = {MIXED_ENCODING: ("utf-8", "evicore-cp1252"), "cp1252": ("cp1252", "replace")}
codecs.register_error(
    "evicore-cp1252",
    lambda error: (error.object[error.start : error.end].decode("cp1252", "replace"), error.end),  # type: ignore[union-attr]
)


class Text:
    def __init__(self, file: File, encoding: str | None) -> None:
        self.file = file
        # Known once `blocks` has reached the end.
        self.lacks_last_line_end = False
        sample = b"" if encoding else _unlike_utf8(file)
        self._is_utf8 = not (encoding or sample)
        # The encodings that fit the file, of which the first is used.
        self.encodings = _fitting(file.name, sample) if sample else [encoding or "utf-8"]
        note = f"{file.name} was read as {self.encodings[0]}. If it is not, set `encoding`."
        self.notes = [note] if sample else []

    def blocks(self, size: int | None = None, *, joined: int = 1) -> Iterator[bytes]:
        """Every line ends in a line feed, whatever it ended in. The first `joined` come as one."""
        self.lacks_last_line_end = False
        pending, size = b"", size or limits.BLOCK_BYTES
        pieces = self._utf8(size)
        for block in chain([b"".join(islice(pieces, joined))], pieces):
            block = pending + block
            # A carriage return at the very end may be half of a line end.
            whole = len(block.rstrip(b"\r")) if len(block) < 2 * joined * size else len(block)
            end = max(block.rfind(b"\n"), block.rfind(b"\r", 0, whole)) + 1
            pending = block[end:]
            if len(pending) > limits.MAX_LINE_BYTES:
                raise InputError(
                    f"{self.file.name} has a line longer than the limit of "
                    f"{limits.MAX_LINE_BYTES:,} bytes. Check that `path` names a claims listing."
                )
            if end:
                yield _plain_lines(block[:end])
        if pending:
            self.lacks_last_line_end = bool(pending.strip(b"\0\x1a")) and b"\r" not in pending
            yield _plain_lines(pending + b"\n")

    def _utf8(self, size: int) -> Iterator[bytes]:
        if self._is_utf8:
            yield from self.file.blocks(size)
            return
        codec = self.encodings[0]
        form = _LENIENT.get(codec, (codec, "strict"))
        try:
            yield from map(str.encode, codecs.iterdecode(self.file.blocks(size), *form))
        except UnicodeError:
            raise _not_text(self.file.name, f"valid {codec} text, or is cut short") from None


def _unlike_utf8(file: File) -> bytes:
    """A sample of a file that is not plain UTF-8, the default."""
    if b"\0" in (start := next(file.blocks(4096))):
        return start
    try:
        deque(codecs.iterdecode(file.blocks(_CHECKED_BYTES), "utf-8"), maxlen=0)
    except UnicodeDecodeError as error:
        first = error.object.rfind(b"\n", 0, error.start) + 1
        lines = (line for line in error.object[first:].splitlines()[:-1] if not line.isascii())
        return b"\n".join(islice(lines, _LINES)) or error.object[first:]
    return b""


def _fitting(file: str, sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    known = _WIDE if b"\0" in sample else _PAGES
    found = from_bytes(sample, 1, len(sample), cp_isolation=known, preemptive_behaviour=False)
    if not (best := found.best()):
        raise _not_text(file, "a CSV, Excel, Parquet, JSON, DuckDB or SQLite file")
    if known is _WIDE:
        return [best.encoding.replace("_", "-")]
    near = {
        page
        for match in found
        if match.chaos <= best.chaos + _CHAOS and match.coherence >= best.coherence - _COHERENCE
        for page in match.could_be_from_charset
    }
    return sorted(near, key=_PAGES.index) + (_PAGES[:2] if near & {*_PAGES[:2]} else [])


def _not_text(file: str, expected: str) -> InputError:
    return InputError(
        f"{file} is not {expected}. Check `path`, or set `encoding` to the one that it was saved "
        "in, such as utf-8, cp1252 or cp1250."
    )


def _plain_lines(block: bytes) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Padding, the DOS end-of-file mark, and byte-order marks: joined files have several.
    for litter in (b"\0", b"\x1a", codecs.BOM_UTF8):
        if litter[:1] in block:
            block = block.replace(litter, b"")
    return block
