"""An assignment's pieces as the plain HTML that course systems keep."""

from html import escape

from fisher_core.homework.assignment import ABOUT, Assignment, Part, Pause, Table


def market_html(assignment: Assignment) -> str:
    rules = "".join(f"<li>{escape(rule)}</li>" for rule in assignment.rules)
    return f"<p>{escape(ABOUT)}</p>{_table(assignment.table)}<h4>The rules</h4><ul>{rules}</ul>"


def pause_html(pause: Pause, picture: str) -> str:
    """`picture` is the address of the pause's picture, if it has one. The text says all of it."""
    about = escape(f"The graph at this moment. {pause.text}")
    image = f'<p><img src="{escape(picture)}" alt="{about}" width="360"></p>' if pause.drawn else ""
    return f"<h4>{pause.title}</h4>{_table(pause.prices)}<p>{escape(pause.text)}</p>{image}"


def solution_html(part: Part) -> str:
    return f"<p><strong>{escape(part.name)}.</strong> {escape(part.solution)}</p>"


def _table(table: Table) -> str:
    look = 'style="padding: 2px 12px; border: 1px solid #999; text-align: center"'
    head, *rows = ([escape(cell) for cell in row] for row in table)
    lines = ["".join(f'<th scope="col" {look}>{cell}</th>' for cell in head)] + [
        f'<th scope="row" {look}>{name}</th>' + "".join(f"<td {look}>{c}</td>" for c in cells)
        for name, *cells in rows
    ]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table style="border-collapse: collapse; margin-bottom: 1em">{body}</table>'
