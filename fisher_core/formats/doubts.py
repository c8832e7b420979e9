"""A second look at the roles: what cannot be right is refused, and what may be wrong is told.

A role that the user chose is not questioned.
"""

import re
from collections.abc import Callable, Iterator, Sequence

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats import looks
from fisher_core.formats.grid import Mark, Role
from fisher_core.formats.hints import meaning
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Label, reserved
from fisher_core.formats.numerals import is_numeral
from fisher_core.formats.rankings import check_rankings, ranks_notices
from fisher_core.formats.roles import Lines, Roles
from fisher_core.market import listing

RENAME = "If that is a name, put an apostrophe before it."

_LONG_COUNT = 6
"""From this many rows on, a column that counts 1, 2, 3, … is too unlikely to be a good."""
_SAMPLE = 200
_ODD_FOR_A_GOOD = {
    Label.MONEY,
    Label.WEIGHT,
    Label.TOKENS,
    Label.BUYER,
    Label.MARGIN,
    Label.TIME,
    Label.FORM,
    Label.RANK,
    *SUPPLIES,
}
_ODD_FOR_A_BUYER = {Label.MARGIN, Label.WEIGHT, Label.TOKENS, Label.STOCK}


class Undecided(MarketError):
    """A row or a column has no likely role, so the user has to choose one."""

    lines: Lines
    index: int


def _undecided(lines: Lines, index: int, message: str) -> Undecided:
    error = Undecided(message)
    error.lines, error.index = lines, index
    return error


def check(roles: Roles) -> None:
    """Refuse a table whose roles make no market."""
    grid, rows, columns = roles.grid, roles.rows, roles.columns
    top = rows.first(Role.HEADINGS)
    if top is not None and not rows.having(Role.BUYER, Role.SUPPLY):
        raise MarketError(
            f"There is no table of numbers: {grid.row(top)} has text, and nothing follows it."
        )
    if len(found := columns.having(Role.BUDGET)) > 1:
        raise MarketError(
            f"The budgets could be in {roles.column(found[0])} or in {roles.column(found[1])}. "
            "Choose the budget column."
        )
    if not grid.saved:
        check_rankings(roles)
        _check_direction(roles)
        _check_totals(roles)
        _check_not_counting(roles)
    for role in (Role.SUPPLY, Role.HEADINGS):
        if len(found := rows.having(role)) > 1:
            raise MarketError(
                f"{grid.place(found[1], roles.label_column(found[1]))}: the "
                f"{'supplies' if role is Role.SUPPLY else 'headings'} are already in "
                f"{grid.row(found[0])}. Keep one of the two."
            )
    if Role.BUYER not in rows.roles:
        raise MarketError("The table has no buyers: it needs one.")
    if Role.GOOD not in columns.roles:
        skipped = "".join(f" {notice}" for notice in _skipped(roles))
        raise MarketError(f"The table has no goods: it needs a column of numbers.{skipped}")


def _guessed(lines: Lines, role: Role) -> list[int]:
    return [k for k in lines.having(role) if k not in lines.chosen]


def _check_direction(roles: Roles) -> None:
    grid, top = roles.grid, roles.rows.first(Role.HEADINGS)
    budget = roles.columns.first(Role.BUDGET)
    words = BUDGETS if budget is None else {Label.BUDGET}
    buyers = _guessed(roles.rows, Role.BUYER)
    found = [(i, roles.label_column(i)) for i in buyers if reserved(roles.label(i)) in words]
    if top is not None and top not in roles.rows.chosen:
        if Role.SUPPLY not in roles.rows.roles and not roles.is_long:
            goods = _guessed(roles.columns, Role.GOOD)
            found += [(top, j) for j in goods if roles.labels[j] is Label.SUPPLY]
        for j in _guessed(roles.columns, Role.NAMES):
            # A swap leaves the corner as it was, so that it then says the opposite.
            says_both = "\\" in roles.headings[j] and meaning(roles.headings[j].split("\\")[1])
            turned = (
                says_both is Label.GOOD
                if grid.swapped
                else roles.labels[j] is Label.GOODS_BY_BUYERS
            )
            found += [(top, j)] if turned else []
        if budget is not None and not any(roles.headings[:budget]):
            numbers = all(map(is_numeral, filter(None, roles.headings[budget + 1 :])))
            found += [(top, budget)] if numbers and looks.mostly_words(roles.cells(budget)) else []
    if found:
        i, j = found[0]
        advice = "Read it without swapping" if grid.swapped else "Swap"
        raise MarketError(
            f"{grid.place(i, j)}: {quote(grid.cells[i][j])} here suggests that the table is the "
            f"other way round. {advice} rows and columns, so that each buyer has a row. {RENAME}"
        )


