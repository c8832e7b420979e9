"""The fixed words of the Lessons page. The browser fills in the {blanks}."""

LABELS = {
    "start": "Start: {title}", "continue": "Continue: {title}",
    "lessonsDone": "{done} of {all} lessons done", "done": "done",
    "someAnswered": "{done} of {all} answered", "startAgain": "Start again",
    "forget": "Forget my answers",
    "keptHere": "Your answers are kept in this browser only, and it may clear them: "
    "Safari does after a week without a visit.",
    "lectures": "To give a lecture",
    "howToBuild": "Or build one: on Step through or Compare, press Share, then Add to lecture. "
    "Open, in the market's menu there, takes a lesson file.",
    "all": "← All lessons", "number": "Lesson {number} of {all}", "glossary": "Glossary",
    "present": "Present", "download": "Download",
    "file": "Lesson file (Markdown)", "pdf": "Slides (PDF)", "html": "Offline page (HTML)",
    "answered": "Questions answered: {done} of {all}.",
    "allAnswered": "✓ You have answered every question in this lesson.",
    "nextLesson": "Next lesson: {title}", "toList": "Back to the list",
    "yourTurn": "Your turn", "settled": "Answered", "check": "Check",
    "chooseFirst": "Choose an answer first.",
    "held": "This run goes on once you have answered the question about it, further down.",
    "back": "Back", "next": "Next", "leave": "Leave",
    "scene": "Scene {number} of {all}", "scenes": "Jump to a scene",
    "resume": "↩ Back to the lecture", "edited": "edited",
    "title": "Title of the lecture", "line": "Text of scene {number}",
    "linePrompt": "A line of text",
    "up": "Move scene {number} up", "down": "Move scene {number} down",
    "remove": "Remove scene {number}", "restore": "Undo", "addText": "+ Text scene",
    "mine": "This lecture is kept in this browser, which may clear it. Download it to be safe.",
    "empty": "No scenes yet. On Step through or Compare, press Share, then Add to lecture.",
    "adopt": "Add to my lecture",
}  # fmt: skip
