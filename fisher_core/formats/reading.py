"""The one way in: tell a file's format from its content, and read it."""

import os
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from numbers import Integral
from pathlib import Path, PurePath
from typing import IO, Any

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import limits
from fisher_core.formats.document import is_document, read_document
from fisher_core.formats.grid import Doubt, Role, Sheet
from fisher_core.formats.notations import archive, literal
from fisher_core.formats.notations.decoding import decode
from fisher_core.formats.notations.delimited import with_plain_line_ends
from fisher_core.formats.notations.matrix import matrix_sheet
from fisher_core.formats.notations.text import text_sheet, unwrapped, with_size
from fisher_core.formats.notations.workbook import reading_a_workbook
from fisher_core.formats.numerals import MARKS
from fisher_core.formats.roles import Choices
from fisher_core.formats.table import Table, short_title
from fisher_core.market import MAX_NAME, Market, participants, with_assumptions

Line = int | str
"""A row or a column: its label, or its number in the file, from 1."""

_WORKBOOKS = b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0"
_UNREADABLE = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF87a": "an image",
    b"GIF89a": "an image",
    b"\x1f\x8b": "compressed with gzip",
    b"{\\rtf": "formatted text (RTF)",
    b"\x93NUMPY": "a NumPy array",
    b"MATLAB 5.0": "a MATLAB workspace",
    b"MATLAB 7.3": "a MATLAB workspace",
}


@dataclass(frozen=True)
class Reading:
    """A market, one sentence on how it was read, and the doubts, which its notices leave out."""

    market: Market
    how: str
    doubts: Sequence[Doubt] = ()

    @property
    def assumed(self) -> Sequence[str]:
        notices = self.market.notices
        return notices[: len(notices) - len(participants(self.market).notices)]


@dataclass(frozen=True)
class Document:
    """JSON that names the parts of a market itself, so that there are no roles to decide."""

    value: Any
    kind: str
    notices: Sequence[str] = ()


def read_market(
    source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str],
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    name_column: Line | None = None,
    budget_column: Line | None = None,
    supply_row: Line | None = None,
    ignore: Line | Iterable[Line] | None = None,
    ignore_rows: Line | Iterable[Line] | None = None,
    good_columns: Line | Iterable[Line] | None = None,
    sheet: int | str | None = None,
) -> Market:
    """Read a market from a table as text, a workbook, a matrix or JSON.

    The source is a path, bytes, an open file, or text with a line break in it. `transpose` swaps
    rows and columns, `encoding` overrides detection, and `decimal` ("." or ",") settles a number
    such as 1,234. `sheet` is a workbook's, by name or by number from 1. What had to be assumed is
    in the market's `notices`. One that names a doubt also names the argument that settles it.

    The other arguments correct the reading. Each gives rows or columns by label, or by their
    number in the file. `ignore` leaves columns out, and `good_columns` keeps some as goods
    whatever they look like.

    >>> read_market("buyer,budget,Tea\\nAda,3,2/3").utilities
    ((Fraction(2, 3),),)
    >>> read_market("who,chips,room,Tea\\nAda,3,12,5", budget_column="chips", ignore=3).goods
    ('Tea',)
    """
    columns = _choices(
        {
            Role.NAMES: name_column,
            Role.BUDGET: budget_column,
            Role.IGNORED: ignore,
            Role.GOOD: good_columns,
        }
    )
    rows = _choices({Role.SUPPLY: supply_row, Role.IGNORED: ignore_rows})
    data, name = _load(source)
    how: dict[str, Any] = {"transpose": transpose, "decimal": decimal, "rows": rows}
    try:
        reading = read(data, name, encoding=encoding, sheet=sheet, columns=columns, **how)
    except Doubt as doubt:
        raise MarketError(_with_options(doubt)) from None
    return with_assumptions(reading.market, [*map(_with_options, reading.doubts), *reading.assumed])


def _with_options(doubt: Doubt) -> str:
    flags, arguments = [], []
    for name, value in doubt.options.items():
        shown = "".join(c for c in str(value) if c.isprintable())
        flag = f"--{name.replace('_', '-').removesuffix('s')}"
        flags.append(flag if value is True else f"{flag} {shlex.quote(shown)}")
        arguments.append(f"{name}={value!r}")
    advice = f" To settle it, give {' or '.join(flags)} (in Python, {' or '.join(arguments)})."
    return f"{doubt}{advice * bool(flags)}"


