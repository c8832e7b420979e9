"""One module a command, with its `options` and its `run`, and what they share."""
