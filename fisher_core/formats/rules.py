"""The rules that give rows and columns their roles, in the order of docs/formats.md.

They go by values and shape first. Nothing is refused here, so that a table which cannot be read
can still be shown and corrected.
"""

from collections.abc import Sequence

from fisher_core.formats import looks, surveys
from fisher_core.formats.framing import is_axis_name
from fisher_core.formats.grid import Role
from fisher_core.formats.hints import is_margin, meaning
from fisher_core.formats.labels import BUDGETS, SUPPLIES, Label, reserved
from fisher_core.formats.numerals import is_numeral
from fisher_core.formats.roles import Choices, Lines, Roles

_CORNERS = {Label.BUYER, Label.INDEX, Label.GOOD, Label.GOODS_BY_BUYERS, *BUDGETS}
_NO_NAMES = {
    Label.REMARK,
    Label.TIME,
    Label.PERSONAL,
    Label.FORM,
    Label.CHOICE,
    Label.RANK,
    Label.GOOD,
}
_NAMING, _ABOUT_A_ROW = (Label.BUYER, Label.INDEX), (Label.INDEX, Label.PERSONAL)
_MOST_MARGINS, _SAMPLE = 4, 200
WORDS, _LABELS = "text, not valuations", "labels of the rows, not valuations"
_TIMES, _DETAILS = "times, not valuations", "details of the buyers, not valuations"
UNLIKE = "a form's own records, by the heading and by numbers unlike the rest"


def decide(roles: Roles, rows: Choices, columns: Choices) -> None:
    roles.choose_rows(rows)
    _headings(roles, columns)
    roles.choose_columns(columns)
    used, cells = roles.rows.having(None, Role.HEADINGS, Role.BUYER, Role.SUPPLY), roles.grid.cells
    empty = [j for j in roles.columns.having(None) if not any(cells[i][j] for i in used)]
    roles.columns.give(Role.IGNORED, empty)
    roles.labels = list(map(reserved if roles.grid.saved else meaning, roles.headings))
    if roles.grid.saved:
        _take(roles.columns, Role.NAMES, [0])
        _take(roles.columns, Role.BUDGET, [1])
        _take(roles.rows, Role.SUPPLY, [len(cells) - 1])
    else:
        for rule in (_more_headings, _exports, _names, _supplies, _budgets, _no_goods, _long):
            rule(roles)
        _totals(roles)
        _good_after_all(roles)
    roles.rows.give(Role.BUYER, roles.rows.having(None))
    roles.columns.give(Role.GOOD, roles.columns.having(None))


def _take(lines: Lines, role: Role, found: Sequence[int]) -> None:
    """Give lines their usual role, unless the user has given them another, or given that away."""
    found = [k for k in found if lines.roles[k] is None]
    if role in lines.roles:
        lines.skip(found, "another takes its place")
    else:
        lines.give(role, found)


def _headings(roles: Roles, columns: Choices) -> None:
    cells, rows = roles.grid.cells, roles.rows.having(None, Role.BUYER)
    if rows and Role.HEADINGS not in roles.rows.roles:
        used = [j for j in roles.columns.having(None) if any(cells[i][j] for i in rows)]
        lines = {i: [cells[i][j] for j in used] for i in rows[: _SAMPLE + 2]}
        label, *numbers = lines[rows[0]]
        if len(rows) > 1 and meaning(label) in SUPPLIES:
            rows = rows[all(map(is_numeral, looks.given(numbers))) :]
        top, below = lines[rows[0]], [lines[i][0] for i in rows[1:_SAMPLE]]
        named = any(key in top for key in columns if not str(key).isdigit())
        if rows[0] not in roles.rows.chosen and (named or _are_headings(top, below)):
            roles.rows.give(Role.HEADINGS, rows[:1])
    if (found := roles.rows.first(Role.HEADINGS)) is not None:
        roles.headings = cells[found]


def _are_headings(top: list[str], below: list[str]) -> bool:
    """Whether the first row holds headings, given the first cells of the other rows."""
    corner, *rest = top
    if meaning(corner) in _CORNERS or any(map(reserved, rest)):
        return True
    if looks.mostly_words(top if is_numeral(corner) else rest):
        return True
    if not corner:
        return looks.mostly_words(below) or (all(rest) and looks.counts(below) and len(below) > 1)
    over_numbers = not rest or (any(below) and not looks.mostly_words(below))
    return not is_numeral(corner) and meaning(corner) not in SUPPLIES and over_numbers


