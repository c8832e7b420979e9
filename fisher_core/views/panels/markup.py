"""The pieces that panels are made of. Whatever is passed as a cell is HTML already."""

from collections.abc import Iterable, Sequence
from html import escape

from fisher_core.exact import Rational, spell
from fisher_core.teaching.economics.welfare import Welfare, spelled
from fisher_core.teaching.words import alike, as_html

COLOURS = ["#d9730d", "#2f86d6", "#22a058", "#9a5fe0", "#d6455d", "#12a0a8", "#a68a00", "#7f8a9c"]
"""Mid-tones, which stand out on light and dark pages alike."""

MOST_ROWS, FIRST_ROWS = 12, 8
"""A table of more than MOST_ROWS shows its FIRST_ROWS, and the rest on request."""


def table(name: str, heads: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> str:
    """The first cell of a row heads it."""
    return _table(name, heads, [_row(cells) for cells in rows], kind)


def folded_table(
    name: str, heads: Sequence[str], rows: Sequence[Sequence[str]], plural: str, kind: str = ""
) -> str:
    """A long table opens in the page: a box with its own scrollbar would trap a swipe."""
    if len(rows) <= MOST_ROWS:
        return table(name, heads, rows, kind)
    body = [_row(cells, folded=k >= FIRST_ROWS) for k, cells in enumerate(rows)]
    return (
        f'<div class="fold">{_table(name, heads, body, kind)}'
        f"<details><summary>All {len(rows):,} {plural}</summary></details></div>"
    )


def name_cell(text: str) -> str:
    """A name that cannot push the rest of its row out of sight."""
    return f'<span class="name">{escape(text)}</span>'


def heading(text: str) -> str:
    return f"<h2>{escape(text)}</h2>"


def paragraph(text: str, fractions: bool = False, kind: str = "") -> str:
    return f'<p class="{kind}">{as_html(text, fractions)}</p>' if text else ""


def led_by(subject: str, rest: str) -> str:
    """A paragraph whose first words are bold."""
    return f"<p><b>{escape(subject)}</b> {as_html(rest)}</p>"


def verdict(holds: bool, text: str, fractions: bool = False) -> str:
    """A finding, with a tick or a cross."""
    sign = "✓" if holds else "✗"
    return paragraph(f"{sign} {text}", fractions, "verdict " + ("good" if holds else "bad"))


def numbers(values: Sequence[Rational], fractions: bool) -> list[str]:
    """Numbers to compare by eye. A rounded one gives its exact value on hover or tap."""
    return list(map(_number, values, alike(values, fractions)))


def welfares(values: Sequence[Welfare], fractions: bool) -> list[str]:
    """As `numbers`, but most have no exact value to give."""
    return list(map(_number, [value.exact for value in values], spelled(values, fractions)))


def bar(share: Rational | float, kind: str = "") -> str:
    """A bar that is filled to this share. It repeats a number, so a screen reader skips it."""
    return (
        f'<span class="bar {kind}" aria-hidden="true">'
        f'<span style="width:{float(share):.1%}"></span></span>'
    )


def _number(value: Rational | None, text: str) -> str:
    if value is None or "≈" not in text:
        return text
    return f'<span class="rounded" title="{spell(value)}">{text}</span>'


def _row(cells: Sequence[str], folded: bool = False) -> str:
    first, *rest = cells
    start = '<tr class="folded">' if folded else "<tr>"
    return f'{start}<th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'


def _table(name: str, heads: Sequence[str], rows: Iterable[str], kind: str) -> str:
    head = "".join(f'<th scope="col">{text}</th>' for text in heads)
    return (
        f'<div class="fisher-table {kind}" role="group" aria-label="{escape(name)}" tabindex="0">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></div>"
    )
