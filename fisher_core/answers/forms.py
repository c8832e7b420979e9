"""A form whose last values the browser keeps."""

from collections.abc import Callable, Mapping
from typing import Any

from fisher_core.answers.visit import Visit
from fisher_core.errors import MarketError
from fisher_core.views.blocks import Block, Fields, form, notice, read_form


def kept_values(visit: Visit, name: str, fields: Fields) -> dict[str, Any] | None:
    """They are kept under the form's name, as a list in the order of its fields."""
    kept = visit.kept.get(name)
    try:
        values = dict(zip(fields, kept, strict=False)) if isinstance(kept, list) else {}
        return read_form(fields, values)
    except MarketError:
        return None


def ask_for(
    visit: Visit,
    name: str,
    fields: Fields,
    first: Mapping[str, object],
    submit: str,
    act: Callable[..., None],
) -> list[Block]:
    """`act` gets the values once they are handed in. If they are refused, they stay in the form."""
    handed = visit.form(name)
    values = handed["values"] if handed else kept_values(visit, name, fields) or first
    blocks = [form(name, fields, values, submit)]
    try:
        if handed:
            act(**read_form(fields, values))
    except MarketError as error:
        blocks.append(notice(str(error), "bad"))
    return blocks