def _check_totals(roles: Roles) -> None:
    """What is labelled a total and does not add up may as well hold budgets or supplies."""
    grid, top = roles.grid, roles.rows.first(Role.HEADINGS)
    found = [(i, roles.label_column(i), grid.row(i)) for i in _guessed(roles.rows, Role.BUYER)]
    if top is not None and not roles.is_long:
        found += [(top, j, grid.column(j)) for j in _guessed(roles.columns, Role.GOOD)]
    for i, j, line in found:
        if meaning(grid.cells[i][j]) is Label.TOTAL:
            raise _undecided(
                *((roles.columns, j) if i == top else (roles.rows, i)),
                f"{grid.place(i, j)}: {quote(grid.cells[i][j])} marks totals, but these are not "
                f"the sums or means of the utilities. Delete {line}, or choose its role. {RENAME}",
            )


def _check_not_counting(roles: Roles) -> None:
    top, used = (
        roles.rows.first(Role.HEADINGS),
        roles.columns.having(Role.GOOD, Role.NAMES, Role.BUDGET),
    )
    if top is None or not used or used[0] not in _guessed(roles.columns, Role.GOOD):
        return
    if len(cells := roles.cells(used[0])) >= _LONG_COUNT and looks.counts(cells):
        raise _undecided(
            roles.columns,
            used[0],
            f"{roles.grid.place(top, used[0])}: the numbers under {quote(roles.headings[used[0]])} "
            'go up by one, like row numbers. Head them "id" if they are, or choose their role.',
        )


def notices(roles: Roles) -> list[str]:
    """What was skipped, what was assumed, and what is read as valuations but looks otherwise."""
    if roles.is_long:
        return [*_skipped(roles), *_about_long(roles), *_about_money(roles), *ranks_notices(roles)]
    found = [*_skipped(roles), *_about_names(roles), *_about_money(roles), *_summaries(roles)]
    if roles.grid.saved:
        return [*found, *_unlike_the_rest(roles)]
    return [*found, *_about_labels(roles), *_unlike_the_rest(roles), *ranks_notices(roles)]


def _skipped(roles: Roles) -> Iterator[str]:
    grid = roles.grid
    marks, lines = (
        (grid.column_marks, roles.columns) if grid.swapped else (grid.row_marks, roles.rows)
    )
    kept: dict[Mark, list[str]] = {}
    for k, mark in marks.items():
        if k not in lines.chosen and lines.roles[k] is mark.role:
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


def _about_long(roles: Roles) -> Iterator[str]:
    for j in _guessed(roles.columns, Role.GOOD_NAMES):
        if roles.labels[j] is not Label.GOOD:
            yield f"Each row is read as one utility, with the good's name in {roles.column(j)}."


