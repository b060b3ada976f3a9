#!/usr/bin/env python3
"""Times `asmdsl lsp` from a keystroke in a file of 3,000 lines to its diagnostics, beside `asmdsl check` of that file.

A line is typed a character at a time in the middle of the file, so most versions have an error. Every edit counts, from the first.
The server's processor time is given too, because other work on the computer lengthens only the wall time.

usage: edit-speed.py [path to the asmdsl executable of a Release build]
"""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
TOOL = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "src/AsmDsl.Cli/bin/Release/net10.0/asmdsl"
LINES = 3000
EDITS = 100

# For each machine: the start of the file, a routine in which N is its number, and the line to type.
PROGRAMS = {
    "sparc": ("! @machine sparc\n", """\
.global fN
fN: save %sp, -96, %sp
 clr %l0
1: ld [%i0], %l1
 add %l0, %l1, %l0
 deccc %i1
 bg 1b
 inc 4, %i0
 ret
 restore %l0, 0, %o0
""", " add %o0, 12, %o1\n"),
    "mips": ("# @machine mips\n", """\
.globl fN
fN: li $v0, 0
loopN: lw $t0, 0($a0)
 add $v0, $v0, $t0
 addi $a0, $a0, 4
 addi $a1, $a1, -1
 bgt $a1, 1, loopN
 sll $v0, $v0, 1
 sw $v0, 0($a0)
 jr $ra
""", " addi $t1, $a0, 12\n"),
    "m68000": ("* @machine m68000\n", """\
FN MOVE.L D2,-(SP)
 CLR.L D0
.top MOVE.L (A0)+,D2
 ADD.L D2,D0
 SUBQ.W #1,D1
 BGT .top
 LSL.L #1,D0
 MOVE.L D0,(A0)
 MOVE.L (SP)+,D2
 RTS
""", " ADDQ.L #4,A1\n"),
}


def send(server, method, parameters, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    server.stdin.flush()


def await_diagnostics(server, version):
    while True:
        length = int(server.stdout.readline().split(b":")[1])
        server.stdout.readline()
        message = json.loads(server.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics" and message["params"].get("version") == version:
            return message["params"]["diagnostics"]


def processor_seconds(server):
    fields = Path(f"/proc/{server.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def type_into(path, typed):
    """Gives the time of each edit, and the processor time of them all."""
    uri = path.as_uri()
    with subprocess.Popen([TOOL, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        send(server, "initialize", {"capabilities": {}}, id=1)
        send(server, "textDocument/didOpen", {"textDocument": {"uri": uri, "version": 0, "text": path.read_text()}})
        assert not [found for found in await_diagnostics(server, 0) if found["severity"] == 1]
        before = processor_seconds(server)
        times = []
        for edit in range(EDITS):
            # The line end comes first, so that the next statement keeps its own line.
            step = edit % len(typed)
            place = {"line": LINES // 2 + 3, "character": max(0, step - 1)}
            change = {"range": {"start": place, "end": place}, "text": typed[step - 1]}
            start = time.perf_counter()
            send(server, "textDocument/didChange", {"textDocument": {"uri": uri, "version": edit + 1}, "contentChanges": [change]})
            await_diagnostics(server, edit + 1)
            times.append(time.perf_counter() - start)
        return times, processor_seconds(server) - before


print(f"{'':8}{'median':>10}{'9 in 10':>10}{'slowest':>10}{'processor':>10}{'check':>10}")
for machine, (header, routine, typed) in PROGRAMS.items():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.asm")
        path.write_text(header + "".join(routine.replace("N", str(number)) for number in range(LINES // routine.count("\n"))))
        times, processor = type_into(path, typed)
        start = time.perf_counter()
        subprocess.run([TOOL, "check", path], capture_output=True, check=True)
        figures = [statistics.median(times), statistics.quantiles(times, n=10)[-1], max(times), processor / EDITS, time.perf_counter() - start]
        print(f"{machine:8}" + "".join(f"{seconds * 1000:7.0f} ms" for seconds in figures))
