#!/usr/bin/env python3
"""Puts rtamt, an STL monitor, behind the protocol of docs/protocol.md.

pip install rtamt
mltlcross hunt --tool 'exec=python3 examples/rtamt_driver.py'
"""

import json
import re
import sys
from collections import deque
from importlib.metadata import version
from typing import Any

import rtamt

CONNECTIVES = {"&": "and", "|": "or", "->": "implies"}
TOKEN = re.compile(r"[FGUR]\[\d+,\d+\]|p\d+|->|[!&|()]")


def translate(tokens: deque[str]) -> str:
    """Takes one formula in canonical form off the tokens, and returns it in STL."""
    token = tokens.popleft()
    if token == "!":
        return f"(not {translate(tokens)})"
    if token != "(":
        return f"({token} >= 0)"
    if tokens[0][0] in "FG":
        operator = tokens.popleft()
        word = "eventually" if operator[0] == "F" else "always"
        result = f"({word}{operator[1:]} {translate(tokens)})"
    else:
        left = translate(tokens)
        operator = tokens.popleft()
        result = binary(left, operator, translate(tokens))
    tokens.popleft()
    return result


def binary(left: str, operator: str, right: str) -> str:
    if operator in CONNECTIVES:
        return f"({left} {CONNECTIVES[operator]} {right})"
    if operator[0] == "R":
        return f"(not {binary(f'(not {left})', 'U' + operator[1:], f'(not {right})')})"
    # STL's Until needs its left operand from 0, and MLTL's only from the lower bound.
    lower, upper = map(int, operator[2:-1].split(","))
    return f"(eventually[{lower},{lower}] ({left} until[0,{upper - lower}] {right}))"


def verdicts(formula: str, trace: list[list[str]]) -> list[bool]:
    """Atoms are signals of 1 and -1, so a positive robustness means true."""
    specification = rtamt.StlDiscreteTimeOfflineSpecification()
    signals: dict[str, list[int]] = {"time": list(range(len(trace)))}
    for atom in set(re.findall(r"p\d+", formula)):
        specification.declare_var(atom, "float")
        signals[atom] = [1 if atom in state else -1 for state in trace]
    specification.spec = translate(deque(TOKEN.findall(formula)))
    specification.parse()
    return [robustness > 0 for _, robustness in specification.evaluate(signals)]


def reply_to(request: dict[str, Any]) -> dict[str, Any]:
    if request["op"] == "hello":
        return {
            "name": "rtamt",
            "version": version("rtamt"),
            "claims": ["eval", "monitor"],
            "semantics": "clamped",
            "operators": ["!", "&", "|", "->", "F", "G", "U", "R"],
            # rtamt's Until takes time in the square of its bound, and its parser recurses.
            "limits": {"bound": 70, "length": 300, "depth": 20},
        }
    if request["op"] not in ("eval", "monitor"):
        return {"unsupported": "rtamt only evaluates"}
    if len(request["trace"]) < 2:
        return {"unsupported": "rtamt needs two samples to check the sampling period"}
    values = verdicts(request["formula"], request["trace"])
    return {"verdict": values[0]} if request["op"] == "eval" else {"verdicts": values}


def main() -> None:
    for line in sys.stdin:
        try:
            reply = reply_to(json.loads(line))
        except Exception as error:
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)  # Each reply must be flushed.


if __name__ == "__main__":
    main()
