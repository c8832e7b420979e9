"""How much is read. Limits are checked by counting, before the work that they guard."""

from fisher_core.errors import MarketError

MB = 1_000_000

MAX_FILE_BYTES = 20 * MB
MAX_CELLS = 2_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 16_384
MAX_CELL_CHARACTERS = 131_072
"""As in the csv module, whose own setting is shared by the process and so left alone."""
MAX_EDITED_CELLS = 300_000
MAX_NESTING = 8
MAX_KEYS = 200_000
MAX_SOURCE_BYTES = 2 * MB
"""For LaTeX, a matrix or a dict as they stand in notes and programs."""

MAX_UNPACKED_BYTES = 100 * MB
MAX_WORKBOOK_PARTS = 1000
MAX_SUPPORT_TAGS = 100_000
"""The most XML tags in one part of a workbook for other things than cells, such as styles."""

MAX_LINK = 7500
"""The most characters in a link's token. Proxies commonly stop at 8 KB for the whole request."""
MAX_LINK_BYTES = 1 * MB


def check(amount: int, limit: int, whole: str, unit: str) -> None:
    if amount > limit:
        raise MarketError(f"{whole} has more than {limit:,} {unit}, which is the limit.")


def check_size(size: int, limit: int, whole: str) -> None:
    if size > limit:
        raise MarketError(f"{whole} is larger than {limit // MB} MB, which is the limit.")
