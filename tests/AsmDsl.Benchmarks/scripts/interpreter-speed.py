#!/usr/bin/env python3
"""Times a step of the interpreter in each machine's hot loop, in this build of the tool and in another.

Dynamic code is switched off in the runtime, so nothing is compiled. A time is the processor time of a long run less that of a short
one, so start-up and warming up do not count. Each is the least of some runs, which alternate between the two tools.
"""
import argparse
import json
import math
import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PROGRAMS = ROOT / "tests/AsmDsl.Benchmarks/Programs"
MACHINES = ["sparc", "mips", "m68000", "sicxe", "wi11", "anna", "fickell", "ibcm", "hram0", "ram"]
NO_DYNAMIC_CODE = {"System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported": False}
SHORT_RUN = 10_000_000


def interpreter_of(tool, config_path):
    """The command that starts a tool with its own settings, but without dynamic code."""
    config = json.loads(Path(f"{tool}.runtimeconfig.json").read_text())
    config["runtimeOptions"].setdefault("configProperties", {}).update(NO_DYNAMIC_CODE)
    config_path.write_text(json.dumps(config))
    return ["dotnet", "exec", "--runtimeconfig", str(config_path), f"{tool}.dll"]


def seconds(command, machine, steps, flags):
    arguments = ["run", str(PROGRAMS / f"{machine}.asm"), "--machine", machine, "--max-steps", str(steps), *flags]
    before = os.times().children_user
    run = subprocess.run(command + arguments, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if "still running after" not in run.stderr:
        raise SystemExit(f"{machine} did not run to its step limit:\n{run.stderr}")
    return os.times().children_user - before


def step_times(commands, machine, options):
    """Nanoseconds a step, for each command."""
    flags = ["--check"] if options.check else []
    lengths = [SHORT_RUN, SHORT_RUN + options.steps]
    rounds = [[[seconds(command, machine, steps, flags) for steps in lengths] for command in commands] for _ in range(options.runs)]
    times = []
    for runs in zip(*rounds):
        short, long = (min(each) for each in zip(*runs))
        times.append((long - short) * 1e9 / options.steps)
    return times


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("machines", nargs="*", default=MACHINES)
    parser.add_argument("--cli", default=ROOT / "src/AsmDsl.Cli/bin/Release/net10.0/asmdsl")
    parser.add_argument("--baseline", required=True, help="the asmdsl of the build to compare with")
    parser.add_argument("--steps", type=int, default=40_000_000)
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--check", action="store_true", help="time checked runs")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        commands = [interpreter_of(options.cli, Path(folder, "this.json")), interpreter_of(options.baseline, Path(folder, "other.json"))]
        print("| machine | ns a step | baseline | times as fast |\n| --- | --- | --- | --- |")
        ratios = []
        for machine in options.machines:
            own, other = step_times(commands, machine, options)
            ratios.append(other / own)
            print(f"| `{machine}` | {own:.1f} | {other:.1f} | {other / own:.1f} |", flush=True)
    print(f"geometric mean: {math.prod(ratios) ** (1 / len(ratios)):.2f}")


if __name__ == "__main__":
    main()
