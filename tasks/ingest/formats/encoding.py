"""Finds a text file's encoding and hands its text on as UTF-8, in blocks of whole lines."""

import codecs
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from tasks.config.dataset.model import MIXED_ENCODING
from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.labels import match_key
from tasks.ingest.sources.files import File

_CHECKED_BYTES = 4_000_000  # at a time
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ASIAN_PAGES = ["cp932", "gb18030", "cp949", "cp950", "cp874"]
_CODE_PAGES = [
    f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257)
] + _ASIAN_PAGES
_SAMPLE_BYTES = 1_000_000
_WESTERN = "evicore-cp1252"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    return "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in stray), error.end


codecs.register_error(_WESTERN, _as_western)


class Text:
    """A file's text. `names` are the columns wanted, which can tell code pages apart."""

    def __init__(self, file: File, encoding: str | None, names: Sequence[str]) -> None:
        self.file = file
        self.notes: list[str] = []
        # Known once `blocks` has reached the end.
        self.lacks_last_line_end = False
        self._is_utf8 = False
        start = next(file.blocks(4096))
        marked = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
        wide = marked or _unmarked_utf16(start)
        if encoding and not (wide and _codec(encoding)[0] == "utf-16"):
            self.encoding = encoding
        else:
            self.encoding = wide or self._narrow_encoding(start, names)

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
                raise limits.long_line(self.file.name)
            if end:
                yield _plain_lines(block[:end])
        if pending:
            self.lacks_last_line_end = bool(pending.strip(b"\0\x1a")) and b"\r" not in pending
            yield _plain_lines(pending + b"\n")

    def _utf8(self, size: int) -> Iterator[bytes]:
        if self._is_utf8:
            yield from self.file.blocks(size)
            return
        codec, errors = _codec(self.encoding)
        decoder = codecs.getincrementaldecoder(codec)(errors)
        try:
            for block in self.file.blocks(size):
                yield decoder.decode(block).encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError:
            raise InputError(
                f"{self.file.name} is not valid {self.encoding} text, or is cut short. "
                "Set `encoding` to the one it was saved in, such as utf-8, cp1252 or cp1250."
            ) from None

    def _narrow_encoding(self, start: bytes, names: Sequence[str]) -> str:
        controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c\x1d]", start))
        if start.startswith(b"%PDF") or controls > 2 + len(start) / 50:
            raise InputError(
                f"{self.file.name} is not a CSV, Excel, Parquet, JSON Lines, DuckDB or SQLite "
                "file. Check `path`; for text in an unusual encoding, set `encoding`."
            )
        sample = self._around_first_fault()
        if sample is None:
            self._is_utf8 = True
            return "utf-8"
        decoded = sample.decode(errors="replace")
        faults = decoded.count("\ufffd")
        valid = len(re.findall(r"[^\x00-\x7f]", decoded)) - faults
        if valid >= 2 * faults or start.startswith(codecs.BOM_UTF8):
            self.notes.append(
                f"{self.file.name} is UTF-8 with stray bytes, which were read as cp1252. "
                "If names look wrong, set `encoding`."
            )
            return MIXED_ENCODING
        page = _code_page(sample, start, names)
        self.notes.append(
            f"{self.file.name} is not UTF-8 and was read as {page}. "
            "If names look wrong, set `encoding`."
        )
        return page

    def _around_first_fault(self) -> bytes | None:
        """Lines near the first byte that is not UTF-8; None if the whole file is."""
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            for block in self.file.blocks(min(_CHECKED_BYTES, limits.BLOCK_BYTES)):
                if decoder.getstate()[0] or not block.isascii():
                    decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            first = error.object.rfind(b"\n", 0, max(0, error.start - _SAMPLE_BYTES)) + 1
            last = error.object.find(b"\n", error.start + _SAMPLE_BYTES)
            return error.object[first : last if last > 0 else error.start + 2 * _SAMPLE_BYTES]
        return None


def _codec(encoding: str) -> tuple[str, str]:
    """Its name and error handler. Windows writes the five bytes that cp1252 leaves undefined."""
    if encoding == MIXED_ENCODING:
        return "utf-8", _WESTERN
    name = codecs.lookup(encoding).name
    return name, _WESTERN if name == "cp1252" else "strict"


def _unmarked_utf16(start: bytes) -> str | None:
    """Digits, delimiters and line ends have a zero byte, on the side that gives the order."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) < len(start) / 10 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _code_page(sample: bytes, start: bytes, names: Sequence[str]) -> str:
    accented = [match_key(name) for name in names if not name.isascii()]
    pages = [
        page
        for page in _CODE_PAGES
        if all(name in match_key(start.decode(page, "replace")) for name in accented)
    ] or _CODE_PAGES
    cells = sorted({cell for cell in re.split(rb'[\r\n\t,;"]', sample) if not cell.isascii()})
    words = b"\n".join(cells[:2000])
    if pages[0] == "cp1252" and _reads_as_western(words):
        return "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=pages).best()
    page = best.encoding if best else pages[0]
    # Pairs of Cyrillic letters are valid in the East Asian pages too, and a few words score alike.
    is_doubtful = "cp1251" in pages and (page in _ASIAN_PAGES or not best)
    return "cp1251" if is_doubtful and _reads_as_cyrillic(words) else page


def _reads_as_cyrillic(words: bytes) -> bool:
    runs = re.findall(r"[^\x00-\x7f\xa0«»№–]+", words.decode("cp1251", "replace"))
    return all(re.fullmatch("[Ѐ-Я]?[а-џ]+|[Ѐ-Я]{1,3}", run) for run in runs)


def _reads_as_western(words: bytes) -> bool:
    """Other scripts come out of cp1252 as runs of accents, or as symbols inside words."""
    text = words.decode("cp1252", "replace")
    runs = r"[\xa1-\uffff]{4}|(?<![a-zA-Z])[\xc0-\xff]{3}(?![a-zA-Z])|\ufffd"
    symbols = "[£¥³¹¾¼¿¯±ŸŒ]"
    return not re.search(rf"{runs}|[^\W\d]{symbols}[^\W\d]|{symbols}[\xc0-\xff]", text)


def _plain_lines(block: bytes) -> bytes:
    if b"\r" in block:
        block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Padding, the DOS end-of-file mark, and byte-order marks: joined files have several.
    for litter in (b"\0", b"\x1a", codecs.BOM_UTF8):
        if litter[:1] in block:
            block = block.replace(litter, b"")
    return block