def _more_headings(roles: Roles) -> None:
    """Survey tools write two or three rows of headings, and joined files repeat theirs."""
    if (top := roles.rows.first(Role.HEADINGS)) is None:
        return
    grid, on_top = roles.grid.cells, True
    for i in roles.rows.having(None):
        cells = grid[i]
        if i < top and meaning(next(filter(None, cells), "")) not in SUPPLIES:
            roles.rows.skip([i], "above the headings")
        elif on_top and i > top:
            filled = looks.given(cells)
            below = looks.given(cell for row in grid[i + 1 : i + 4] for cell in row)
            wordy = len(filled) > 1 and not any(map(is_numeral, filled))
            undated = surveys.is_a_form(roles) and not looks.times(cells[:1], expected=True)
            heads = wordy and (undated or not cells[0]) and any(map(is_numeral, below))
            on_top = heads or is_axis_name(filled)
        if (on_top and i > top) or (cells == roles.headings and looks.mostly_words(cells)):
            roles.rows.skip([i], "more headings")


def _exports(roles: Roles) -> None:
    own = [j for j in surveys.bookkeeping(roles) if roles.columns.roles[j] is None]
    roles.columns.skip(own, "the quiz's own records, not valuations")


def _names(roles: Roles) -> None:
    """The column that is headed as names; or else one of words; or else the rows' labels."""
    columns, rows = roles.columns, roles.rows.having(None, Role.BUYER)[:_SAMPLE]
    first = columns.having(None, Role.BUDGET, Role.GOOD)[:1]
    money = _money(roles)
    free = [j for j in columns.having(None) if j not in money]
    front, labels = [j for j in first if j in free], roles.labels
    cells = {j: [roles.grid.cells[i][j] for i in rows] for j in free}
    texts = {
        j: [cell for cell in own if meaning(cell) not in {*SUPPLIES, Label.TOTAL, Label.MARGIN}]
        for j, own in cells.items()
        if j in front or labels[j] or not any(map(is_numeral, looks.given(own)))
    }
    words = [j for j, own in texts.items() if looks.mostly_words(own)]
    words = [j for j in words if not looks.times(texts[j], expected=True)]
    differing = [j for j in words if looks.distinct(texts[j])]
    named, index = ([j for j in roles.labelled(kind) if any(texts[j])] for kind in _NAMING)
    supplied = not (named or index) and any(meaning(c) in SUPPLIES for j in front for c in cells[j])
    index[:0] = [j for j in front if supplied or _is_a_corner(roles, j)]

    parts = [j for j in roles.labelled(Label.NAME_PART) if j in words][:2]
    headed = [j for j in named if j in differing][:1] or parts
    headed = headed or [j for j in words + front if j in named][:1]
    plain = [j for j in front + differing * (len(rows) > 1) if labels[j] not in _NO_NAMES]
    worded = [j for j in index + plain if j in words]
    blank = roles.labelled(Label.BUYER) if roles.labelled(Label.GOOD) else []  # to be refused
    if Role.NAMES not in columns.roles:
        columns.give(Role.NAMES, headed or [*worded, *named, *index, *blank][:1])
        corner = [j for j in front if j in index and labels[j] is not Label.GOOD]
        columns.skip([j for j in corner if not columns.roles[j]], _LABELS)
    up_to = sum(columns.having(None, Role.GOOD, Role.BUDGET, Role.NAMES)[:1])
    roles.label_columns = [*columns.having(Role.NAMES), *range(up_to + 1), *index, *money]


def _is_a_corner(roles: Roles, j: int) -> bool:
    """Whether the first heading is none of a good: blank, "goods", or a word before numbers."""
    heading, others = roles.headings[j], [roles.headings[k] for k in roles.columns.having(None)[1:]]
    of_goods = roles.labels[j] is Label.GOOD and (
        reserved(heading) is not None or looks.mostly_words(roles.cells(j))
    )
    before_numbers = len(others) > 1 and looks.counts(others) and not is_numeral(heading)
    turned = of_goods or roles.labels[j] is Label.GOODS_BY_BUYERS
    return Role.HEADINGS in roles.rows.roles and (not heading or turned or before_numbers)


