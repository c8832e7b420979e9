"""How large a class may grow, and how long it is kept."""

from fisher_core.teaching.recording import MOST_BUYERS

MOST_CLASSES = 100
MOST_STUDENTS = MOST_BUYERS
"""So that the class's own market always opens in the player."""
MOST_QUESTIONS = 200
FEWEST_GOODS, MOST_GOODS = 2, 8
BUDGET, TOP_UTILITY = 100, 10

LONGEST_NAME = 24
"""Characters in a nickname, or in the name of a good."""
LONGEST_ANSWER = 60
LARGEST_MARKET = 100_000
"""Bytes, compressed. A question is stored with its market, so that any server can grade it."""

WRONG_CODES_A_BROWSER, WRONG_CODES_AN_ADDRESS = 10, 100
"""Different ones, in a minute. A whole room may share one network address."""

LIFETIME = 24 * 60 * 60
"""Seconds from a class's last use to its deletion."""
