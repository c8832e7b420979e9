"""The one way in: tell a file's format from its content, and read it."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import IO, Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits
from fisher_core.formats.document import read_document
from fisher_core.formats.framing import Frame, frame
from fisher_core.formats.notations.decoding import decode
from fisher_core.formats.notations.delimited import SEPARATORS, split_text
from fisher_core.formats.numerals import MARKS, LonePoint
from fisher_core.formats.table import Table
from fisher_core.market import MAX_NAME, Market, clean_name

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls) or a workbook with a password",
    b"%PDF-": "a PDF",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF87a": "an image",
    b"GIF89a": "an image",
    b"\x1f\x8b": "compressed with gzip",
    b"{\\rtf": "formatted text (RTF)",
}
_JSON = re.compile(r'\s*+(?://.*+\s*+)*+(?:\{\s*+(?:["\'}]|\w+\s*:|//|$)|\[\s*+(?:[\[\]{]|$))')
_FENCE = re.compile(r"^```[a-z]*+[ \r]*+$", re.MULTILINE)
_MARKUP = re.compile(r"\s*+<(?:\?xml|!doctype|html|table|svg)\b", re.IGNORECASE)
_LONE_POINT: dict[str, LonePoint] = {",": "decimal", ";": "ambiguous"}


@dataclass(frozen=True)
class Reading:
    """A market, and one sentence on how it was read."""

    market: Market
    how: str


def read_market(
    source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str],
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Market:
    """Read a market from CSV, TSV, xlsx, JSON or a pasted table.

    The source is a path, bytes, an open file, or text with a line break in it. `transpose` swaps
    rows and columns, `encoding` overrides detection, and `decimal` ("." or ",") settles a number
    such as 1,234. What had to be assumed is in the market's `notices`.

    >>> read_market("buyer,budget,Tea\\nAda,3,2/3").utilities
    ((Fraction(2, 3),),)
    """
    data, name = _load(source)
    return read(data, name, transpose=transpose, encoding=encoding, decimal=decimal).market


def read(
    data: bytes | str,
    name: str = "",
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Reading:
    """Read a file's content, or pasted text. The file's name serves as a title of last resort."""
    if decimal is not None and decimal not in MARKS:
        raise MarketError(f'The decimal mark must be "." or ",", not {quote(decimal)}.')
    limits.check_size(len(data), limits.MAX_FILE_BYTES, "The file")
    reader = _Reader(PurePath(name), transpose, decimal)
    if isinstance(data, str):
        return reader.text(data, "", [])
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return reader.workbook(data)
    for signature, kind in _UNREADABLE.items():
        if data.startswith(signature):
            raise MarketError(f"The file is {kind}. Save the table as xlsx or CSV, or paste it.")
    decoded = decode(data, encoding)
    return reader.text(decoded.text, f" in {decoded.encoding}", decoded.notices)


@dataclass(frozen=True)
class _Reader:
    name: PurePath
    transpose: bool
    decimal: str | None

    def text(self, text: str, encoding: str, notices: list[str]) -> Reading:
        text = text.lstrip("\ufeff")
        if "```" in text:
            text = _FENCE.sub("", text, count=2)
        if _MARKUP.match(text):
            raise MarketError(
                "The file is HTML or XML. Save the table as xlsx or CSV, or paste it."
            )
        named_json = self.name.suffix.lower() == ".json" and text.lstrip().startswith(("{", "["))
        if named_json or _JSON.match(text):
            return self._document(text, encoding, notices)
        rows, separator = split_text(text)
        found = frame(rows, ragged_is_wrong=True)
        kind = f"text{encoding} separated by {SEPARATORS[separator]}"
        return self._table(found, kind, "", notices, _LONE_POINT.get(separator, "notice"))

    def workbook(self, data: bytes) -> Reading:
        from fisher_core.formats.notations.xlsx import read_sheet

        sheet = read_sheet(data)
        found = frame(sheet.rows, ragged_is_wrong=False)
        kind = f"the sheet {quote(sheet.name)} of an xlsx workbook"
        return self._table(found, kind, sheet.title, sheet.notices, "notice")

    def _document(self, text: str, encoding: str, notices: list[str]) -> Reading:
        title = _title(self.name.stem)
        market = read_document(text, title, notices, transpose=self.transpose, decimal=self.decimal)
        return Reading(market, f"Read as JSON{encoding}{self._swapped}.")

    def _table(
        self, found: Frame, kind: str, title: str, notices: list[str], lone_point: LonePoint
    ) -> Reading:
        grid = found.grid.transposed() if self.transpose else found.grid
        table = Table(grid, self.decimal, lone_point)
        title = _title(title) or _title(found.title) or _title(self.name.stem)
        market = table.market(title, notices + found.notices)
        return Reading(market, f"Read as {kind}{self._swapped}: {table.describe()}.")

    @property
    def _swapped(self) -> str:
        return ", with rows and columns swapped" if self.transpose else ""


def _title(text: str) -> str:
    """A title is only a label, so one that is too long is shortened rather than refused."""
    try:
        return clean_name(text[: 10 * MAX_NAME], "The title")
    except MarketError:
        printable = "".join(c for c in " ".join(text[:MAX_NAME].split()) if c.isprintable())
        return printable[: MAX_NAME // 3] + "…"


def _load(source: Any) -> tuple[bytes | str, str]:
    """The content of a source, read no further than the limit, and its name."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), ""
    if isinstance(source, str) and ("\n" in source or "\r" in source or _JSON.match(source)):
        return source, ""
    if isinstance(source, str | os.PathLike):
        path = Path(os.fsdecode(source))
        return _load_path(path), path.name
    if not hasattr(source, "read"):
        raise MarketError(
            f"A market is read from a path, bytes, text or an open file, "
            f"not from a {type(source).__name__}."
        )
    name = getattr(source, "name", "")
    try:
        data = source.read(limits.MAX_FILE_BYTES + 1)
    except UnicodeError:
        raise MarketError("The file was opened in the wrong encoding; open it as binary.") from None
    except (OSError, ValueError) as error:
        raise MarketError(f"The file cannot be read: {error}.") from None
    return data, name if isinstance(name, str) and not name.startswith("<") else ""


def _load_path(path: Path) -> bytes:
    shown = "".join(c if c.isprintable() else "?" for c in str(path)[-MAX_NAME:])
    try:
        if path.expanduser().is_dir():
            raise MarketError(f'"{shown}" is a folder, not a file.')
        with path.expanduser().open("rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except MarketError:
        raise
    except (FileNotFoundError, ValueError, RuntimeError):
        raise MarketError(f'The file "{shown}" does not exist.') from None
    except OSError as error:
        raise MarketError(f'The file "{shown}" cannot be read: {error.strerror}.') from None
