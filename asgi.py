"""Replaced by app.py."""
