"""The Class page: the teacher's, or with `join` in its address, a student's."""

from pages.classroom.wire import connect
from pages.ui.frame import open_page

connect(open_page("Class"), "page")
