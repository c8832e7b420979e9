"""The two screens of the Lessons page: the list of lessons, and one lesson."""
