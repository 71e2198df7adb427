"""What the Python drivers beside this file share: reading formulas, and the loop of requests."""

import json
import platform
import re
import sys
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

Message = dict[str, Any]
TOKEN = re.compile(r"[A-Z]\[\d+,\d+\]|\w+|<->|->|\S")


@dataclass(frozen=True)
class Node:
    """An atom or a constant, which has no operands, or an operator."""

    symbol: str
    operands: tuple["Node", ...] = ()
    lower: int = 0
    upper: int = 0

    def atoms(self) -> set[str]:
        if self.symbol.startswith("p"):
            return {self.symbol}
        return {atom for operand in self.operands for atom in operand.atoms()}


def applied(token: str, *operands: Node) -> Node:
    symbol, _, bounds = token.partition("[")
    return Node(symbol, operands, *map(int, re.findall(r"\d+", bounds)))


def take_formula(tokens: deque[str]) -> Node:
    token = tokens.popleft()
    if token == "!":
        return applied(token, take_formula(tokens))
    if token != "(":
        return Node(token)
    left = [] if tokens[0][0] in "FGOH" else [take_formula(tokens)]
    node = applied(tokens.popleft(), *left, take_formula(tokens))
    tokens.popleft()
    return node


def parse(text: str) -> Node:
    """Reads the canonical form, in which mltlcross sends formulas."""
    return take_formula(deque(TOKEN.findall(text)))


def to_mtl(node: Node, forms: dict[str, str]) -> str:
    """Writes a formula for a tool of plain MTL.

    `forms` has a format for "atom", and for each operator but R and T. In it {0} and {1} are the
    operands, and {lower} and {upper} the bounds.
    """
    if not node.operands:
        return forms["atom"].format(node.symbol)
    if node.symbol in ("R", "T"):
        negated = tuple(Node("!", (operand,)) for operand in node.operands)
        dual = Node("U" if node.symbol == "R" else "S", negated, node.lower, node.upper)
        return to_mtl(Node("!", (dual,)), forms)
    if node.symbol in ("U", "S") and node.lower > 0:
        # MTL needs the left operand from now on, and MLTL only from the lower bound.
        at_once = Node(node.symbol, node.operands, 0, node.upper - node.lower)
        step = "F" if node.symbol == "U" else "O"
        return to_mtl(Node(step, (at_once,), node.lower, node.lower), forms)
    operands = [to_mtl(operand, forms) for operand in node.operands]
    return forms[node.symbol].format(*operands, lower=node.lower, upper=node.upper)


def signals(formula: Node, trace: list[list[str]]) -> dict[str, list[int]]:
    """Each atom as a signal of 1 and -1, so that a positive robustness means true."""
    return {atom: [1 if atom in state else -1 for state in trace] for atom in formula.atoms()}


def serve(package: str, hello: Message, answer: Callable[[Node, Message], Message]) -> None:
    """Speaks the protocol. `answer` gets each request for one of the claims, with its formula."""
    helpers = {"python": platform.python_version()}
    for line in sys.stdin:
        try:
            request = json.loads(line)
            if request["op"] == "hello":
                reply = {**hello, "version": version(package), "helpers": helpers}
            elif request["op"] in hello["claims"]:
                reply = answer(parse(request["formula"]), request)
            else:
                reply = {"unsupported": f"{hello['name']} does not claim {request['op']}"}
        except Exception as error:
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)  # Each reply must be flushed.
