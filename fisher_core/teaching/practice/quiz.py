"""A student's way through one round of questions: tries, hints, the score and what was missed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fisher_core.teaching.practice.questions import Answer, Question

ROUND = 8
"""Questions in a round, about."""


def rounds(questions: int) -> list[range]:
    """Even shares of a run's questions, so that the last round is no stub.

    >>> [len(share) for share in rounds(19)]
    [9, 10]
    """
    count = max((questions + ROUND // 2) // ROUND, 1)
    return [range(k * questions // count, (k + 1) * questions // count) for k in range(count)]


@dataclass
class Quiz:
    questions: Sequence[Question]
    index: int = 0
    missed: list[int] = field(default_factory=list)  # not right at the first try
    later: int = 0  # of those, right at a later try
    settled: bool = False
    given: Answer = field(default_factory=Answer)  # to this question, most recently
    tone: str = ""
    feedback: str = ""

    @property
    def question(self) -> Question | None:
        """The question being asked, or None at the end."""
        return self.questions[self.index] if self.index < len(self.questions) else None

    @property
    def score(self) -> str:
        if not (asked := len(self.questions)):
            return "This run has nothing to predict."
        text = f"Score: {asked - len(self.missed)} of {asked} right at the first try"
        return text + (f", and {self.later} more at a later try." if self.later else ".")

    def act(self, action: str, answer: Answer) -> None:
        if (question := self.question) is None:
            return
        if self.settled:
            if action == "continue":
                self.index, self.settled, self.given = self.index + 1, False, Answer()
                self.tone = self.feedback = ""
            return
        self.given = answer
        if action == "hint":
            self.tone, self.feedback = "freeze", f"Hint: {question.hint}"
        elif action == "reveal":
            self._miss()
            self.tone, self.feedback, self.settled = "freeze", question.solution, True
            self.given = question.answer
        elif action == "check":
            self._check(question, answer)

    def _check(self, question: Question, answer: Answer) -> None:
        right, text = question.grade(answer)
        if right is None:
            self.tone, self.feedback = "rise", text
        elif right:
            self.tone, self.feedback, self.settled = "edge", f"✓ Right. {text}", True
            self.later += self.index in self.missed
        else:
            self.tone, self.feedback = "bad", f"✗ {text} Try again."
            self._miss()

    def _miss(self) -> None:
        if self.index not in self.missed:
            self.missed.append(self.index)
