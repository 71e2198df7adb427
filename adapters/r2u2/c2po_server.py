"""Keeps C2PO's imports loaded, since they take most of the time of a compile.

Usage: c2po_server.py PATH/TO/c2po.py

Each line of input holds the arguments of one compile. It runs in a forked child, so that no
state carries over, with its output in c2po.out and c2po.err. The reply is its exit status.
"""

import contextlib
import gc
import importlib
import os
import sys
import traceback
from pathlib import Path
from types import CodeType


def compile_in_child(script: CodeType, arguments: list[str]) -> int:
    """Runs the compiler's own script as its command line would, and returns the exit status."""
    for descriptor, name in ((1, "c2po.out"), (2, "c2po.err")):
        with contextlib.suppress(FileNotFoundError):
            os.unlink(name)
        os.dup2(os.open(name, os.O_WRONLY | os.O_CREAT, 0o600), descriptor)
    sys.argv = [script.co_filename, *arguments]
    try:
        exec(script, {"__name__": "__main__", "__file__": script.co_filename})
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


def main() -> None:
    path = Path(sys.argv[1])
    sys.path[0] = str(path.parent)
    importlib.import_module("c2po.main")
    script = compile(path.read_bytes(), str(path), "exec")
    gc.disable()  # A collection in the child would copy every page that it shares.
    for line in sys.stdin:
        child = os.fork()
        if child == 0:
            os._exit(compile_in_child(script, line.split()))
        _, status = os.waitpid(child, 0)
        print(os.waitstatus_to_exitcode(status) % 256, flush=True)


if __name__ == "__main__":
    main()
