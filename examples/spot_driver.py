#!/usr/bin/env python3
"""Puts Spot behind the protocol of docs/protocol.md, as a second opinion on satisfiability.

pip install spottl
mltlcross hunt --tool spot

With its windows unrolled, a formula speaks of its first complen states alone. So it has a model
among infinite words exactly if it has one among traces of that length.
"""

from typing import Any

import spot
from driver_kit import Message, Node, serve

HELLO = {
    "name": "spot",
    "claims": ["sat"],
    "operators": ["true", "false", "!", "&", "|", "^", "->", "<->", "F", "G", "U", "R"],
    # An automaton can take a state for each way of filling a window.
    "limits": {"bound": 8, "cells": 40, "depth": 20},
}
LTL = spot.formula


def unrolled(node: Node) -> Any:
    if not node.operands:
        constants = {"true": LTL.tt(), "false": LTL.ff()}
        return constants[node.symbol] if node.symbol in constants else LTL.ap(node.symbol)
    operands = [unrolled(operand) for operand in node.operands]
    if node.symbol in ("&", "|"):
        return (LTL.And if node.symbol == "&" else LTL.Or)(operands)
    if node.symbol in ("!", "^", "->", "<->"):
        return {"!": LTL.Not, "^": LTL.Xor, "->": LTL.Implies, "<->": LTL.Equiv}[node.symbol](
            *operands
        )
    *guard, goal = operands
    either, both = (LTL.Or, LTL.And) if node.symbol in "FU" else (LTL.And, LTL.Or)
    result = goal
    for _ in range(node.upper - node.lower):
        result = either([goal, both([*guard, LTL.X(result)])])
    for _ in range(node.lower):
        result = LTL.X(result)
    return result


def answer(formula: Node, _request: Message) -> Message:
    return {"sat": not spot.translate(unrolled(formula), "any", "low").is_empty()}


if __name__ == "__main__":
    serve("spottl", HELLO, answer)
