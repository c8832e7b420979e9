"""One lesson: its text, players and questions, and the way on."""

from collections.abc import Mapping

import streamlit as st

from fisher_core import MarketError
from fisher_core.teaching.lessons.course import GLOSSARY, Entry, Progress, version_of
from fisher_core.teaching.lessons.parts import Ask, Chart, Choice, Exhibit, Part, SceneMark
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.teaching.words import as_markdown
from pages.course.kept import keep_progress, progress_of
from pages.ui.exhibit import show_exhibit
from pages.ui.frame import Visit, chart, work


def draw(visit: Visit, course: Mapping[str, Entry], entry: Entry) -> None:
    lessons = [one for one in course.values() if one.name != GLOSSARY]
    with st.container(key="lesson"):
        _way_out(visit, lessons, entry, course[GLOSSARY])
        progress = before = progress_of(visit)
        for k, part in enumerate(_parts(visit, entry)):
            if isinstance(part, Ask | Choice):
                key = f"{entry.name}-{part.key}"
                if _question(visit, key, part, progress.has(entry, part.key)):
                    progress = progress.plus(entry, [part.key])
            elif not isinstance(part, SceneMark):
                _show(visit, f"{entry.name}-{k}", part)
        if progress != before:
            keep_progress(visit, entry, progress)
        _way_on(visit, lessons, entry, progress)


def _parts(visit: Visit, entry: Entry) -> list[Part]:
    key = "lesson", entry.path, version_of(entry.path), visit.fractions
    try:
        lesson = work(
            key, lambda progress: read_lesson(entry.path, as_markdown, visit.fractions, progress)
        )
    except MarketError as error:
        st.error(as_markdown(str(error)))
        return []
    return lesson.parts if lesson else []


def _show(visit: Visit, key: str, part: str | Exhibit | Chart) -> None:
    if isinstance(part, str):
        st.container(key=f"lesson-text-{key}").markdown(part)
    elif isinstance(part, Exhibit):
        with st.container(key=f"lesson-box-{key}"):
            show_exhibit(visit, key, part)
    elif part.name == "ceiling" and part.recording:
        # plotly takes a while to import, and one lesson needs it.
        from fisher_core.teaching.economics.duality import gaps_of
        from fisher_core.views.charts import duality_chart

        with st.container(key=f"lesson-chart-{key}"):
            description = "The ceiling falls step by step, until the Nash welfare meets it."
            chart(duality_chart(gaps_of(part.recording)), description)


def _question(visit: Visit, key: str, part: Ask | Choice, answered: bool) -> bool:
    """Whether it is answered by now."""
    with st.container(key=f"lesson-box-{key}"):
        if isinstance(part, Ask):
            return show_exhibit(visit, key, part.exhibit, answered)
        above = st.container() if part.exhibit else None
        answered = _choice(key, part, answered)
        if above and part.exhibit:
            with above:
                show_exhibit(visit, key, part.exhibit, paused=not answered)
    return answered


def _choice(key: str, choice: Choice, answered: bool) -> bool:
    options = choice.options
    with st.form(f"lesson-choice-{key}", border=False):
        st.caption("Answered" if answered else "Your turn")
        chosen = st.radio(
            as_markdown(choice.prompt),
            range(len(options)),
            index=[option.right for option in options].index(True) if answered else None,
            format_func=lambda k: as_markdown(options[k].text),
            key=f"lesson-options-{key}",
        )
        checked = st.form_submit_button("Check", type="primary")
        if chosen is None:
            if checked:
                st.info("Choose an answer first.")
            return answered
        _, right, why = options[chosen]
        if right:
            st.success(f"**✓ Right.** {as_markdown(why)}")
        else:
            st.error(f"**✗ Not so.** {as_markdown(why)}")
    return answered or right


def _way_out(visit: Visit, lessons: list[Entry], entry: Entry, glossary: Entry) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="lesson-bar"):
        if st.button("All lessons", icon=":material/arrow_back:", type="tertiary"):
            visit.go(lesson=None)
        if entry in lessons:
            st.caption(f"Lesson {lessons.index(entry) + 1} of {len(lessons)}")
            with st.popover("Glossary", type="tertiary"):
                text = "".join(part for part in _parts(visit, glossary) if isinstance(part, str))
                _show(visit, "terms", text)


def _way_on(visit: Visit, lessons: list[Entry], entry: Entry, progress: Progress) -> None:
    if progress.is_done(entry):
        st.markdown("✓ You have answered every question in this lesson.")
    elif entry.questions:
        st.markdown(f"Questions answered: {progress.count(entry)} of {len(entry.questions)}.")
    later = lessons[lessons.index(entry) + 1 :] if entry in lessons else []
    label = f"Next lesson: {as_markdown(later[0].title)}" if later else "Back to the list"
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(label, type="primary"):
            visit.go(lesson=later[0].name if later else None)
        st.download_button(
            label="Copy this lesson",
            data=entry.path.read_bytes,
            file_name=entry.path.name,
            mime="text/markdown",
            help="Its Markdown file, to change and serve with fisher-market app --lessons FOLDER",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