def _about_names(roles: Roles) -> Iterator[str]:
    grid, goods = roles.grid, roles.columns.having(Role.GOOD)
    name, top = roles.columns.first(Role.NAMES), roles.rows.first(Role.HEADINGS)
    unfunded = Role.BUDGET not in roles.columns.roles
    if top is None:
        first = grid.row(roles.rows.having(Role.BUYER)[0])
        yield f"There are no headings: {first} is read as data, goods are numbered."
    elif unfunded and top not in roles.rows.chosen:
        for j in [j for j in goods if is_numeral(roles.headings[j])][:1]:
            yield f"The number at the head of {roles.column(j)} names a good."
    if name is None:
        first = roles.column(goods[0])
        yield f"There are no buyers' names: buyers are numbered, and {first} is a good."
        if len(goods) == 3 and _are_pairs(roles.cells(goods[0]), roles.cells(goods[1])):
            yield "The first two columns look like the numbers of a buyer and of a good."
    elif name not in roles.columns.chosen:
        if unfunded and roles.labels[name] is Label.GOOD and not grid.swapped:
            yield f"Each row is read as a buyer, despite {roles.column(name)}."
        elif (name or not roles.labels[name]) and any(map(is_numeral, roles.cells(name))):
            yield f"The numbers in {grid.column(name)} are read as buyers' names."
        if goods[0] < name and goods[0] not in roles.columns.chosen:
            yield f"Before the names, {roles.column(goods[0])} is read as a good."


def _are_pairs(first: list[str], second: list[str]) -> bool:
    """Whether two columns run through every pair, as in a long table."""
    sizes, pairs = (len(set(first)), len(set(second))), set(zip(first, second, strict=True))
    return min(sizes) > 1 and len(pairs) == len(first) == sizes[0] * sizes[1]


def _about_money(roles: Roles) -> Iterator[str]:
    budget = roles.columns.first(Role.BUDGET)
    if budget is None:
        goods = roles.columns.having(Role.GOOD)
        shown = [quote(roles.headings[j]) if roles.headings[j] else roles.column(j) for j in goods]
        became = "" if roles.is_long else f" Read as goods: {_span(roles) or listing(shown, 12)}."
        yield f"There is no budget column: every buyer gets a budget of 1.{became}"
    elif budget not in roles.columns.chosen and roles.labels[budget] is not Label.BUDGET:
        yield f"The budgets are taken from {roles.column(budget)}."
    for i in _guessed(roles.rows, Role.SUPPLY):
        if meaning(roles.label(i)) is Label.STOCK:
            yield f"The supplies are taken from {roles.row(i)}."


def _span(roles: Roles) -> str:
    """Many goods, or some without headings, as in "column 2 to column 9"."""
    first, *rest = roles.columns.having(Role.GOOD)
    unbroken = len(rest) > (7 if any(roles.headings) else 1) and rest[-1] == first + len(rest)
    return f"{roles.column(first)} to {roles.column(rest[-1])}" if unbroken else ""


def _about_labels(roles: Roles) -> Iterator[str]:
    goods = [j for j in _guessed(roles.columns, Role.GOOD) if roles.labels[j] in _ODD_FOR_A_GOOD]
    if goods:
        verb = "is read as a good" if len(goods) == 1 else "are read as goods"
        yield f"The table's {listing([roles.column(j) for j in goods])} {verb}."

    spellings: dict[str, int] = {}
    for j in roles.columns.having(Role.GOOD):
        first = spellings.setdefault(looks.loosely(roles.headings[j]), j)
        if first != j and len(roles.headings[j]) > 1:
            yield f"The table's {roles.column(first)} and {roles.column(j)} are read as two goods."
            break

    def is_odd(label: str) -> bool:
        words = re.findall(r"\w+", label)
        of_supplies = len(words) > 1 and any(reserved(word) in SUPPLIES for word in words)
        return meaning(label) in _ODD_FOR_A_BUYER or of_supplies or label.startswith("#")

    if buyers := [i for i in _guessed(roles.rows, Role.BUYER) if is_odd(roles.label(i))]:
        verb = "is read as a buyer" if len(buyers) == 1 else "are read as buyers"
        yield f"The table's {listing([roles.row(i) for i in buyers])} {verb}."


