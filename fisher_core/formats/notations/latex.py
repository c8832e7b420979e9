"""A table or a matrix in LaTeX."""

import re
import unicodedata

from fisher_core.errors import MarketError
from fisher_core.formats import limits
from fisher_core.formats.grid import Sheet, numbered

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\[[^][\n]{0,40}\])?"
_BEGIN = re.compile(
    r"\\begin\{(?P<name>(?P<columns>tabular[*xy]?|array|longtable|tblr|NiceTabular)"
    rf"|[pbBvV]?(?:small|Nice)?[mM]atrix\*?)\}}{_OPTION}(?(columns)(?:\s*+{_GROUP})?)"
)
_NEEDS_A_WIDTH = {"tabular*", "tabularx", "tabulary"}
_BORDERED = re.compile(rf"\\k?bordermatrix\s*+({_GROUP})")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"\\\\\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?|\\(?:cr|tabularnewline)\b")
_CELL_END = re.compile(r"(?<!\\)&")
_CAPTION = re.compile(rf"\\caption{_OPTION}({_GROUP})")
_SPAN = re.compile(rf"\\multicolumn\s*+\{{(\d{{1,3}})\}}\s*+{_GROUP}")
_DIAGONAL = re.compile(rf"\\(?:diagbox|backslashbox){_OPTION}({_GROUP})({_GROUP})")
_FRACTION = re.compile(
    r"\\(?:[dtcs]|nice)?frac\s*+(\{[^{}]*+\}|\d)\s*+(\{[^{}]*+\}|\d)|\{(\d++) ?\\over ?(\d++)\}"
)
_DROPPED = re.compile(
    r"\\(?:cline|cmidrule|hhline|rowcolor|cellcolor|textcolor|color|label|caption|[hv]space"
    rf"|h?phantom){_OPTION}(?:\([lr]+\))?{_GROUP}"
    rf"|\\(?:(?:top|mid|bottom)rule|addlinespace){_OPTION}"
    r"|\\(?:text(?:bf|it|sc|rm|sf|tt)?|math(?:bf|it|rm|sf)|emph|mbox|bm|boldsymbol|underline|boxed"
    r"|num|hline|hdashline|bf|it|bfseries|displaystyle|centering|endhead)(?![a-zA-Z])"
)
_ACCENTS = dict(zip("`'^~\"cv", "\u0300\u0301\u0302\u0303\u0308\u0327\u030c", strict=True))
_ACCENTED = re.compile(r"""\\([`'^~"]|[cv](?=[ {])) ?\{?([a-zA-Z])""")
_SIGNS = {
    **dict.fromkeys([",", ";", ":", " ", "quad", "qquad"], " "),
    **dict.fromkeys(["dots", "ldots", "cdots", "vdots", "ddots"], "…"),
    **{sign: sign for sign in "%&#_${}"},
    **{"backslash": "\\", "textbackslash": "\\", "euro": "€", "pounds": "£", "infty": "∞"},
    **{"!": "", "(": "", ")": "", "ss": "ß", "o": "ø"},
}
_MARKUP = re.compile(r"\\([a-zA-Z]++|.)|[{}$]")


def latex_sheet(text: str) -> Sheet | None:
    """The first table in the text, if it has one."""
    if "\\" not in text:
        return None
    text = _COMMENT.sub("", text) if "%" in text and _is_latex(text) else text
    if not _is_latex(text):
        return None
    limits.check_size(len(text), limits.MAX_SOURCE_BYTES, "The LaTeX")
    body, rest = _body(text)
    lines = _ROW_END.split(body)
    limits.check(len(lines), limits.MAX_ROWS, "The table", "rows")
    limits.check(body.count("&"), limits.MAX_CELLS, "The table", "cells")
    caption = _CAPTION.search(text)
    return Sheet(
        rows=numbered(_cells(line) for line in lines),
        kind="LaTeX",
        title=_plain(caption[1]) if caption else "",
        notices=["Only the first table in the LaTeX is read."] if _BEGIN.search(rest) else [],
    )


def _is_latex(text: str) -> bool:
    if "\\begin{" in text or "bordermatrix" in text:
        return bool(_BEGIN.search(text) or "bordermatrix" in text)
    first = text.lstrip().removeprefix("\\hline").lstrip().partition("\n")[0]
    return "&" in first and "\\\\" in first.rpartition("&")[2]


def _body(text: str) -> tuple[str, str]:
    """What the table holds, and what follows it."""
    if begin := _BEGIN.search(text):
        body, end, rest = text[begin.end() :].partition(f"\\end{{{begin['name']}}}")
        if not end:
            raise MarketError(f"The LaTeX is cut off: \\end{{{begin['name']}}} is missing.")
        if begin["name"] in _NEEDS_A_WIDTH:
            body = re.sub(rf"\A\s*+{_GROUP}", "", body)
        return body, rest
    if bordered := _BORDERED.search(text):
        return bordered[1][1:-1], text[bordered.end() :]
    return text, ""


def _cells(line: str) -> list[str]:
    cells = []
    for cell in _CELL_END.split(line):
        span = _SPAN.search(cell)
        cells += [_plain(_SPAN.sub("", cell)), *[""] * (int(span[1]) - 1 if span else 0)]
        limits.check(len(cells), limits.MAX_COLUMNS, "A row", "columns")
    return cells


def _plain(cell: str) -> str:
    r"""A cell as it would be typed. A command that is not known stays, and so is no number.

    >>> _plain(r"\hline $\mathbf{1\tfrac12}$"), _plain(r"Zo\"e"), _plain(r"$\sqrt{2}$")
    ('1 1/2', 'Zoë', '\\sqrt2')
    """
    cell = _DIAGONAL.sub(r"\1 \\backslash \2", _DROPPED.sub("", cell))
    cell = _FRACTION.sub(lambda found: " " + "/".join(filter(None, found.groups())), cell)
    cell = _ACCENTED.sub(lambda found: found[2] + _ACCENTS[found[1]], cell)
    cell = _MARKUP.sub(lambda found: _SIGNS.get(found[1], found[0]) if found[1] else "", cell)
    return unicodedata.normalize("NFC", " ".join(cell.replace("~", " ").split()))
