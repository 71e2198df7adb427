"""Counts the distinct formulas a second that builds of mltlcross put to an R2U2 checkout.

The builds hunt side by side, with one job each, on private copies of the checkout whose c2po.py
notes each file of formulas that it is given. Formulas that differ only in the numbers of their
atoms or in their spaces count once. Those in .c2po files are not counted.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

NOTING = """import sys
if "spec.mltl" in sys.argv:
    with open({log!r}, "a") as log, open("spec.mltl") as formulas:
        log.write(formulas.read())
"""


def canonical(line: str) -> str:
    numbers: dict[str, int] = {}
    return re.sub(
        r"a\d+", lambda atom: f"a{numbers.setdefault(atom[0], len(numbers))}", line.replace(" ", "")
    )


def formulas_a_second(program: Path, options: argparse.Namespace) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("compiler", "monitors/c"):
            shutil.copytree(options.checkout / part, folder / part)
        script, log = folder / "compiler/c2po.py", folder / "formulas.log"
        script.write_text(NOTING.format(log=str(log)) + script.read_text())
        hunt = [str(program.resolve()), "hunt", "--tool", f"r2u2={folder}", "--jobs", "1"]
        for seed, time in (("0", options.warm_up), ("1", options.seconds)):
            log.write_text("")
            if time > 0:
                words = [*hunt, "--seed", seed, "--time", str(time)]
                subprocess.run(words, cwd=folder, capture_output=True)
        seconds: float = options.seconds
        return len({canonical(line) for line in log.read_text().splitlines()}) / seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("programs", type=Path, nargs=2, help="the older mltlcross, and the newer")
    parser.add_argument("--seconds", type=float, default=180)
    parser.add_argument(
        "--warm-up", type=float, default=0, help="seconds for a first hunt, which fills the corpus"
    )
    options = parser.parse_args()
    with ThreadPoolExecutor(2) as pool:
        old, new = pool.map(lambda program: formulas_a_second(program, options), options.programs)
    print(f"Distinct formulas a second: {old:.0f} and {new:.0f}, {new / old:.1f} times as many")


if __name__ == "__main__":
    main()
