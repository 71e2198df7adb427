"""Hunts ready builds with planted faults against the unchanged build, and prints the score.

Each entry of FOLDER is a built R2U2 checkout, or a folder that holds the program `west`. The part
of its name before the last `-` says what it is counted under. If it has a file own-tests.txt, that
says whether the tool's own tests `caught` it.
"""

import argparse
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from hunts import results


@dataclass
class Score:
    name: str
    causes: list[str]
    found_after: float | None
    own_tests: bool


def hunt(build: Path, options: argparse.Namespace) -> Score:
    if (build / "west").exists():
        tool, baseline = f"west={build / 'west'}", f"west={options.west.resolve()}"
    else:
        tool, baseline = f"r2u2={build}", f"r2u2={options.r2u2.resolve()}"
    flags = ["--baseline", baseline, "--jobs", "1", "--seed", str(options.seed)]
    flags += ["--time", str(options.seconds), *([] if options.whole else ["--max-findings", "1"])]
    new = [case for case in results("hunt", tool, *flags)["findings"] if case["change"] == "new"]
    own = build / "own-tests.txt"
    return Score(
        build.name,
        [f"{case['cause']}: `{case['formula'][:60]}`" for case in new],
        min((case["found_after_seconds"] for case in new), default=None),
        own.exists() and own.read_text().startswith("caught"),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="the builds to hunt (default: all)")
    parser.add_argument("--r2u2", type=Path, help="the unchanged checkout")
    parser.add_argument("--west", type=Path, help="the unchanged program")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--whole", action="store_true", help="go on after a finding, to count groups"
    )
    options = parser.parse_intermixed_args()

    builds = [path for path in sorted(options.folder.resolve().iterdir()) if path.is_dir()]
    builds = [path for path in builds if not options.names or path.name in options.names]
    parts: dict[str, list[Score]] = defaultdict(list)
    with ThreadPoolExecutor(2) as pool:
        for score in pool.map(lambda build: hunt(build, options), builds):
            when = "missed" if score.found_after is None else f"{score.found_after:.1f} s"
            print(f"{score.name}: {when}", *score.causes, sep="; ", flush=True)
            parts[score.name.rpartition("-")[0]].append(score)
    print("\n| Part | Planted | Found | In at most 2 groups | Own tests |\n|---|---|---|---|---|")
    for part, scores in [*parts.items(), ("all", sum(parts.values(), []))]:
        found = [score for score in scores if score.causes]
        few = sum(len(score.causes) <= 2 for score in found) if options.whole else "not counted"
        own = sum(score.own_tests for score in scores)
        print(f"| {part} | {len(scores)} | {len(found)} | {few} | {own} |")


if __name__ == "__main__":
    main()
