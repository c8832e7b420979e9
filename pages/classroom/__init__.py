"""The Class page and the projector's panel. Both are drawn by the scripts in `browser`."""
