"""The Lessons page, which in the app can also export a lesson."""

from dataclasses import replace

from fisher_core.answers.entry import finish
from fisher_core.exports.lesson import render_lesson
from pages.ui.frame import open_page

visit = open_page("Lessons")
finish(replace(visit, setup=replace(visit.setup, export_lesson=render_lesson)))
