"""Our own market: the teacher names the goods, opens the market, and the phones follow its run."""

import json
import sqlite3
from collections.abc import Mapping, Sequence

from fisher_core.classroom import limits
from fisher_core.classroom.baskets import TITLE, Basket, Standing, baskets, class_market, standings
from fisher_core.classroom.posing import fingerprint, packed
from fisher_core.classroom.records import Class, answered, look_of, members, short_name
from fisher_core.classroom.teacher import Teacher
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market, count
from fisher_core.teaching.recording import Recording


def name_goods(teacher: Teacher, names: Sequence[str]) -> None:
    """Ask the phones what these are worth. A good that was rated before keeps its ratings."""
    goods = _read_goods(names)
    with teacher.steering() as (db, held):
        query = "UPDATE classes SET asking = NULL, goods = ? WHERE code = ?"
        db.execute(query, [json.dumps(goods), held.code])
        if goods != held.goods:
            _unmake(db, held)


def make_market(teacher: Teacher) -> Market:
    """The market of the ratings so far."""
    with teacher.steering() as (db, held):
        buyers = answered(members(db, held))
        market = class_market(held.goods, buyers)
        if held.market != fingerprint(market):
            _unmake(db, held)
        rows = [(row, buyer.id) for row, buyer in enumerate(buyers)]
        db.executemany("UPDATE students SET buyer = ? WHERE id = ?", rows)
        query = "UPDATE classes SET market = ?, document = ?, asking = NULL WHERE code = ?"
        db.execute(query, [fingerprint(market), packed(market), held.code])
    return market


def follow(teacher: Teacher, market: Market, recording: Recording | None, step: int) -> bool:
    """If this is the class's market or an edit of it, tell each phone its part in this step.

    An edit may have no `recording`. Returns whether the phones now show their baskets.
    """
    with teacher.looking() as (db, before):
        if not (rows := _rows_in(market, db, before)):
            return False
    sold = recording if recording and step == len(recording.events) - 1 else None
    edited = "" if fingerprint(market) == before.market else fingerprint(market)
    told: Mapping[int, Basket | Standing] = {}
    if recording:
        told = baskets(recording) if sold else standings(recording, step)
    with teacher.steering() as (db, held):
        if held.market != before.market:
            return False
        if edited != held.edited:
            db.execute("UPDATE students SET basket = NULL WHERE code = ?", [held.code])
            query = "UPDATE classes SET edited = ?, sale = '' WHERE code = ?"
            db.execute(query, [edited, held.code])
        db.execute("UPDATE students SET standing = NULL WHERE code = ?", [held.code])
        db.executemany(
            f"UPDATE students SET {'basket' if sold else 'standing'} = ? WHERE id = ?",
            [(json.dumps(told[i]._asdict()), student) for student, i in rows.items() if i in told],
        )
        if sold:
            query = "UPDATE classes SET sale = ? WHERE code = ?"
            db.execute(query, [sold.algorithm, held.code])
    return bool(sold)


def _rows_in(market: Market, db: sqlite3.Connection, held: Class) -> dict[int, int]:
    """Each student's row in the market. In an edit, students are found by their nicknames."""
    buyers = [member for member in members(db, held) if member.buyer is not None]
    if fingerprint(market) == held.market:
        return {member.id: member.buyer or 0 for member in buyers}
    if market.title != f"{TITLE} (edited)":
        return {}
    rows = {name: i for i, name in enumerate(market.buyers)}
    return {member.id: rows.get(member.nickname, -1) for member in buyers}


def _unmake(db: sqlite3.Connection, held: Class) -> None:
    query = "UPDATE students SET buyer = NULL, standing = NULL, basket = NULL WHERE code = ?"
    db.execute(query, [held.code])
    db.execute("UPDATE classes SET market = '', edited = '', sale = '' WHERE code = ?", [held.code])


def _read_goods(names: Sequence[str]) -> list[str]:
    given = [name for name in names if name.strip()]
    if not limits.FEWEST_GOODS <= len(given) <= limits.MOST_GOODS:
        raise MarketError(
            f"That is {count(len(given), 'good')}. Name {limits.FEWEST_GOODS} to "
            f"{limits.MOST_GOODS}, with commas between them."
        )
    goods: dict[str, str] = {}
    for k, text in enumerate(given, 1):
        name = short_name(text, f"Good {k}")
        if look_of(name) in goods:
            raise MarketError(f"Good {k}: {quote(name)} is there twice.")
        goods[look_of(name)] = name
    return list(goods.values())
