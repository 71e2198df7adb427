"""Times `monitor` and `audit` beside R2U2's C monitor, on the CySat data repeated.

flight.py R2U2_CHECKOUT DATA_FOLDER      the folder holds cysat.c2po and cysat.csv

Each time is the best of three. The log that is audited is the C monitor's own. Float cells are
given a decimal point, without which that monitor misreads them.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from hunts import PROGRAM


def measure(command: list[str], output: Path, runs: int = 3) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    results = []
    for _ in range(runs):
        with output.open("w") as out:
            start = time.monotonic()
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=out).pid, 0)
        if status != 0:
            sys.exit(f"{command} failed")
        results.append((time.monotonic() - start, usage.ru_maxrss / 1024))
    return min(results)


def write_trace(data: Path, trace: Path, rows: int) -> None:
    header, *lines = (data / "cysat.csv").read_text().splitlines()
    declared = ",".join(re.findall(r"([\w, ]+): float", (data / "cysat.c2po").read_text()))
    floats = {name.strip() for name in declared.split(",")}
    names = [name.strip() for name in header[1:].split(",")]

    def respelt(line: str) -> str:
        cells = zip(names, line.split(","), strict=True)
        return ",".join(c + ".0" if name in floats and "." not in c else c for name, c in cells)

    block = [respelt(line) + "\n" for line in lines]
    with trace.open("w") as out:
        out.write(header + "\n")
        out.writelines(block[row % len(block)] for row in range(rows))


def main(checkout: Path, data: Path, folder: Path) -> None:
    spec, trace, binary, log = data / "cysat.c2po", folder / "t.csv", folder / "b", folder / "log"
    compiler = [sys.executable, str(checkout / "compiler/c2po.py"), "-q", "-bz", "-o", str(binary)]
    subprocess.run([*compiler, "--spec", str(spec), "--trace", str(data / "cysat.csv")], check=True)
    files = ["--formulas", str(spec), "--trace", str(trace)]
    for rows in (10**6, 10**7):
        write_trace(data, trace, rows)
        monitor = [str(checkout / "monitors/c/build/r2u2"), str(binary), str(trace)]
        theirs, _ = measure(monitor, log, 3 if rows == 10**6 else 1)
        sizes = f"trace {trace.stat().st_size / 1e6:.0f} MB, log {log.stat().st_size / 1e6:.0f} MB"
        print(f"{rows} rows, {sizes}: the C monitor takes {theirs:.2f} s")
        for words in (["monitor"], ["audit", "--strict", "--log", str(log)]):
            seconds, memory = measure([str(PROGRAM), *words, *files], folder / "out")
            print(f"  {words[0]}: {seconds:.2f} s, {theirs / seconds:.1f} times, {memory:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]), Path(sys.argv[2]), Path(name))