def _money(roles: Roles) -> list[int]:
    if chosen := roles.columns.having(Role.BUDGET):
        return chosen
    money = [j for j in roles.labelled(Label.MONEY) if not looks.only_words(roles.cells(j))]
    return roles.labelled(Label.BUDGET) or money or roles.labelled(Label.WEIGHT)


def _supplies(roles: Roles) -> None:
    """A row with a word such as "seats" may be a buyer's, and is if it has a budget."""
    rows, budget = roles.rows.having(None), _money(roles)[:1]
    found = [i for i in rows if meaning(roles.label(i)) is Label.SUPPLY]
    if Role.SUPPLY not in roles.rows.roles:
        likely = [i for i in rows if meaning(roles.label(i)) is Label.STOCK]
        cells = roles.grid.cells
        unfunded = [i for i in likely if not any(roles.value(cells[i][j]) for j in budget)]
        found = found or [i for i in likely if reserved(roles.label(i))] or unfunded
    _take(roles.rows, Role.SUPPLY, found)


def _budgets(roles: Roles) -> None:
    chosen = Role.BUDGET in roles.columns.roles
    _take(roles.columns, Role.BUDGET, roles.labelled(Label.BUDGET) if chosen else _money(roles))


def _no_goods(roles: Roles) -> None:
    """Words, times and ids are no goods."""
    columns = roles.columns
    for j in columns.having(None):
        cells, label = roles.cells(j), roles.labels[j]
        told, filled = label or len(cells) > 1, looks.given(cells)
        of_text = label in {Label.REMARK, Label.BUYER, Label.GOOD} and looks.mostly_words(filled)
        unused = label in {Label.REMARK, Label.BUYER, Label.NAME_PART} and not filled
        if told and looks.times(cells, expected=label is Label.TIME):
            columns.skip([j], _TIMES)
        elif of_text or unused or (told and looks.only_words(cells)):
            columns.skip([j], WORDS)
    _details(roles, [Label.FORM, Label.TIME] if surveys.is_a_form(roles) else [])


def _details(roles: Roles, of_a_form: list[Label]) -> None:
    """A heading drops a column of numbers only if its place or its values bear that out."""
    columns, supply = roles.columns, roles.rows.having(Role.SUPPLY)
    suspects = roles.labelled(*_ABOUT_A_ROW, *of_a_form)
    ids = [j for j in columns.having(None) if looks.ids(roles.cells(j), 7)]
    others = sorted({*columns.having(None, Role.GOOD)} - {*suspects, *ids})
    usual = [roles.numbers(roles.cells(j)[:_SAMPLE]) for j in others] if suspects or ids else []
    first = min(others, default=0)
    times = [j for j, reason in columns.reasons.items() if reason == _TIMES and j < first]
    ahead = max([-1, *columns.having(Role.NAMES), *times])
    for j in suspects:
        cells, label = looks.given(roles.cells(j)[:_SAMPLE]), roles.labels[j]
        own, unsupplied = roles.numbers(cells), any(not roles.grid.cells[i][j] for i in supply)
        if j < ahead or None in own or unsupplied:
            columns.skip([j], _LABELS if label is Label.INDEX else _DETAILS)
        elif looks.stands_out(own, usual, if_narrow=label in _ABOUT_A_ROW):
            reason = UNLIKE if label is Label.FORM and own else _DETAILS
            columns.skip([j], _LABELS if label is Label.INDEX else reason)
    least = 1000 * looks.typical_size(usual)
    for j in ids:
        huge = all(x is None or x >= least for x in roles.numbers(roles.cells(j)))
        if huge and not columns.roles[j]:
            columns.skip([j], "long distinct numbers, like ids")


def _long(roles: Roles) -> None:
    """A long table has the buyers' names, the goods' names and one column of values."""
    columns = roles.columns
    if not roles.is_long and (found := _second_names(roles)) is not None:
        names = columns.having(Role.NAMES)[0]
        if roles.labels[names] is Label.GOOD and names not in columns.chosen:
            columns.give(Role.NAMES, [found])
            found = names
        columns.give(Role.GOOD_NAMES, [found])
    if roles.is_long:
        if Role.SUPPLY not in columns.roles and len(columns.having(None, Role.GOOD)) > 1:
            columns.give(Role.SUPPLY, roles.labelled(*SUPPLIES)[:1])
        plain = [j for j in columns.having(None) if roles.labels[j] not in _ABOUT_A_ROW]
        if values := columns.having(Role.GOOD) or roles.labelled(Label.VALUE) or plain:
            rest = [j for j in columns.having(None) if j not in values]
            columns.skip(rest, "a long table has one column of values")


