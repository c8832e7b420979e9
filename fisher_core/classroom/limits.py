"""How large a class may grow, and how long it is kept."""

from fisher_core.teaching.recording import MOST_BUYERS

MOST_CLASSES = 1000
MOST_STUDENTS = MOST_BUYERS
"""So that the class's own market always opens in the player."""
MOST_QUESTIONS = 200
"""Each vote counts as one."""
FEWEST_GOODS, MOST_GOODS = 2, 8
BUDGET, TOP_UTILITY = 100, 10
MOST_RATINGS = 4 * MOST_GOODS
"""Of one student. Those of goods that were dropped are kept, in case that was a slip."""
MOST_CLAIMS = 3
"""Browsers that may wait to continue as one student."""
MOST_OPTIONS = 12

LONGEST_NAME = 24
"""Characters in a nickname, or in the name of a good."""
LONGEST_ANSWER = 60
LARGEST_MARKET = 100_000
"""Bytes, compressed. A question is stored with its market, so that any server can grade it."""
LARGEST_CHOICE = 20_000
"""Bytes of a lesson's multiple-choice question."""
MOST_QUESTION_BYTES = 5_000_000
"""Of all of a class's questions, with their markets."""

WRONG_CODES_A_BROWSER, WRONG_CODES_AN_ADDRESS = 10, 100
"""Different ones, in a minute. A whole room may share one network address."""

AWAY_AFTER = 30
"""Seconds without an open page, after which a student or a teacher is away."""

LIFETIME = 24 * 60 * 60
"""Seconds from a class's last use to its deletion."""
