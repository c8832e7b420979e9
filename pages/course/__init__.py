"""The two screens of the Lessons page: the list of lessons, and one lesson."""

KEPT = "course"
"""The name under which the browser keeps a student's progress."""
