"""The list of lessons, with how far the student has got."""

from collections.abc import Mapping

import streamlit as st

from fisher_core.exact import quote
from fisher_core.teaching.lessons.course import GLOSSARY, INTRODUCTION, Entry, Progress, lines_of
from fisher_core.teaching.words import as_markdown
from pages.course.kept import forget_progress, progress_of
from pages.ui.frame import Visit


def draw(visit: Visit, course: Mapping[str, Entry], introduced: bool) -> None:
    """`introduced`: these are the built-in lessons, which the introduction speaks of."""
    progress = progress_of(visit)
    lessons = [entry for entry in course.values() if entry.name != GLOSSARY]
    if asked := visit.get("lesson"):
        st.warning(as_markdown(f"There is no lesson {quote(asked)}. These are all the lessons."))
    begun = any(map(progress.count, lessons))
    with st.container(key="course"):
        with st.container(key="lesson-text-introduction"):
            st.markdown("\n".join(lines_of(INTRODUCTION)) if introduced else "# Lessons")
            if entry := progress.next_up(lessons):
                label = f"{'Continue' if begun else 'Start'}: {as_markdown(entry.title)}"
                if st.button(label, type="primary"):
                    visit.go(lesson=entry.name)
        with st.container(key="course-list"):
            if with_questions := sum(bool(entry.questions) for entry in lessons):
                done = sum(map(progress.is_done, lessons))
                st.progress(done / with_questions, f"{done} of {with_questions} lessons done")
            for number, entry in enumerate(lessons, 1):
                _row(visit, entry, f"{number}\\. {as_markdown(entry.title)}", progress)
            _row(visit, course[GLOSSARY], as_markdown(course[GLOSSARY].title), progress)
            if begun:
                _start_again(visit)


def _row(visit: Visit, entry: Entry, label: str, progress: Progress) -> None:
    icon = "radio_button_unchecked" if entry.questions else "notes"
    if progress.is_done(entry):
        icon, label = "check_circle", f"{label} *done*"
    elif count := progress.count(entry):
        icon, label = "timelapse", f"{label} *{count} of {len(entry.questions)} answered*"
    key = f"open-{entry.name}"
    if st.button(label, key=key, icon=f":material/{icon}:", type="tertiary", width="stretch"):
        visit.go(lesson=entry.name)


def _start_again(visit: Visit) -> None:
    with st.popover("Start again"):
        st.markdown("Your answers are kept in this browser only.")
        if st.button("Forget my answers"):
            forget_progress(visit)
            st.rerun()
