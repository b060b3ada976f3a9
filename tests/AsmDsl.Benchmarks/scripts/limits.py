#!/usr/bin/env python3
"""Gives the tool sources that go past each limit, or far along it. Each must end within 10 s of CPU time under a 1 GiB heap, as expected.

usage: limits.py 'COMMAND' [CASE...]
"""
import os
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

SECONDS, HEAP = 10, 1 << 30
LIMIT, FINE = (1, "ASM0007"), (0, "")


def numbered(line, count):
    return "".join(line.format(i=i, next=i + 1) for i in range(count))


def doubling(define, call, leaf):
    return define.format(i=0, body=leaf) + "".join(define.format(i=i + 1, body=2 * call.format(i=i)) for i in range(40)) + call.format(i=40)


# name: verb, machine, source, (exit status, what is printed)
CASES = {
    "nested-repeats": ("check", "sparc", lambda: ".rept 1000\n" * 3 + "nop\n" + ".endr\n" * 3, LIMIT),
    "repeated-branches": ("check", "sparc", lambda: "a:\n.rept 900000\nba a\nnop\n.endr\n", LIMIT),
    "repeated-mistake": ("check", "sparc", lambda: ".rept 900000\nnpo\n.endr\n", (1, "ASM0002")),
    "doubling-macros": ("check", "sparc", lambda: doubling(".macro m{i}\n{body}.endm\n", "m{i}\n", "nop\n"), LIMIT),
    "doubling-argument": ("check", "sparc", lambda: ".macro m a\nm \\a\\a\n.endm\nm x\n", LIMIT),
    "doubling-motorola": ("check", "m68000", lambda: doubling("m{i} MACRO\n{body} ENDM\n", " m{i}\n", " NOP\n"), LIMIT),
    "doubling-sic": ("check", "sicxe", lambda: doubling("M{i} MACRO\n{body} MEND\n", " M{i}\n", " FIX\n"), LIMIT),
    "endless-m4": ("check", "sparc-sunos", lambda: "define(a, `a a')\na\n", LIMIT),
    "doubling-definitions": ("check", "sparc", lambda: numbered("a{next} = a{i} + a{i}\n", 50) + ".word a50\na0 = 0\n", FINE),
    "statements": ("build", "sparc", lambda: "nop\n" * 5_000_000, LIMIT),
    "statements-analysed": ("check", "sparc", lambda: "nop\n" * 3_000_000, (0, "only errors")),
    "most-analysed": ("check", "sparc", lambda: "main: " + numbered("a{i}: deccc %o0\n bne a{i}\n nop\n", 66_000) + "retl\n nop\n", FINE),
    "one-long-line": ("check", "sparc", lambda: "f: " + "inc %o0;" * 100_000 + "retl; nop", FINE),
    "one-long-list": ("check", "sparc", lambda: ".word " + "x," * 2_000_000 + "x\nx:", LIMIT),
    "forward-fill": ("check", "m68000", lambda: " DCB.B 16000000,X\nX EQU 1\n", FINE),
    "image": ("check", "sparc", lambda: ".skip 0x3000000, 1\n" * 2, LIMIT),
    "sections": ("check", "sparc", lambda: numbered(".section .text.{i}\nnop\n", 50_000), LIMIT),
    "origins": ("check", "m68000", lambda: numbered(" ORG {i}0\n NOP\n", 50_000), LIMIT),
    "misspellings": ("check", "sparc", lambda: numbered("a" * 50 + "{i}: .word " + "a" * 50 + "{i}b\n", 30_000), LIMIT),
    "file-size": ("check", "sparc", lambda: " " * (129 << 20), (2, "larger than")),
    "steps": ("run", "sparc", lambda: "main: ba main\n nop\n", (124, "--max-steps")),
    "output": ("run", "sparc-isem", lambda: "start: set s, %o0\n1: ba 1b\n ta 6\n.data\ns: .skip 9999, 65\n.byte 0\n", (70, "--max-output")),
    "memory": ("run", "sparc-isem", lambda: "start: set 4096, %o1\n1: st %o1, [%o0]\n ba 1b\n add %o0, %o1, %o0\n", (70, "--max-memory")),
    "recursion": ("run", "sparc", lambda: "main: call main\n save %sp, -96, %sp\n", (70, "stack")),
    "integer-size": ("run", "ram", lambda: "LOAD =3\na: MULT 0\nJUMP a\n", (70, "bits")),
}


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def attempt(cli, name, folder):
    verb, machine, source, (status, said) = CASES[name]
    path = Path(folder, name + (".m" if "m4" in name else ".asm"))
    path.write_text(source())
    command = [*cli, verb, "-m", machine, *(["-o", path.with_suffix(".bin")] if verb == "build" else []), path]
    before = cpu_seconds()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL if verb == "run" else subprocess.PIPE, stderr=subprocess.PIPE,
                          env={**os.environ, "DOTNET_GCHeapHardLimit": f"{HEAP:x}"},
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS)))
    printed = ((done.stdout or b"") + done.stderr).decode(errors="replace")
    passed = done.returncode == status and said in printed and "needs more memory" not in printed
    print(f"{name:22} {cpu_seconds() - before:5.1f} s", "" if passed else f" FAILED with exit {done.returncode}: {printed[:200]!r}", flush=True)
    path.unlink()
    return passed


with tempfile.TemporaryDirectory() as scratch:
    sys.exit(int(not all([attempt(shlex.split(sys.argv[1]), name, scratch) for name in sys.argv[2:] or CASES])))
