"""What the bar above every page offers, and its words."""

from fisher_core.teaching.examples import EXAMPLES

QUESTION = "Which prices sell every good and spend every budget?"
"""What any market asks. It stands above the player unless the market has a line of its own."""

TOOLS = {
    "": ["market", "open", "algorithm", "undo", "share", "export"],
    "practice": ["market", "open", "algorithm", "mode", "exercise", "share"],
    "compare": ["market", "open", "share"],
}
"""By the page's path."""

MODES = {"predict": "Predict the run", "prices": "Find the prices"}

LABELS = {
    "name": "Fisher markets",
    "pages": "Pages",
    "market": "Choose a market",
    "untitled": "Untitled",
    "dismiss": "Close this note",
    "random": "Random market…",
    "open": "Open a file, or paste a table…",
    "exercise": "New exercise",
    "undo": "Undo",
    "redo": "Redo",
    "undoKey": "Ctrl+Z",
    "redoKey": "Ctrl+Shift+Z",
    "algorithm": "Choose an algorithm",
    "algorithmIs": "Algorithm",
    "basicAbout": "The simplest. It can take very many phases.",
    "scalingAbout": "Also freezes goods that are almost tight.",
    "balancedAbout": "Raises prices for the buyers with most money left.",
    "mode": "Task",
    "share": "Share",
    "export": "Export",
    "tabs": "About this run",
    "toTabs": "The outcome ↓",
    "offline": "No connection to the app. Your work is kept here, and is answered once it is back.",
    "full": "This browser's storage is full or switched off, so a reload would lose this work.",
}


def gallery() -> list[list[str]]:
    """Each example's key, title, what to watch for and group, in the menu's order."""
    return [[key, one.market.title, one.watch, one.group] for key, one in EXAMPLES.items()]
