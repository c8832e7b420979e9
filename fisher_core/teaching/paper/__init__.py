"""The paper under test: its claims, its bounds and its experiment."""
