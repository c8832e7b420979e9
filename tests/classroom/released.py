"""A class as release e3f65e5 stored it, on the server and in its browsers. It never changes."""

import json
import sqlite3
from contextlib import closing

from tests.markets import DATA

FOLDER = DATA / "class-e3f65e5"
_saved = json.loads((FOLDER / "browsers.json").read_text(encoding="utf-8"))
CODE, BROWSERS = _saved["code"], _saved["localStorage"]


def kept_by(name):
    return json.loads(BROWSERS[name]["fisher kept"])


def store_released_class(folder, last_used):
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "classes-1.sqlite", isolation_level=None)) as db:
        db.executescript((FOLDER / "classes-1.sql").read_text(encoding="utf-8"))
        db.execute("UPDATE classes SET used = ?", [last_used])
        db.execute("PRAGMA journal_mode = WAL")
