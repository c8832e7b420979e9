"""A student's way through a list of questions: tries, hints and the score."""

from collections.abc import Sequence
from dataclasses import dataclass

from fisher_core.teaching.practice.questions import Answer, Question


@dataclass
class Quiz:
    questions: Sequence[Question]
    round: int = 0  # how often it was started again
    index: int = 0
    first_time: int = 0  # right at the first try
    later: int = 0  # right at a later try
    wrong_tries: int = 0  # at this question
    settled: bool = False
    tone: str = ""
    feedback: str = ""

    @property
    def question(self) -> Question | None:
        """The question being asked, or None at the end."""
        return self.questions[self.index] if self.index < len(self.questions) else None

    @property
    def score(self) -> str:
        if not self.questions:
            return "This run has nothing to predict."
        text = f"Score: {self.first_time} of {len(self.questions)} right at the first try"
        return text + (f", and {self.later} more at a later try." if self.later else ".")

    def act(self, action: str, answer: Answer) -> None:
        question = self.question
        if question is None:
            if action == "again":
                self.round, self.index, self.first_time, self.later = self.round + 1, 0, 0, 0
        elif self.settled:
            if action == "continue":
                self.index, self.wrong_tries, self.settled = self.index + 1, 0, False
                self.tone = self.feedback = ""
        elif action == "hint":
            self.tone, self.feedback = "freeze", f"Hint: {question.hint}"
        elif action == "reveal":
            self.tone, self.feedback, self.settled = "freeze", question.solution, True
        elif action == "check":
            self._check(question, answer)

    def _check(self, question: Question, answer: Answer) -> None:
        right, text = question.grade(answer)
        if right is None:
            self.tone, self.feedback = "rise", text
        elif right:
            self.tone, self.feedback, self.settled = "edge", f"✓ Right. {text}", True
            self.first_time += not self.wrong_tries
            self.later += bool(self.wrong_tries)
        else:
            self.tone, self.feedback = "bad", f"✗ {text} Try again."
            self.wrong_tries += 1
