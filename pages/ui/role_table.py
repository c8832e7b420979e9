"""A file's table, with a menu of roles on each row and column."""

import streamlit as st

from fisher_core.browser import source
from fisher_core.formats.preview import OFFERED, Change, Shown


def role_table(key: str, table: Shown, changes: list[Change]) -> None:
    """What the user changes is put into `changes` before the next run."""

    def take() -> None:
        changes[:] = st.session_state[key].get("changes") or changes

    component = st.components.v2.component(
        "fisher_roles",
        html='<div class="roles"></div>',
        css=source("opening/role_table.css"),
        js=source("opening/role_table.js"),
    )
    data = {
        "table": table,
        "changes": changes,
        "offered": {side: [role.value for role in roles] for side, roles in OFFERED.items()},
        "roleOf": "Role of",
        "choose": "Choose…",
    }
    component(key=key, data=data, on_changes_change=take)
