#!/usr/bin/env python3
"""Times `asmdsl run` of small programs beside an empty .NET program.

The commands take turns, so that a busy spell slows them all alike. Times are the median wall time of the whole process.

usage: start-up.py [path to the asmdsl executable of a Release build]
"""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
TOOL = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "src/AsmDsl.Cli/bin/Release/net10.0/asmdsl"
ROUNDS = 60
PROJECT = '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>'
SMALL = """\
main:   mov     100, %o1
1:      deccc   %o1
        bg      1b
         add    %o2, %o1, %o2
        retl
         clr    %o0
"""
SAMPLES = {
    "Anna/triangle.asm": "100",
    "Fickell/digit_sum.asm": "1234",
    "Hram0/totals.asm": "5 -2",
    "Ibcm/table_sum.asm": "",
    "M68000/palindrome.asm": "racecar",
    "Mips/primes.asm": "100",
    "Ram/euclid.asm": "12 8",
    "Sic/shout.asm": "hello",
    "Sparc/averages.asm": "1 2 4",
    "Wi11/times_table.asm": "7",
}


def seconds(command: list, typed: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, input=f"{typed}\n".encode(), capture_output=True, check=True)
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    (folder / "Empty.cs").write_text("return 0;")
    (folder / "Empty.csproj").write_text(PROJECT)
    (folder / "small.s").write_text(SMALL)
    subprocess.run("dotnet build -c Release -o empty --disable-build-servers".split(), cwd=folder, capture_output=True, check=True)
    runs = {
        "an empty .NET program": ([folder / "empty/Empty"], ""),
        "a SPARC loop of six instructions": ([TOOL, "run", "-m", "sparc", folder / "small.s"], ""),
        **{path: ([TOOL, "run", ROOT / "samples/Machines.Tests" / path], typed) for path, typed in SAMPLES.items()},
    }
    rounds = [[seconds(*run) for run in runs.values()] for _ in range(ROUNDS)]

medians = [statistics.median(times) for times in zip(*rounds)]
for title, median in zip(runs, medians):
    print(f"{title:34} {median * 1000:5.0f} ms {median / medians[0]:5.2f}")
