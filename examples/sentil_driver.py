#!/usr/bin/env python3
"""Puts SENTIL, an STL monitor, behind the protocol of docs/protocol.md.

pip install sentil
mltlcross hunt --tool sentil
"""

import sentil
from driver_kit import Message, Node, serve, signals, to_mtl

HELLO = {
    "name": "sentil",
    "claims": ["eval", "monitor"],
    "semantics": "clamped",
    "operators": ["!", "&", "|", "->", "F", "G", "U", "R", "O", "H", "S", "T"],
    # Its parser stops at 256 levels of its own, of which one R or T can take 20.
    "limits": {"depth": 12},
}
FORMS = {
    "atom": "({0} > 0)",
    "!": "(not {0})",
    "&": "({0} and {1})",
    "|": "({0} or {1})",
    "->": "({0} implies {1})",
    "F": "(eventually[{lower},{upper}] {0})",
    "G": "(always[{lower},{upper}] {0})",
    "U": "({0} until[{lower},{upper}] {1})",
    "O": "(once[{lower},{upper}] {0})",
    "H": "(historically[{lower},{upper}] {0})",
    "S": "({0} since[{lower},{upper}] {1})",
}


def answer(formula: Node, request: Message) -> Message:
    states = request["trace"]
    trace = sentil.Trace(list(range(len(states))), signals(formula, states))
    robustness = sentil.Formula.parse(to_mtl(formula, FORMS)).robustness_signal(trace)
    values = [bool(value > 0) for value in robustness]
    return {"verdict": values[0]} if request["op"] == "eval" else {"verdicts": values}


if __name__ == "__main__":
    serve("sentil", HELLO, answer)