def _second_names(roles: Roles) -> int | None:
    if (name := roles.columns.first(Role.NAMES)) is None:
        return None
    repeated, labels = len(set(buyers := roles.cells(name))) < len(buyers), roles.labels
    texts = [j for j, reason in roles.columns.reasons.items() if reason == WORDS]
    for j in [*roles.labelled(Label.GOOD), *sorted(texts, key=lambda j: not labels[j])]:
        values = [k for k in roles.columns.having(None, Role.GOOD) if k != j]
        values = [k for k in values if labels[k] not in {*SUPPLIES, *_ABOUT_A_ROW}] or values
        goods = roles.cells(j)
        crossed = repeated and all(goods) and not looks.distinct(goods)
        headed = labels[j] is Label.GOOD and (repeated or j in texts)
        has_values = len(values) == 1 or Label.VALUE in (labels[k] for k in values)
        if has_values and (headed or (crossed and labels[j] not in _NO_NAMES)):
            return j
    return None


def _totals(roles: Roles) -> None:
    """Lines that are labelled as totals, if they add up or stand on both sides as in a pivot."""
    cells, rows, columns = roles.grid.cells, roles.rows, roles.columns
    down = [i for i in rows.having(None) if is_margin(roles.label(i))]
    if (goods_in := columns.first(Role.GOOD_NAMES)) is not None:
        found = [i for i in down if cells[i][goods_in] in {"", roles.label(i)}]
        rows.skip(found, "totals of the other rows")
        return
    across = [j for j in columns.having(None) if is_margin(roles.headings[j])]
    buyers = [i for i in rows.having(None, Role.BUYER) if i not in down]
    goods = [j for j in columns.having(None, Role.GOOD) if j not in across]
    both = {roles.label(i) for i in down} & {roles.headings[j] for j in across}
    for i in down[-_MOST_MARGINS:] if buyers and goods else []:
        filled = [j for j in goods if cells[i][j]]
        numbers = {k: roles.numbers(cells[k][j] for j in filled) for k in [i, *buyers]}
        _skip_total(rows, "rows", numbers, roles.label(i) in both)
    for j in across[-_MOST_MARGINS:] if buyers and goods else []:
        numbers = {k: roles.numbers(cells[i][k] for i in buyers) for k in [j, *goods]}
        _skip_total(columns, "columns", numbers, roles.headings[j] in both)


def _skip_total(
    lines: Lines, side: str, numbers: dict[int, list[float | None]], paired: bool
) -> None:
    """Skip the first line if it sums up the rest, and any fixed share of it that follows."""
    k, *others = (n for n in numbers if lines.roles[n] is not Role.IGNORED)
    shares = [n for n in others if n > k and looks.in_proportion(numbers[n], numbers[k])]
    for left_out in ([], [n for n in shares if not lines.roles[n]]):
        rest = [numbers[n] for n in others if n not in left_out]
        kind = rest and looks.summary(numbers[k], list(zip(*rest, strict=True)))
        if kind or paired:
            lines.skip([k, *left_out], f"{kind or 'totals'} of the other {side}")
            return


def _good_after_all(roles: Roles) -> None:
    """A word such as "cash" heads a good if the rows add up to one total only with its column."""
    goods, buyers = roles.columns.having(None, Role.GOOD), roles.rows.having(None, Role.BUYER)
    sample = [] if roles.is_long else [roles.grid.cells[i] for i in buyers[:_SAMPLE]]
    for j in roles.columns.guessed(Role.BUDGET):
        varies = roles.labels[j] is not Label.BUDGET and len({row[j] for row in sample}) > 1
        rows = (roles.numbers(row[k] for k in [j, *goods]) for row in sample)
        if varies and looks.share_a_total(list(rows)):
            roles.columns.give(Role.GOOD, [j])
