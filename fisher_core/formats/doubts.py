"""A second look at the roles: what cannot be right is refused, and what may be wrong is asked.

A role that the user chose is not questioned.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import looks
from fisher_core.formats.grid import TURNED_SIZE, WORKING, Doubt, Mark, Role
from fisher_core.formats.hints import meaning
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Label, reserved
from fisher_core.formats.numerals import is_numeral
from fisher_core.formats.rankings import check_rankings, ranks_doubts
from fisher_core.formats.roles import Roles
from fisher_core.formats.rules import UNLIKE, WORDS
from fisher_core.market import listing

RENAME = "If that is a name, put an apostrophe before it."

_LONG_COUNT = 6
"""From this many rows on, a column that counts 1, 2, 3, … is too unlikely to be a good."""
_SAMPLE, _MOST_DOUBTS = 200, 6
_LIKE_MONEY = {Label.MONEY, Label.WEIGHT, Label.TOKENS}
_LIKE_RECORDS = {Label.BUYER, Label.INDEX, Label.PERSONAL, Label.TIME, Label.FORM, Label.RANK}
_SWAP = {"transpose": True}


def _column(roles: Roles, j: int, text: str, *options: str) -> Doubt:
    """An option is given the heading, unless that could be taken for another column."""
    heading, number = roles.headings[j], roles.grid.column_numbers[j]
    clear = re.fullmatch(r"[^\W\d][\w /.]{0,30}", heading) and roles.headings.count(heading) == 1
    return Doubt(text, dict.fromkeys(options, heading if clear else number), column=number)


def _row(roles: Roles, i: int, text: str, *options: str) -> Doubt:
    return Doubt(text, dict.fromkeys(options, number := roles.grid.row_numbers[i]), row=number)


def check(roles: Roles) -> None:
    """Refuse a table whose roles make no market."""
    grid, rows, columns = roles.grid, roles.rows, roles.columns
    top = rows.first(Role.HEADINGS)
    if top is not None and not rows.having(Role.BUYER, Role.SUPPLY):
        raise MarketError(
            f"There is no table of numbers: {grid.row(top)} has text, and nothing follows it."
        )
    if len(found := columns.having(Role.BUDGET)) > 1:
        text = f"The budgets could be in {roles.column(found[0])} or in {roles.column(found[1])}."
        raise _column(roles, found[0], text, "budget_column")
    if not grid.saved:
        check_rankings(roles)
        _check_direction(roles)
        _check_lines(roles)
    for role, what in {Role.SUPPLY: "supplies", Role.HEADINGS: "headings"}.items():
        if len(found := rows.having(role)) > 1:
            raise MarketError(
                f"{grid.place(found[1], roles.label_column(found[1]))}: the {what} are already in "
                f"{grid.row(found[0])}. Keep one of the two."
            )
    if Role.BUYER not in rows.roles:
        raise MarketError("The table has no buyers: it needs one.")
    if Role.GOOD not in columns.roles:
        skipped = "".join(f" {notice}" for notice in _skipped(roles))
        raise MarketError(f"The table has no goods: it needs a column of numbers.{skipped}")


def _check_direction(roles: Roles) -> None:
    grid, budget = roles.grid, roles.columns.first(Role.BUDGET)
    words = BUDGETS if budget is None else {Label.BUDGET}
    buyers = roles.rows.guessed(Role.BUYER)
    found = [(i, roles.label_column(i)) for i in buyers if reserved(roles.label(i)) in words]
    sizes = [i for i in roles.rows.guessed(Role.IGNORED) if grid.row_marks.get(i) is TURNED_SIZE]
    for top in roles.rows.guessed(Role.HEADINGS)[:1]:
        if Role.SUPPLY not in roles.rows.roles and not roles.is_long:
            goods = roles.columns.guessed(Role.GOOD)
            found += [(top, j) for j in goods if roles.labels[j] is Label.SUPPLY]
        for j in roles.columns.guessed(Role.NAMES):
            # A swap leaves the corner as it was, so that it then says the opposite.
            second = "".join(roles.headings[j].split("\\")[1:2])
            says = meaning(second) if grid.swapped else roles.labels[j]
            found += [(top, j)] * (says is (Label.GOOD if grid.swapped else Label.GOODS_BY_BUYERS))
        if budget is not None and not any(roles.headings[:budget]):
            numbers = all(map(is_numeral, filter(None, roles.headings[budget + 1 :])))
            found += [(top, budget)] if numbers and looks.mostly_words(roles.cells(budget)) else []
    for i in sizes:
        text = f"The size in {grid.row(i)} suggests that the table is the other way round."
        raise Doubt(text, _SWAP | {"ignore_rows": grid.row_numbers[i]}, row=grid.row_numbers[i])
    for i, j in found[:1]:
        advice = "Read it without swapping" if grid.swapped else "Swap"
        raise Doubt(
            f"{grid.place(i, j)}: {quote(grid.cells[i][j])} here suggests that the table is the "
            f"other way round. {advice} rows and columns, so that each buyer has a row. {RENAME}",
            {} if grid.swapped else _SWAP,
        )


def _check_lines(roles: Roles) -> None:
    """What is labelled a total and does not add up may as well hold budgets or supplies."""
    grid, top = roles.grid, roles.rows.first(Role.HEADINGS)

    def no_total(i: int, j: int, line: str) -> str:
        return (
            f"{grid.place(i, j)}: {quote(grid.cells[i][j])} marks totals, but these are not the "
            f"sums or means of the utilities. Delete {line}, or choose its role. {RENAME}"
        )

    for i in roles.rows.guessed(Role.BUYER):
        if meaning(roles.label(i)) is Label.TOTAL:
            text = no_total(i, roles.label_column(i), grid.row(i))
            raise _row(roles, i, text, "ignore_rows", "supply_row")
    first = roles.columns.having(Role.GOOD, Role.NAMES, Role.BUDGET)[:1]
    for j in roles.columns.guessed(Role.GOOD) if top is not None else []:
        if roles.labels[j] is Label.TOTAL and not roles.is_long:
            text = no_total(top or 0, j, grid.column(j))
            raise _column(roles, j, text, "ignore", "budget_column", "good_columns")
        if j in first and len(cells := roles.cells(j)) >= _LONG_COUNT and looks.counts(cells):
            text = f"The numbers in {roles.column(j)} go up by one, like row numbers."
            raise _column(roles, j, text, "ignore", "good_columns")


def doubts(roles: Roles) -> list[Doubt]:
    """Where another reading is plausible, and would give another market."""
    if roles.is_long:
        return list(ranks_doubts(roles))
    buyers, goods = roles.rows.having(Role.BUYER), roles.columns.having(Role.GOOD)
    table = [roles.numbers(roles.grid.cells[i][j] for j in goods) for i in buyers[:_SAMPLE]]
    found = [*_about_goods(roles, table)][:_MOST_DOUBTS] + [*_about_buyers(roles)][:_MOST_DOUBTS]
    if roles.grid.saved:
        return found
    name, unfunded = roles.columns.guessed(Role.NAMES), Role.BUDGET not in roles.columns.roles
    whole = len(buyers) <= _SAMPLE and not looks.share_a_total(table)
    why = "Each column adds up to the same" * (
        whole and looks.share_a_total([*zip(*table, strict=True)])
    )
    if name and roles.labels[name[0]] is Label.GOOD:
        why = f"The names are in {roles.column(name[0])}"
    if why and unfunded and not roles.grid.swapped:
        text = f"{why}, so the table may be the other way round. Each row is read as a buyer."
        found.append(Doubt(text, _SWAP))
    return [*found, *_about_the_rest(roles, table), *ranks_doubts(roles)]


def _about_the_rest(roles: Roles, table: list[list[float | None]]) -> Iterator[Doubt]:
    """Where the rules for names and for budgets just miss, as after one blank cell."""
    for j in roles.columns.reasons if Role.NAMES not in roles.columns.roles else ():
        cells = roles.cells(j)
        mostly_differ = len(cells) < 2 * len(set(looks.given(cells))) > 2
        if mostly_differ and not roles.labels[j] and roles.columns.reasons[j] == WORDS:
            yield _column(roles, j, f"The names could be in {roles.column(j)}.", "name_column")
    for j in roles.columns.guessed(Role.BUDGET):
        budgets = roles.numbers(roles.cells(j)[:_SAMPLE])
        rows = [[budget, *row] for budget, row in zip(budgets, table, strict=True)]
        [(total, _)] = Counter(sum(filter(None, row)) for row in rows).most_common(1)
        alike = [row for row in rows if sum(filter(None, row)) == total]
        varies = roles.labels[j] is not Label.BUDGET and len({row[0] for row in alike}) > 1
        if varies and 2 * len(alike) > len(rows) and looks.share_a_total(alike):
            text = f"The table's {roles.column(j)} may be a good: most rows add up to one total."
            yield _column(roles, j, text, "good_columns", "budget_column")


def _about_goods(roles: Roles, table: list[list[float | None]]) -> Iterator[Doubt]:
    goods, name = roles.columns.having(Role.GOOD), roles.columns.first(Role.NAMES) or 0
    numbers = dict(zip(goods, zip(*table, strict=True), strict=True))
    usual, total = looks.typical_size(numbers.values()), _summary(numbers, roles.grid.saved)
    for j in [j for j, reason in roles.columns.reasons.items() if reason == UNLIKE]:
        text = f"The table's {roles.column(j)} is skipped, but could be a good."
        yield _column(roles, j, text, "ignore", "good_columns")
    unfunded = Role.BUDGET not in roles.columns.roles
    yielded = [j for j in goods if unfunded and roles.labels[j] in {Label.MONEY, Label.WEIGHT}]
    spellings = {looks.loosely(roles.headings[j]): j for j in reversed(goods)}
    for j in roles.columns.guessed(Role.GOOD):
        cells, label = roles.cells(j)[:_SAMPLE], roles.labels[j]
        why = _oddity(cells, numbers[j], usual, roles.grid.saved) if len(goods) > 1 else ""
        why = f"looks like a column of {total[1]}" if total and total[0] == j else why
        twin = spellings[looks.loosely(roles.headings[j])]
        if not why and not roles.grid.saved:
            if j in yielded:
                why = "may hold the budgets. The rows add up to one total only with it"
            elif label in {*_LIKE_MONEY, *_LIKE_RECORDS, *SUPPLIES, Label.MARGIN}:
                why = "its heading suggests something else"
            elif j < name:
                why = "it stands before the names"
            elif twin != j and len(roles.headings[j]) > 1:
                why = f"is spelled almost like {roles.column(twin)}"
            elif len(goods) > 1 and len(cells) >= _LONG_COUNT - 1 and looks.counts(cells):
                why = "goes up by one, like row numbers"
        if why:
            other = "budget_column" if unfunded and label in _LIKE_MONEY else "ignore"
            text = f"The table's {roles.column(j)} is read as a good, but {why}."
            yield _column(roles, j, text, other, "good_columns")


def _about_buyers(roles: Roles) -> Iterator[Doubt]:
    buyers, goods = roles.rows.having(Role.BUYER), roles.columns.having(Role.GOOD)[:12]
    cells = {i: [roles.grid.cells[i][j] for j in goods] for i in buyers}
    numbers = {i: roles.numbers(own) for i, own in cells.items()}
    ends = buyers[:3] + buyers[-3:] if len(buyers) > 1 else []
    usual, total = (
        looks.typical_size(map(numbers.__getitem__, ends)),
        _summary(numbers, roles.grid.saved),
    )
    for i in roles.rows.guessed(Role.BUYER):
        why = _oddity(cells[i], numbers[i], usual, roles.grid.saved) if i in ends else ""
        why = f"looks like a row of {total[1]}" if total and total[0] == i else why
        words = re.findall(r"\w+", label := roles.label(i))
        odd = meaning(label) in {Label.MARGIN, Label.WEIGHT, Label.TOKENS, Label.STOCK}
        odd |= label.startswith("#") or (
            len(words) > 1 and not SUPPLIES.isdisjoint(map(reserved, words))
        )
        if why := why or "its label suggests something else" * (odd and not roles.grid.saved):
            text = f"The table's {roles.row(i)} is read as a buyer, but {why}."
            yield _row(roles, i, text, "ignore_rows", "supply_row")
    if working := [
        i for i in roles.rows.guessed(Role.IGNORED) if roles.grid.row_marks.get(i) is WORKING
    ]:
        text = f"From {roles.grid.row(working[0])} on, all is skipped as working below the table."
        yield _row(roles, working[0], f"{text} If it is not, take out the empty row above it.")


def _oddity(cells: list[str], numbers: looks.Numbers, usual: float, saved: bool) -> str:
    least = min((x for x in numbers if x is not None), default=0)
    if looks.ids(cells, 4) and (least >= 10 * usual or any(c.startswith("0") for c in cells)):
        return "holds long distinct numbers, like ids"
    return "its numbers are twenty times the others or more" * (least >= 20 * usual and not saved)


def _summary(lines: Mapping[int, looks.Numbers], saved: bool) -> tuple[int, str] | None:
    """The line that sums up the rest, judged by a few of the lines that cross them."""
    keys, crossing = list(lines), list(zip(*lines.values(), strict=True))[:12]
    mixed = [line for line in crossing if sum(map(bool, line)) > 2]
    if not mixed or len(crossing) < 2:
        return None
    # In a tiny table, some line is often the sum or the mean of the others by chance.
    ample, top = (
        len(keys) * len(crossing) > 9,
        max(range(len(keys)), key=lambda k: mixed[0][k] or 0),
    )
    for k in [len(keys) - 1, *([] if saved else [0, top] if ample else [0])]:
        rest = [[*line[:k], *line[k + 1 :]] for line in crossing]
        kind = looks.summary([line[k] for line in crossing], rest)
        if kind == "sums" or (kind and not saved and any(len(set(group)) > 1 for group in rest)):
            return keys[k], "totals" if kind == "sums" else kind
    return None


def assumptions(roles: Roles) -> Iterator[str]:
    """What was skipped, and what stands in for a part that the table lacks."""
    grid, rows, columns = roles.grid, roles.rows, roles.columns
    goods, top = columns.having(Role.GOOD), rows.first(Role.HEADINGS)
    unfunded = Role.BUDGET not in columns.roles
    yield from _skipped(roles)
    for j in [j for j in columns.guessed(Role.GOOD_NAMES) if roles.labels[j] is not Label.GOOD]:
        yield f"Each row is read as one utility, with the good's name in {roles.column(j)}."
    if top is None and not roles.is_long:
        first = grid.row(rows.having(Role.BUYER)[0])
        yield f"There are no headings: {first} is read as data, goods are numbered."
    for j in [j for j in goods if is_numeral(roles.headings[j]) and unfunded][:1]:
        yield f"The number at the head of {roles.column(j)} names a good."
    if Role.NAMES not in columns.roles:
        first = roles.column(goods[0])
        yield f"There are no buyers' names: buyers are numbered, and {first} is a good."
    for j in columns.guessed(Role.NAMES)[:1]:
        if (j or not roles.labels[j]) and not grid.saved and any(map(is_numeral, roles.cells(j))):
            yield f"The numbers in {grid.column(j)} are read as buyers' names."
    if unfunded:
        became = "" if roles.is_long else f" Read as goods: {_goods(roles, goods)}."
        yield f"Every buyer gets a budget of 1: there is no budget column.{became}"
    for j in [j for j in columns.guessed(Role.BUDGET) if roles.labels[j] is not Label.BUDGET]:
        yield f"The budgets are taken from {roles.column(j)}."
    for i in [i for i in rows.guessed(Role.SUPPLY) if meaning(roles.label(i)) is Label.STOCK]:
        yield f"The supplies are taken from {roles.row(i)}."


def _goods(roles: Roles, goods: list[int]) -> str:
    """Many goods, or some without headings, are given as in "column 2 to column 9"."""
    if len(goods) > (8 if any(roles.headings) else 2) and goods[-1] - goods[0] == len(goods) - 1:
        return f"{roles.column(goods[0])} to {roles.column(goods[-1])}"
    headings = roles.headings
    return listing([quote(headings[j]) if headings[j] else roles.column(j) for j in goods], 12)


def _skipped(roles: Roles) -> Iterator[str]:
    grid = roles.grid
    marks, lines = (
        (grid.column_marks, roles.columns) if grid.swapped else (grid.row_marks, roles.rows)
    )
    kept: dict[Mark, list[str]] = {}
    for k, mark in marks.items():
        told = mark is WORKING and not grid.swapped  # as a doubt
        if k not in lines.chosen and lines.roles[k] is mark.role and not told:
            cells = [row[k] for row in grid.cells] if grid.swapped else grid.cells[k]
            where = grid.column if grid.swapped else grid.row
            kept.setdefault(mark, []).append(where(k, ", ".join(filter(None, cells))))
    for mark, places in kept.items():
        verb = "Skipped" if mark.role is Role.IGNORED else "Read"
        yield f"{verb} {mark.why}: {listing(places, others='more rows')}."
    for lines, describe in ((roles.columns, roles.column), (roles.rows, roles.row)):
        for reason in dict.fromkeys(lines.reasons.values()):
            places = [describe(k) for k in sorted(lines.reasons) if lines.reasons[k] == reason]
            yield f"Skipped {listing(places, 8)}: {reason}."
