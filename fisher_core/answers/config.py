"""What the desk needs before its first ask. It is the same for every page and visitor."""

from fisher_core.answers import address
from fisher_core.answers.visit import Setup
from fisher_core.browser import player_css, styles
from fisher_core.teaching.recording import ALGORITHM_NAMES
from fisher_core.views import bar

TABS = {
    "outcome": "Who gets what",
    "prices": "Prices",
    "duality": "Primal and dual",
    "fairness": "Fairness",
    "what-if": "What if",
    "claims": "The paper's claims",
}

LABELS = {
    "stop": "Stop",
    "close": "Close",
    "copy": "Copy",
    "copied": "Copied",
    "exportChart": "Export this chart",
    "atStep": "step {step}",
    "noCharts": "The charts could not be loaded. Reload the page to try again.",
}


def config(setup: Setup | None = None) -> dict[str, object]:
    setup = setup or Setup()
    examples = {"first": address.FIRST_EXAMPLE, "unnamed": address.UNNAMED_EXAMPLE}
    return {
        "css": "\n".join(
            [player_css(), *map(styles, ["desk", "tabs", "charts", "lessons", "opening"])]
        ),
        "labels": LABELS | bar.LABELS,
        "pages": dict(setup.pages),
        "tools": {
            page: [tool for tool in tools if tool not in setup.without]
            for page, tools in bar.TOOLS.items()
        },
        "without": list(setup.without),
        "algorithms": ALGORITHM_NAMES,
        "modes": bar.MODES,
        "tabs": TABS,
        "gallery": bar.gallery(),
        "keys": {
            "market": address.MARKET_KEYS,
            "everyPage": address.EVERY_PAGE,
            "ofOneRun": address.OF_ONE_RUN,
            "ofOneLesson": address.OF_ONE_LESSON,
            "look": address.LOOK_KEYS,
            "ofAMarket": address.OF_A_MARKET,
            "examples": None if setup.market else examples,
        },
    }
