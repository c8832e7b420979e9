"""The Lessons page."""

import streamlit as st

from fisher_core import MarketError
from fisher_core.server import settings
from fisher_core.teaching.lessons.reader import (
    BUILT_IN,
    Exhibit,
    lesson_files,
    read_lesson,
    title_of,
)
from fisher_core.teaching.practice.quiz import Quiz
from fisher_core.teaching.words import as_markdown
from fisher_core.views.payload import encode, to_json
from fisher_core.views.scene import build_scene
from pages.ui.asking import ask
from pages.ui.components import keep_address, player
from pages.ui.frame import open_page

session = open_page("Lessons")
files = lesson_files(settings.lessons or BUILT_IN)
names = list(files)
if session.arrived or st.session_state.get("lesson") not in files:
    asked = st.query_params.get("lesson", session.lesson)
    st.session_state["lesson"] = asked if asked in files else names[0]


def label(name: str) -> str:
    return "Glossary" if name == "glossary" else f"{names.index(name) + 1}"


def go_to(name: str) -> None:
    st.session_state["lesson"] = name


with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown("**Lesson**", width="content")
    chosen = st.segmented_control(
        "Lesson", names, format_func=label, key="lesson", required=True,
        label_visibility="collapsed",
    )  # fmt: skip
    session.lesson = chosen or names[0]
    path = files[session.lesson]
    st.space("stretch")
    st.download_button(
        "Copy this lesson", path.read_bytes, path.name, "text/markdown", icon=":material/download:",
        help="Its Markdown file, to change and serve with fisher-market app --lessons FOLDER",
    )  # fmt: skip
keep_address(session.address | {"lesson": session.lesson}, topic=session.lesson)

try:
    version = f"{session.lesson} {path.stat().st_mtime}"
    lesson = session.remember("lesson", version, lambda: read_lesson(path, as_markdown))
except MarketError as error:
    st.error(as_markdown(str(error)))
    st.stop()


def exhibit(key: str, part: Exhibit) -> None:
    scene = session.remember(f"scene {key}", version, lambda: build_scene(part.recording))
    if question := part.question:
        quiz = session.remember(f"quiz {key}", version, lambda: Quiz([question]))
        ask(key, version, scene, quiz, view=part.view, last_word=False)
    else:
        run = session.remember(
            f"run {key}", version, lambda: to_json(encode(scene, part.recording))
        )
        player(key, run, version, start=part.step, view=part.view, short=True)


for k, part in enumerate(lesson.parts):
    if isinstance(part, str):
        st.container(key=f"prose-{k}").markdown(part)
    else:
        exhibit(f"part-{k}", part)

for following in names[names.index(session.lesson) + 1 :][:1]:
    title = as_markdown(title_of(files[following]))
    st.button(f"Next: {title}", on_click=go_to, args=(following,), type="primary")
