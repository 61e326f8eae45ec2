"""What the benchmarks share. One runs with: python3 tests/bench/bench_NAME.py; all with ./run bench"""
import atexit
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PETRILENS_BUILD", ROOT / "build"))
CLI = BUILD / "app" / "petrilens-cli"

_folder = tempfile.TemporaryDirectory(prefix="petrilens-bench-")
atexit.register(_folder.cleanup)
FOLDER = Path(_folder.name)


@dataclass
class Run:
    """A whole process: seconds on the clock and on the CPU, its peak memory and its output."""
    wall: float
    cpu: float
    megabytes: float
    output: str

    @property
    def json(self):
        return json.loads(self.output)


def save(net, name="net.pnpro"):
    path = FOLDER / name
    path.write_text(str(net), encoding="utf-8")
    return path


def _measure_once(command):
    # GNU time forks from a small process; a child of this one would start with its peak memory.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        before, start = os.times(), time.perf_counter()
        subprocess.run(["time", "-f", "%M", "-o", FOLDER / "peak", *map(str, command)], stdout=output, cwd=FOLDER,
                       check=True)
        wall, after = time.perf_counter() - start, os.times()
        cpu = after.children_user + after.children_system - before.children_user - before.children_system
        output.seek(0)
        return Run(wall, cpu, int((FOLDER / "peak").read_text()) / 1024, output.read())


def measure(*command, repeats=3):
    """The quickest of several runs."""
    return min((_measure_once(command) for _ in range(repeats)), key=lambda run: run.wall)


def cli(*words, repeats=3):
    return measure(CLI, *words, "--json", repeats=repeats)


def program(name):
    """The built form of tests/bench/NAME.c."""
    return BUILD / "tests" / f"bench-{name}"


def report(what, value, unit, at_most=None, at_least=None, note=""):
    """Prints one figure beside its target."""
    target = f"at most {at_most:g}" if at_most is not None else f"at least {at_least:g}" if at_least is not None else ""
    missed = (at_most is not None and value > at_most) or (at_least is not None and value < at_least)
    outcome = f"{target}: {'MISSED' if missed else 'met'}" if target else ""
    print(f"{what:<58} {value:>10.4g} {unit:<9} {outcome:<24} {note}".rstrip(), flush=True)
