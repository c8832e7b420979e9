"""The fixed words of a class's screens. Those that vary are in `classroom/screens.py`."""

from fisher_core.classroom import limits

LABELS = {
    # The entrance
    "joinTitle": "Join a class",
    "code": "Code",
    "nickname": "Nickname",
    "join": "Join",
    "privacy": "You need no account. The room may see your nickname and what the goods are worth "
    "to you; only the teacher sees how you answer questions. The server keeps all this until the "
    "class is ended, or for a day after its last use.",
    "teachTitle": "Teach a class",
    "teachAbout": "Students join on their phones. Clear a market of their own tastes, and ask "
    f"them what the algorithm does next. A class holds up to {limits.MOST_STUDENTS} students, and "
    "only this browser can steer it.",
    "start": "Start a class",
    "noStorage": "This browser's storage is switched off, so a reload would lose your class.",
    # The invitation
    "qr": "QR code to join the class",
    "goTo": "Scan, or go to",
    "closed": "Phones cannot reach this app yet: it listens to this computer only. Stop it with "
    "Ctrl+C and start it as below. This class will still be here.",
    "otherAddress": "Phones cannot connect?",
    "addressHelp": "They must be on this computer's network, and its firewall must let them in. "
    "You can also choose another address, or type one.",
    "address": "Address for the room",
    "use": "Use",
    "automatic": "Choose for me",
    # The teacher's page
    "marketTitle": "Our own market",
    "goods": f"Name {limits.FEWEST_GOODS} to {limits.MOST_GOODS} goods, with commas between them",
    "someGoods": "Coffee, Pizza, Chocolate, Apples",
    "sendGoods": "Ask what they are worth",
    "makeMarket": "Open the market",
    "opened": "The class's market, with equal budgets. The last step gives each phone its basket.",
    "askTitle": "Ask the room",
    "askAbout": "While you present, send the question at any step to the phones.",
    "present": "Present",
    "resultsTitle": "Results",
    "market.xlsx": "Market as Excel",
    "market.csv": "Market as CSV",
    "answers.xlsx": "Answers as Excel",
    "answers.csv": "Answers as CSV",
    "nobody": "Nobody has joined yet.",
    "remove": "Remove",
    "readmit": "Let back in",
    "kept": "The class is deleted a day after its last use.",
    "end": "End the class…",
    "endTitle": "End the class?",
    "endAbout": "This deletes its students and their answers for good. Download what you want to "
    "keep first.",
    "endNow": "End and delete",
    "cancel": "Keep the class",
    # The projector
    "class": "Class",
    "hide": "Hide",
    "tally": "Show the tally",
    "reveal": "Show the answer",
    "close": "Close",
    "aboutStep": "About step {step}",
    "aboutOther": "About another run",
    "sold": "The phones show their baskets.",
    # A phone
    "valueTitle": "What is each worth to you?",
    "valueAbout": f"Rate one unit from 0 to {limits.TOP_UTILITY}. "
    f"Everyone has {limits.BUDGET} coins to spend.",
    "send": "Send",
    "sending": "Sending… It is kept on this phone until it arrives.",
    "unsent": "Not sent yet.",
    "goodsSide": "Goods",
    "buyersSide": "Buyers",
    "right": "✓ Right",
    "wrong": "✗ Not this time",
    "basketTitle": "Your basket",
    "good": "Good",
    "units": "Units",
    "cost": "Cost",
    "offersTitle": "Why these goods? They give you the most per coin (★).",
    "worth": "Worth",
    "price": "Price",
    "perCoin": "Per coin",
    "leave": "Another class",
    "topUtility": str(limits.TOP_UTILITY),
}