def _unlike_the_rest(roles: Roles) -> Iterator[str]:
    """Columns, and rows, whose numbers are of another kind or size than the other valuations."""
    buyers, goods = roles.rows.having(Role.BUYER), roles.columns.having(Role.GOOD)
    cells = roles.grid.cells
    columns = {j: [cells[i][j] for i in buyers[:_SAMPLE]] for j in goods}
    for j, like in _odd_lines(roles, columns, roles.columns.chosen)[:3]:
        yield f"The table's {roles.column(j)} is read as a good, but {like}."
    rows = {i: [cells[i][j] for j in goods[:_SAMPLE]] for i in buyers[:3] + buyers[-3:]}
    for i, like in _odd_lines(roles, rows, roles.rows.chosen, counting=False)[:3]:
        yield f"The table's {roles.row(i)} is read as a buyer, but {like}."


def _odd_lines(
    roles: Roles, lines: dict[int, list[str]], chosen: set[int], *, counting: bool = True
) -> list[tuple[int, str]]:
    numbers = {k: roles.numbers(cells) for k, cells in lines.items()}
    usual = looks.typical_size(numbers.values())
    found = []
    for k, cells in lines.items():
        least = min((x for x in numbers[k] if x is not None), default=0)
        padded = any(cell.startswith("0") for cell in cells)
        if k in chosen or len(lines) < 2:
            continue
        if looks.ids(cells, 4) and (padded or least >= 10 * usual):
            found.append((k, "holds long distinct numbers, like ids"))
        elif roles.grid.saved:
            continue
        elif least >= 20 * usual:
            found.append((k, "its numbers are twenty times the others or more"))
        elif counting and len(cells) >= _LONG_COUNT - 1 and looks.counts(cells):
            found.append((k, "goes up by one, like row numbers"))
    return found


def _summaries(roles: Roles) -> Iterator[str]:
    """Totals under a label that is not known as such still add up, which gives them away."""
    buyers, goods = roles.rows.having(Role.BUYER), roles.columns.having(Role.GOOD)
    cells, saved = roles.grid.cells, roles.grid.saved
    down = _summary(buyers, goods, lambda j: roles.numbers(cells[i][j] for i in buyers), saved)
    if down and down[0] not in roles.rows.chosen:
        name = roles.label(down[0]) if Role.NAMES in roles.columns.roles else ""
        name = name or roles.grid.row(down[0]).capitalize()
        yield f"{_plain(name)} is read as a buyer, but looks like a row of {down[1]}."
    across = _summary(goods, buyers, lambda i: roles.numbers(cells[i][j] for j in goods), saved)
    if across and across[0] not in roles.columns.chosen:
        name = roles.headings[across[0]] or roles.grid.column(across[0]).capitalize()
        yield f"{_plain(name)} is read as a good, but looks like a column of {across[1]}."


def _plain(label: str) -> str:
    return quote(label)[1:-1]


def _summary(
    lines: list[int], others: list[int], numbers: Callable[[int], looks.Numbers], saved: bool
) -> tuple[int, str] | None:
    """The line that sums up the rest, judged by a few of the lines that cross them."""
    if len(lines) < 3 or len(others) < 2:
        return None
    crossing: Sequence[looks.Numbers] = [numbers(k) for k in others[:12]]
    mixed = [line for line in crossing if sum(map(bool, line)) > 2]
    if not mixed:
        return None
    # In a tiny table, some line is often the sum or the mean of the others by chance.
    ample = len(lines) * len(crossing) > 9
    top = max(range(len(lines)), key=lambda k: mixed[0][k] or 0)
    for k in [len(lines) - 1, *([] if saved else [0, top] if ample else [0])]:
        rest = [[*line[:k], *line[k + 1 :]] for line in crossing]
        kind = looks.summary([line[k] for line in crossing], rest)
        if kind == "sums":
            return lines[k], "totals"
        if kind and not saved and any(len(set(group)) > 1 for group in rest):
            return lines[k], kind
    return None
