"""Questions, their grading, and markets to work by hand."""
