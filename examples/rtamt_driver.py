#!/usr/bin/env python3
"""Puts rtamt, an STL monitor, behind the protocol of docs/protocol.md.

pip install rtamt
mltlcross hunt --tool rtamt
"""

import rtamt
from driver_kit import Message, Node, serve, signals, to_mtl

HELLO = {
    "name": "rtamt",
    "claims": ["eval", "monitor"],
    "semantics": "clamped",
    "operators": ["!", "&", "|", "->", "F", "G", "U", "R"],
    # rtamt's Until takes time in the square of its bound, and its parser recurses.
    "limits": {"bound": 70, "length": 300, "depth": 20},
}
FORMS = {
    "atom": "({0} >= 0)",
    "!": "(not {0})",
    "&": "({0} and {1})",
    "|": "({0} or {1})",
    "->": "({0} implies {1})",
    "F": "(eventually[{lower},{upper}] {0})",
    "G": "(always[{lower},{upper}] {0})",
    "U": "({0} until[{lower},{upper}] {1})",
}


def answer(formula: Node, request: Message) -> Message:
    trace = request["trace"]
    if len(trace) < 2:
        return {"unsupported": "rtamt needs two samples to check the sampling period"}
    specification = rtamt.StlDiscreteTimeOfflineSpecification()
    for atom in formula.atoms():
        specification.declare_var(atom, "float")
    specification.spec = to_mtl(formula, FORMS)
    specification.parse()
    columns = {"time": list(range(len(trace))), **signals(formula, trace)}
    values = [robustness > 0 for _, robustness in specification.evaluate(columns)]
    return {"verdict": values[0]} if request["op"] == "eval" else {"verdicts": values}


if __name__ == "__main__":
    serve("rtamt", HELLO, answer)
