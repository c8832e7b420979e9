"""The Practice page."""

from fisher_core.answers.practice import find_prices, predict
from fisher_core.views.payload import payload
from fisher_core.views.scene import trial_scene
from pages.ui.frame import open_page
from pages.ui.players import show_part_of, show_task
from pages.ui.working import recording_of

visit = open_page("Practice", algorithm="basic")
if visit.get("mode") == "prices":
    name = f"{visit.key} prices"
    task, trial = find_prices(name, visit.market, visit.moves(name))
    unread = task.feedback if task.tone == "bad" else ""
    data = {"payload": payload(trial_scene(visit.market, trial)), "unread": unread}
    show_task(visit, "prices", name, f"{name} {hash(tuple(trial.costs))}", task, data)
elif recording := recording_of(visit):
    name = f"{visit.run} predict"
    task, pause = predict(name, recording, visit.moves(name))
    show_part_of(visit, "predict", name, recording, pause=pause, task=task)
