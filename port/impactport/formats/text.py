"""Bytes to text: the one place that knows about encodings and line endings."""

import codecs
import os
import re
import sys
import warnings
from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path

from impactport.errors import ImpactportWarning, InputError
from impactport.formats.code_pages import likeliest_code_page

PathLike = str | os.PathLike[str]

MAX_SOURCE_BYTES = 4 * 2**20
MAX_LINE_CHARACTERS = 2**18

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END_OF_FILE = "\x1a"
_NOT_TEXT = "holds a NUL character, so it is not a text file"
_BLOCK_BYTES = 2**16
# What the surrogateescape handler makes of bytes that it cannot decode.
_UNDECODED = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Source:
    """A decoded input, with ``\\n`` line ends."""

    text: str
    name: str = "<input>"
    folder: Path = Path()
    """What the paths that it mentions are relative to."""


def read_source(path: PathLike, encoding: str | None = None) -> Source:
    """Read a small text file, or standard input if ``path`` is ``-``."""
    if path == "-":
        name, data = "<stdin>", sys.stdin.buffer.read(MAX_SOURCE_BYTES + 1)
    else:
        name = os.fspath(path)
        try:
            with Path(path).open("rb") as file:
                data = file.read(MAX_SOURCE_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", file=name) from None
    if len(data) > MAX_SOURCE_BYTES:
        raise InputError(f"larger than the limit of {MAX_SOURCE_BYTES // 2**20} MiB", file=name)
    return Source(decode(data, name, encoding), name, Path(path).parent)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Decode a whole file, normalise its line ends and stop at a DOS end-of-file mark."""
    encoding = encoding or detect_encoding(data, name)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}", field="encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"not valid {encoding} text", file=name, line=line) from None
    text = text.partition(_DOS_END_OF_FILE)[0].lstrip("\ufeff").rstrip("\0")
    if "\0" in text:
        raise InputError(_NOT_TEXT, file=name, line=text.count("\n", 0, text.index("\0")) + 1)
    return re.sub(r"\r\r?\n|\r", "\n", text)


def stream_lines(path: Path, name: str, encoding: str) -> Generator[str, None, None]:
    """What `decode` gives, line by line, for a file of any size."""
    number = 0
    try:
        with path.open(encoding=encoding, errors="surrogateescape") as file:
            while line := file.readline(MAX_LINE_CHARACTERS):
                number += 1
                if not line.isascii():
                    line = line.lstrip("\ufeff")
                    if _UNDECODED.search(line):
                        raise InputError(f"not valid {encoding} text", file=name, line=number)
                line, end_mark, _ = line.partition(_DOS_END_OF_FILE)
                if "\0" in line and "\0" in (line := line.rstrip("\0")):
                    raise InputError(_NOT_TEXT, file=name, line=number)
                if len(line) >= MAX_LINE_CHARACTERS:
                    cause = f"longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
                    raise InputError(cause, file=name, line=number)
                yield line
                if end_mark:
                    return
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}", field="encoding") from None
    except UnicodeError:
        raise InputError(f"not valid {encoding} text", file=name) from None


def file_encoding(path: Path, name: str) -> str:
    """`detect_encoding` for a file of any size, whose first accent may be far down."""
    sample = b""
    with path.open("rb") as file:
        while len(sample) < 4 * _BLOCK_BYTES and (block := file.read(_BLOCK_BYTES)):
            block += file.readline(_BLOCK_BYTES)
            if not sample or not block.isascii():
                sample += block
    return detect_encoding(sample, name)


def detect_encoding(data: bytes, name: str) -> str:
    """The encoding that the bytes mark or prove; failing that a code page, with a warning."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        # Not final, because `data` may be the start of a file, cut inside a character.
        codecs.getincrementaldecoder("utf-8")().decode(data, final=len(data) < 2**16)
    except UnicodeDecodeError:
        if _mostly_utf8(data):
            return "utf-8"  # Decoding then names the stray byte's line, rather than garbling all.
        guess = likeliest_code_page(data)
        if b"\0" not in head:
            message = f"{name}: not UTF-8, so read as {guess}; if that is wrong, give --encoding"
            warnings.warn(message, ImpactportWarning, stacklevel=2)
        return guess
    return "utf-8"


def _mostly_utf8(data: bytes) -> bool:
    """Whether the non-ASCII characters that are valid UTF-8 outnumber the bytes that are not."""
    text = data.decode(errors="surrogateescape")
    non_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * len(_UNDECODED.findall(text)) < non_ascii
