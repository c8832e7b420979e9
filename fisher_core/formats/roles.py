"""Which rows and columns of a table hold the names, budgets, supplies and utilities."""

from dataclasses import dataclass

from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.formats.grid import Grid
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Role, role
from fisher_core.formats.numerals import is_numeral

_NAMING = (Role.BUYER, Role.INDEX)
_LONG_COUNT = 6
"""From this many rows on, a column that counts 1, 2, 3, … is too unlikely to be a good."""
RENAME = "If that is a name, put an apostrophe before it."


@dataclass(frozen=True)
class Layout:
    """Indices into a grid. The headings, if there are any, are its row 0."""

    has_headings: bool
    name_column: int | None
    budget_column: int | None
    supply_row: int | None
    buyer_rows: list[int]
    good_columns: list[int]
    notices: list[str]


def find_layout(grid: Grid) -> Layout:
    has_headings = _has_headings(grid)
    body = range(has_headings, len(grid.cells))
    if not body:
        raise MarketError(
            f"There is no table of numbers: {grid.row(0)} has text, and nothing follows it."
        )
    roles = [role(cell) if has_headings else None for cell in grid.cells[0]]
    budget = _budget_column(grid, roles)
    remarks = _remark_columns(grid, roles)
    columns = sorted(set(range(len(roles))) - {budget, *remarks})
    name, indices = _name_column(grid, roles, body, columns)
    goods = sorted(set(columns) - {name, *indices})
    label_column = next((j for j in (name, budget) if j is not None), 0)
    labels = {i: role(grid.cells[i][label_column]) for i in body}
    _check_direction(grid, roles, labels, label_column, budget)
    _check_totals(grid, roles, labels, label_column)
    supply = _supply_row(grid, labels, label_column)
    buyers = [i for i in body if i != supply]
    if not buyers or not goods:
        raise MarketError(f"The table has no {'goods' if buyers else 'buyers'}: it needs one.")
    notices = [f"Skipped {_headed(grid, j)}: it labels the rows and is no good." for j in indices]
    notices += [f"Skipped {_headed(grid, j)}: it holds no numbers." for j in remarks]
    if supply is not None and labels[supply] is Role.STOCK:
        label = quote(grid.cells[supply][label_column])
        notices.append(f"The supplies are taken from {grid.row(supply)} ({label}).")
    if name != 0 and has_headings:
        _check_not_counting(grid, buyers, goods[0])
    notices += _about_names(grid, has_headings, roles, name, budget, goods)
    notices += _about_money(grid, roles, budget, goods)
    return Layout(has_headings, name, budget, supply, buyers, goods, notices)


def _has_headings(grid: Grid) -> bool:
    corner, *rest = grid.cells[0]
    below = [row[0] for row in grid.cells[1:]]
    if role(corner) in {*_NAMING, Role.GOOD, *BUDGETS} or any(map(role, rest)):
        return True
    if _is_text([corner, *rest] if is_numeral(corner) else rest):
        return True
    if not corner:
        return _is_text(below) or (all(rest) and _counts(below) and len(below) > 1)
    return not is_numeral(corner) and role(corner) not in SUPPLIES and _is_numbers(below, rest)


def _is_numbers(below: list[str], rest: list[str]) -> bool:
    """Whether the first column holds numbers, so that the text on top of it is no buyer."""
    return not rest or (any(below) and not _is_text(below))


