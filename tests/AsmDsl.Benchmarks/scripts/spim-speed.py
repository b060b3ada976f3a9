#!/usr/bin/env python3
"""Measures instructions a second beside SPIM's, on the MIPS hot loop. Fails below 200 times SPIM's rate.

Each tool's rate comes from the difference between a long run and a run of one round, which leaves out its start-up. SPIM gets fewer
rounds, and must print the same as asmdsl does for them. Times are the least wall time of three runs.

usage: spim-speed.py ['COMMAND']    the default is the asmdsl executable of a Release build
"""
import re
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET, OUR_ROUNDS, SPIM_ROUNDS, BANNER_LINES = 200, 30_000, 100, 5
TOOL = shlex.split(sys.argv[1]) if len(sys.argv) > 1 else [str(HERE / "../../../src/AsmDsl.Cli/bin/Release/net10.0/asmdsl")]


def timed(command, rounds):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "loop.s")
        path.write_text(re.sub(r"ROUNDS = \d+", f"ROUNDS = {rounds}", (HERE / "../Programs/mips.asm").read_text()))
        times = []
        for _ in range(3):
            start = time.perf_counter()
            done = subprocess.run([*command, path], stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True, timeout=600)
            times.append(time.perf_counter() - start)
    return min(times), done


def ours(rounds):
    seconds, done = timed([*TOOL, "run", "-m", "mips", "--max-steps", "0", "--stats"], rounds)
    return seconds, int(re.search(r"steps: (\d+)", done.stderr)[1]), done.stdout


def spim(rounds):
    """SPIM counts no steps, but expands this program into the same instructions."""
    seconds, done = timed(["spim", "-file"], rounds)
    _, steps, output = ours(rounds)
    if done.stdout.split("\n", BANNER_LINES)[-1] != output:
        sys.exit(f"SPIM printed {done.stdout!r}, but asmdsl {output!r}")
    return seconds, steps, output


def rate(run, rounds):
    short, long = run(1), run(rounds)
    return (long[1] - short[1]) / (long[0] - short[0])


theirs, mine = rate(spim, SPIM_ROUNDS), rate(ours, OUR_ROUNDS)
print(f"spim: {theirs / 1e6:.2f} million a second\nasmdsl: {mine / 1e6:.0f} million a second\nratio: {mine / theirs:.0f} (target {TARGET})")
sys.exit(mine / theirs < TARGET)
