"""Why the algorithm is primal-dual, why its outcome is fair, and what a changed number would do."""