def _is_text(cells: list[str]) -> bool:
    """Whether most of the filled cells are words."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(map(is_numeral, filled)) < len(filled)


def _counts(cells: list[str]) -> bool:
    """Whether cells go up by one, as row numbers do."""
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    return all(int(cell) == int(cells[0]) + k for k, cell in enumerate(cells))


def _budget_column(grid: Grid, roles: list[Role | None]) -> int | None:
    for wanted in (Role.BUDGET, Role.MONEY):
        found = [j for j, meaning in enumerate(roles) if meaning is wanted]
        if len(found) > 1:
            raise MarketError(
                f"The budgets could be in {_headed(grid, found[0])} or in "
                f'{_headed(grid, found[1])}. Head just one column "budget".'
            )
        if found:
            return found[0]
    return None


def _remark_columns(grid: Grid, roles: list[Role | None]) -> list[int]:
    headed = [j for j, meaning in enumerate(roles) if meaning is Role.REMARK]
    return [j for j in headed if not any(is_numeral(row[j]) for row in grid.cells)]


def _name_column(
    grid: Grid, roles: list[Role | None], body: range, columns: list[int]
) -> tuple[int | None, list[int]]:
    """The column of names, and any further columns that only label the rows."""

    def cells(j: int) -> list[str]:
        return [grid.cells[i][j] for i in body]

    marked = [j for j in columns if roles[j] in _NAMING]
    if columns[:1] == [0] and 0 not in marked:
        unheaded = body.start and (not grid.cells[0][0] or roles[0] is Role.GOOD)
        if unheaded or (not marked and any(role(cell) in SUPPLIES for cell in cells(0))):
            marked.insert(0, 0)
    worded = [j for j in marked if _is_text(cells(j)) and _is_text(_without_supply(cells(j)))]
    named = [j for j in marked if roles[j] is Role.BUYER]
    if not worded and 0 not in named:
        worded = _first_worded(grid, body, columns, marked)
    name = next(iter([j for j in named if j in worded] or worded or named or marked), None)
    # Further on, "Player" or "Household" over numbers is the name of a good.
    goods = set(named) - {0, *worded}
    return name, [j for j in marked if j != name and j not in goods]


def _without_supply(labels: list[str]) -> list[str]:
    return [label for label in labels if role(label) not in SUPPLIES]


def _first_worded(grid: Grid, body: range, columns: list[int], marked: list[int]) -> list[int]:
    """Names under a heading that says nothing: mostly words in front, or only words elsewhere."""
    for j in sorted(set(columns) - set(marked)):
        cells = (grid.cells[i][j] for i in body)
        if j == 0 and _is_text(list(cells)):
            return [j]
        if j and len(body) > 1 and all(cell and not is_numeral(cell) for cell in cells):
            return [j]
    return []


def _check_direction(
    grid: Grid,
    roles: list[Role | None],
    labels: dict[int, Role | None],
    label_column: int,
    budget: int | None,
) -> None:
    budget_words = BUDGETS if budget is None else {Role.BUDGET}
    cells = [(i, label_column) for i, label in labels.items() if label in budget_words]
    if not any(label in SUPPLIES for label in labels.values()):
        cells += [(0, j) for j, meaning in enumerate(roles) if meaning is Role.SUPPLY]
    if budget == 0 and all(map(is_numeral, filter(None, grid.cells[0][1:]))):
        cells += [(0, 0)] if _is_text([grid.cells[i][0] for i in labels]) else []
    if cells:
        i, j = cells[0]
        advice = "Read it without swapping" if grid.swapped else "Swap"
        raise MarketError(
            f"{grid.place(i, j)}: {quote(grid.cells[i][j])} here suggests that the table is the "
            f"other way round. {advice} rows and columns, so that each buyer has a row. {RENAME}"
        )


def _check_totals(
    grid: Grid, roles: list[Role | None], labels: dict[int, Role | None], label_column: int
) -> None:
    found = [(i, label_column, grid.row(i)) for i in labels if labels[i] is Role.TOTAL]
    found += [(0, j, grid.column(j)) for j, meaning in enumerate(roles) if meaning is Role.TOTAL]
    if found:
        i, j, line = found[0]
        raise MarketError(
            f"{grid.place(i, j)}: {quote(grid.cells[i][j])} marks totals, which are no part of a "
            f"market. Delete {line}. {RENAME}"
        )


def _supply_row(grid: Grid, labels: dict[int, Role | None], label_column: int) -> int | None:
    found = [i for i, label in labels.items() if label is Role.SUPPLY]
    found = found or [i for i, label in labels.items() if label is Role.STOCK]
    if len(found) > 1:
        raise MarketError(
            f"{grid.place(found[1], label_column)}: the supplies are already in "
            f"{grid.row(found[0])}. Keep one of the two."
        )
    return found[0] if found else None


def _check_not_counting(grid: Grid, buyers: list[int], j: int) -> None:
    if j == 0 and len(buyers) >= _LONG_COUNT and _counts([grid.cells[i][j] for i in buyers]):
        raise MarketError(
            f"{grid.place(0, j)}: the numbers under {quote(grid.cells[0][j])} go up by one, like "
            'row numbers. Head them "id" if they are; if this is a good, put names before it.'
        )


def _about_names(
    grid: Grid,
    has_headings: bool,
    roles: list[Role | None],
    name: int | None,
    budget: int | None,
    goods: list[int],
) -> list[str]:
    notices = []
    if not has_headings:
        notices.append(f"There are no headings: {grid.row(0)} is read as data, goods are numbered.")
    elif budget is None and (numeric := [j for j in goods if is_numeral(grid.cells[0][j])]):
        notices.append(f"The number at the head of {_headed(grid, numeric[0])} names a good.")
    if name is None:
        first = _headed(grid, goods[0]) if has_headings else grid.column(goods[0])
        notices.append(f"There are no buyers' names: buyers are numbered, and {first} is a good.")
    elif has_headings and budget is None and roles[name] is Role.GOOD and not grid.swapped:
        notices.append(f"Each row is read as a buyer, despite {_headed(grid, name)}.")
    elif (name or not roles[name]) and any(is_numeral(row[name]) for row in grid.cells[1:]):
        notices.append(f"The numbers in {grid.column(name)} are read as buyers' names.")
    if name is not None and goods[0] < name:
        notices.append(f"Before the names, {_headed(grid, goods[0])} is read as a good.")
    return notices


def _about_money(
    grid: Grid, roles: list[Role | None], budget: int | None, goods: list[int]
) -> list[str]:
    notices = []
    if budget is None:
        notices.append("There is no budget column: every buyer gets a budget of 1.")
    elif roles[budget] is Role.MONEY:
        notices.append(f"The budgets are taken from {_headed(grid, budget)}.")
    doubtful = [j for j in goods if roles[j] in {Role.MONEY, Role.BUYER, *SUPPLIES}]
    return notices + [f"The table's {_headed(grid, j)} is read as a good." for j in doubtful]


def _headed(grid: Grid, j: int) -> str:
    heading = grid.cells[0][j]
    return f"{grid.column(j)} ({quote(heading)})" if heading else grid.column(j)
