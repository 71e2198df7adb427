#!/usr/bin/env python3
"""Puts Reelay, a monitor of past-time MTL, behind the protocol of docs/protocol.md.

pip install reelay
mltlcross hunt --tool reelay
"""

import reelay
from driver_kit import Message, Node, serve, to_mtl

HELLO = {
    "name": "reelay",
    "claims": ["monitor"],
    "operators": ["!", "&", "|", "->", "O", "H", "S", "T"],
    "limits": {"depth": 20},
}
FORMS = {
    "atom": "{{{0}}}",
    "!": "(not {0})",
    "&": "({0} and {1})",
    "|": "({0} or {1})",
    "->": "({0} -> {1})",
    "O": "(once[{lower}:{upper}] {0})",
    "H": "(historically[{lower}:{upper}] {0})",
    "S": "({0} since[{lower}:{upper}] {1})",
}


def answer(formula: Node, request: Message) -> Message:
    pattern = to_mtl(formula, FORMS)
    monitor = reelay.discrete_timed_monitor(pattern=pattern, semantics="boolean", condense=False)
    atoms = formula.atoms()
    rows = [{atom: atom in state for atom in atoms} for state in request["trace"]]
    # An exported script prints the reply, so a maintainer sees the pattern in Reelay's own syntax.
    return {"verdicts": [monitor.update(row)["value"] for row in rows], "input": pattern}


if __name__ == "__main__":
    serve("reelay", HELLO, answer)