def _choices(asked: dict[Role, Any]) -> Choices:
    choices: dict[Line, Role] = {}
    for role, given in asked.items():
        several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
        for line in given if several else [] if given is None else [given]:
            if not isinstance(line, str | Integral) or isinstance(line, bool):
                raise MarketError(f"A row or column is a label or a number, not {quote(line)}.")
            if choices.setdefault(line if isinstance(line, str) else int(line), role) is not role:
                raise MarketError(f"Two roles are asked of {quote(line)}; it can have one.")
    return choices


def read(
    data: bytes | str,
    name: str = "",
    *,
    transpose: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    rows: Choices | None = None,
    columns: Choices | None = None,
    sheet: int | str | None = None,
) -> Reading:
    """Read a file's content, or pasted text. The file's name serves as a title of last resort."""
    if decimal is not None and decimal not in MARKS:
        raise MarketError(f'The decimal mark must be "." or ",", not {quote(decimal)}.')
    found, title = parse(data, name, encoding, sheet), short_title(PurePath(name).stem)
    if isinstance(found, Sheet):
        table = Table(found, transpose=transpose, decimal=decimal, rows=rows, columns=columns)
        return Reading(table.market(title), table.describe(), table.doubts())
    if rows or columns:
        raise MarketError("This JSON names the parts of its market, so no roles can be chosen.")
    market = read_document(found.value, title, found.notices, transpose=transpose, decimal=decimal)
    swapped = ", with rows and columns swapped" if transpose else ""
    return Reading(market, f"Read as {found.kind}{swapped}.")


def parse(
    data: bytes | str, name: str = "", encoding: str | None = None, sheet: int | str | None = None
) -> Sheet | Document:
    """What a file holds, whatever its notation."""
    limits.check_size(len(data), limits.MAX_FILE_BYTES, "The file")
    suffix = PurePath(name).suffix.lower()
    if isinstance(data, bytes) and data.startswith(_WORKBOOKS):
        return with_size(_parse_workbook(data, sheet))
    if sheet is not None:
        raise MarketError(f"The file is no workbook, so it has no sheet {quote(sheet)}.")
    if isinstance(data, str):
        return _parse_text(data, suffix, "")
    for signature, kind in _UNREADABLE.items():
        if data.startswith(signature):
            raise MarketError(f"The file is {kind}. Save the table as xlsx or CSV, or paste it.")
    decoded = decode(data, encoding)
    found = _parse_text(decoded.text, suffix, f" in {decoded.encoding}")
    return replace(found, notices=[*decoded.notices, *found.notices])


def _parse_workbook(data: bytes, sheet: int | str | None) -> Sheet:
    with reading_a_workbook():
        kind = archive.kind_of(data) if data.startswith(b"PK") else "xls"
    try:
        reader = import_module(f"fisher_core.formats.notations.{kind}")
    except ImportError:  # as on the static site
        raise MarketError("Workbooks cannot be read here. Save it as CSV, or paste it.") from None
    found: Sheet = getattr(reader, f"{kind}_sheet")(data, sheet)
    return found


def _parse_text(text: str, suffix: str, encoding: str) -> Sheet | Document:
    text = unwrapped(text)
    named_json = suffix == ".json" and text.lstrip().startswith(("{", "["))
    if not (named_json or literal.is_literal(text)):
        return text_sheet(text, suffix, encoding)
    try:
        value, kind = literal.parse_literal(text)
    except literal.Malformed:
        if not named_json and (sheet := matrix_sheet(with_plain_line_ends(text))):
            return sheet
        raise
    kind += encoding
    return (not is_document(value) and literal.literal_sheet(value, kind)) or Document(value, kind)


def _load(source: Any) -> tuple[bytes | str, str]:
    """The content of a source, read no further than the limit, and its name."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), ""
    if isinstance(source, str) and _is_content(source):
        return source, ""
    if isinstance(source, str | os.PathLike):
        path = Path(os.fsdecode(source))
        return load_path(path), path.name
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


def _is_content(text: str) -> bool:
    """Whether text is a table itself, and no path to one."""
    if "\n" in text or "\r" in text:
        return True
    matrix = text.rstrip(" ;)'").endswith(("]", "}")) or "\\begin{" in text
    return (matrix or literal.is_literal(text)) and not os.path.lexists(text)


def load_path(path: Path) -> bytes:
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
