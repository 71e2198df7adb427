"""A protocol tool that misbehaves, as planted, on formulas with an F, and declines most others.

misbehave.py HOW [NAME]
"""

import json
import os
import signal
import subprocess
import sys
import time


def say(data: bytes) -> None:
    os.write(1, data)


def misbehave(how: str) -> None:
    if how == "flood":
        while True:
            say(b"x" * 65536)
    if how == "flood-errors":
        while True:
            os.write(2, b"x" * 65536)
    if how == "close-output":
        os.close(1)
    if how == "ignore-sigterm":
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if how == "grandchildren":
        for own_session in (False, True):
            subprocess.Popen(["sleep", "600"], start_new_session=own_session)
        os._exit(3)
    if how == "eat-memory":
        hoard = [b"x" * 10**7 for _ in range(40)]
        time.sleep(len(hoard))
    if how == "half-line":
        say(b'{"verdict": tr')
        os._exit(0)
    if how == "signal-9":
        os.kill(os.getpid(), signal.SIGKILL)
    if how == "exit-9":
        os._exit(9)
    replies = {
        "invalid-utf8": b'{"error": "\xff\xfe\x1b[2J"}\n',
        "twice": b'{"unsupported": "one"}\n{"unsupported": "two"}\n',
        "markup": b'{"error": "</pre><script>alert(1)</script> ]]> \\u001b[2J \\u0000 ```"}\n',
    }
    if how in replies:
        say(replies[how])
    else:
        time.sleep(600)


def main() -> None:
    how = sys.argv[1]
    hello = {
        "name": sys.argv[2] if len(sys.argv) > 2 else "planted-misbehaviour",
        "claims": ["eval"],
        "semantics": "paper",
        "operators": ["!", "F"],
    }
    for line in sys.stdin:
        request = json.loads(line)
        if request["op"] == "hello":
            say(json.dumps(hello).encode() + b"\n")
            if how == "never-read":
                time.sleep(600)
        elif "F" in request["formula"]:
            misbehave(how)
        elif request["formula"].startswith("p") and request["trace"]:
            say(json.dumps({"verdict": request["formula"] in request["trace"][0]}).encode() + b"\n")
        else:
            say(b'{"unsupported": "only atoms"}\n')


if __name__ == "__main__":
    main()
