"""A file's bytes, and the text in them."""

import codecs
import re
from pathlib import Path

from abm.errors import InputError
from abm.messages import Message, Text, Worded
from abm.translation import either

MB = 1_000_000

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: str | Path, *, max_bytes: int = MB) -> str:
    """The text of a UTF-8, UTF-16 or Windows-1252 file, with every line ending as "\\n"."""
    return decode(read_bytes(Path(path), max_bytes), str(path))


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError("{path} is a folder. Name a file.", path=path)
        with path.open("rb") as file:
            content = file.read(max_bytes + 1) if path.stat().st_size <= max_bytes else None
    except FileNotFoundError:
        raise InputError(
            "{path} does not exist. Check the name and the folder.", path=path
        ) from None
    except OSError as error:
        raise InputError(
            "{path} cannot be read ({reason}). Check its name and permissions, and close it "
            "in other programs.",
            path=path,
            reason=Message(str(error.strerror)),
        ) from None
    if content is None or len(content) > max_bytes:
        raise InputError(
            "{path} is over the limit of {most:g} MB. Give a smaller file.",
            path=path,
            most=max_bytes / MB,
        )
    return content


def decode(content: bytes, name: Text, encoding: str | None = None) -> str:
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    known = marked or encoding
    for codec in [known] if known else _likely_codecs(content):
        try:
            text = content.decode(codec) if known or codec != "cp1252" else _windows(content)
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(
                "'{codec}' is not an encoding. Give one such as utf-8, cp1252 or mac-roman.",
                codec=codec,
            ) from None
        if "\0" not in text:
            # A DOS program may end the file with Ctrl-Z.
            text = text.replace("\ufeff", "").rstrip("\x1a")
            return text.replace("\r\n", "\n").replace("\r", "\n")
    tried = known or Worded(either, ["UTF-8", "UTF-16", "Windows-1252"])
    raise InputError(
        "{place} is not {tried} text. Save it again as UTF-8.", place=name, tried=tried
    )


def _windows(content: bytes) -> str:
    """Windows-1252, keeping any accented letters in UTF-8: two programs may have saved the file."""
    if not re.search(rb"\xc3[\x80-\xbf]", content):
        return content.decode("cp1252")
    return re.sub(
        "[\udc80-\udcff]",
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"),
        content.decode("utf-8", "surrogateescape"),
    )


def _likely_codecs(content: bytes) -> list[str]:
    """UTF-16 with no mark shows as a zero in every other byte."""
    head = content[:400]
    if head[1::2].count(0) > len(head) / 4:
        return ["utf-16-le"]
    if head[::2].count(0) > len(head) / 4:
        return ["utf-16-be"]
    return ["utf-8", "cp1252"]
