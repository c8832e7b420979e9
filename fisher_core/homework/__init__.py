"""A different small market for each student, as a bank for a course system or as sheets."""
