"""The dialogs that make a random market and a new exercise. Each offers the next seed next time."""

from functools import partial

from fisher_core.answers.forms import ask_for
from fisher_core.answers.visit import Dialog, Visit
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.practice.exercises import DIFFICULTIES, SIZES, exercise
from fisher_core.views.blocks import Fields, OneOf, Whole, text

SEED = Whole("Seed", 10**9)

RANDOM: Fields = {"buyers": Whole("Buyers", 200), "goods": Whole("Goods", 150), "seed": SEED}

EXERCISE: Fields = {
    "size": OneOf("Size", {name: "{} buyers, {} goods".format(*n) for name, n in SIZES.items()}),
    "difficulty": OneOf(
        "Difficulty", {name: f"{name.capitalize()}: {d.about}" for name, d in DIFFICULTIES.items()}
    ),
    "seed": SEED,
}


def random_dialog(visit: Visit) -> Dialog:
    def make(buyers: int, goods: int, seed: int) -> None:
        visit.go(market=random_market(buyers, goods, seed))
        visit.keep("random", (buyers, goods, seed % SEED.most + 1))

    first = {"buyers": 6, "goods": 4, "seed": 1}
    return Dialog("Random market", ask_for(visit, "random", RANDOM, first, "Make it", make))


def exercise_dialog(visit: Visit) -> Dialog:
    def make(size: str, difficulty: str, seed: int) -> None:
        which = seed, size, difficulty, visit.algorithm
        if market := visit.work(("exercise", *which), partial(exercise, *which)):
            visit.go(market=market, algorithm=visit.algorithm)
            visit.keep("exercise", (size, difficulty, seed % SEED.most + 1))

    first = {"size": "medium", "difficulty": "medium", "seed": 1}
    blocks = ask_for(visit, "exercise", EXERCISE, first, "Make it", make)
    hint = text("Share then gives the whole class the same one.", "aside")
    return Dialog("New exercise", [*blocks, hint])
