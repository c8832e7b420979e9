"""Who hears of what, and the queues in which requests wait."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from fisher_core.classroom.news import Listener, news_for
from fisher_core.classroom.teacher import Teacher
from fisher_core.serving.streams import Queues
from tests.classroom.conftest import Server


def test_phones_hear_the_teacher_and_the_teacher_hears_the_phones(server, teacher):
    ada, ben = server.student(teacher, "Ada"), server.student(teacher, "Ben")
    listeners = {Listener(one.request()): one for one in (teacher, ada, ben)}
    elsewhere = Server(server.folder)

    def news():
        heard = news_for(elsewhere.store, listeners, lambda _: server.addresses)
        return {listeners[listener]: reply["screen"] for listener, reply in heard.items()}

    assert set(news()) == {teacher, ada, ben}
    assert news() == {}
    teacher.do("goods", text="Tea, Cake")
    assert news()[ben] == ben.screen()
    ada.value(1, 2)
    assert set(news()) == {teacher}
    server.student(server.teacher("other"), "Cleo")
    assert news() == {}
    teacher.do("end")
    assert news() == {teacher: None, ada: None, ben: None}


def test_a_fault_in_one_page_or_action_stops_no_other(server, teacher, monkeypatch):
    ada = server.student(teacher, "Ada")
    listeners = [Listener(teacher.request()), Listener(ada.request())]
    heard = news_for(server.store, listeners, lambda _: 1 / 0)
    assert [reply["screen"] for reply in heard.values()] == [None, ada.screen()]
    monkeypatch.setattr(Teacher, "come_back", lambda _: 1 / 0)
    reply = teacher.send({"do": "come back"}, {"do": "goods", "text": "Tea, Cake"})
    assert "failed" in reply["outcomes"][0]["error"]
    assert reply["screen"]["goods"] == ["Tea", "Cake"]


def test_listening_tells_an_outsider_nothing_of_a_code(server, teacher):
    listeners = [Listener(server.browser("guesser", c).request()) for c in (teacher.code, "BCD")]
    heard = news_for(server.store, listeners, lambda _: [])
    assert [reply["screen"] for reply in heard.values()] == [None, None]


def test_a_queue_keeps_the_order_of_arrival_and_skips_those_who_left():
    queues, passed = Queues(), []

    async def wait(queue, name):
        async def has_left():
            return name == "gone"

        if await queues.wait(queue, has_left):
            passed.append(name)

    async def all_at_once():
        names = ["first", "gone", "second", "third"]
        await asyncio.gather(*[wait("long", name) for name in names], wait("short", "aside"))

    with ThreadPoolExecutor() as pool:  # the browser tests leave a loop running in this thread
        pool.submit(asyncio.run, all_at_once()).result()
    assert passed == ["first", "aside", "second", "third"]
