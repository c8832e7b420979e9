"""A quiz in the player. The browser is sent the run only as far as the student has got."""

from fisher_core.teaching.practice.questions import Answer, Prediction, Question
from fisher_core.teaching.practice.quiz import Quiz
from fisher_core.views.payload import encode, to_json
from fisher_core.views.scene import Scene, so_far
from pages.ui.components import Message, player
from pages.ui.session import get_session


def ask(
    key: str, version: str, scene: Scene, quiz: Quiz, view: str = "graph", last_word: bool = True
) -> None:
    """Without `last_word`, as in a lesson, the quiz ends with its answer and gives no score."""
    question = quiz.question
    task_id = f"{version} {quiz.round} {quiz.index}"

    def heard(message: Message) -> None:
        if message["id"] == task_id:
            goods, buyers = frozenset(message["goods"]), frozenset(message["buyers"])
            answer = Answer(message["choice"], "".join(message["texts"]), goods, buyers)
            quiz.act(message["action"], answer)

    over = question is None or (quiz.settled and not last_word)
    pause = len(scene.frames) - 1 if over or question is None else question.step

    def shown() -> str:
        hints = not isinstance(question, Prediction)
        return to_json(encode(scene if over else so_far(scene, pause, hints)))

    run = get_session().remember(f"asked {key}", (version, pause, over), shown)
    task = _task(question, quiz, last_word) if question else _score(quiz)
    # After an answer, the player runs on from where it stood to the next question.
    came_from = (
        quiz.questions[quiz.index - 1].step if quiz.index else question.step if question else 0
    )
    player(
        key, run, f"{version} {quiz.round} {pause} {over}", start=came_from, view=view,
        views=("graph", "table"), task=task | {"id": task_id, "playOn": last_word},
        heard=heard, short=not last_word,
    )  # fmt: skip


def _task(question: Question, quiz: Quiz, last_word: bool) -> dict[str, object]:
    actions = [
        ("check", "Check"),
        *[("hint", "Hint")] * bool(question.hint),
        ("reveal", "Show answer"),
    ]
    return {
        "place": f"Question {quiz.index + 1} of {len(quiz.questions)}"
        if last_word
        else "Your turn",
        "prompt": question.prompt,
        "choices": question.choices,
        "fields": [(question.field, "")] if question.field else [],
        "pick": question.pick,
        "single": len(question.pick) == 2,
        "closed": quiz.settled,
        "feedback": quiz.feedback,
        "tone": quiz.tone,
        "actions": [("continue", "Continue")] * last_word if quiz.settled else actions,
    }


def _score(quiz: Quiz) -> dict[str, object]:
    return {
        "place": "Finished",
        "prompt": quiz.score,
        "closed": True,
        "actions": [("again", "Start again")],
    }
