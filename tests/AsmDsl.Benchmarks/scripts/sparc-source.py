#!/usr/bin/env python3
"""Writes SPARC source of a given number of lines, the same each time, with the mix of statements that compilers and people write.

usage: sparc-source.py LINES >FILE
"""
import random
import sys

choose = random.Random(1)
REGISTERS = [f"%{bank}{number}" for bank in "goli" for number in range(1, 6)]


def register():
    return choose.choice(REGISTERS)


def source():
    return register() if choose.random() < 0.5 else str(choose.randrange(-4096, 4096))


def statement(routine):
    kind = choose.random()
    if kind < 0.45:
        return f"{choose.choice(['add', 'sub', 'and', 'or', 'xor', 'addcc', 'smul'])}\t{register()}, {source()}, {register()}"
    if kind < 0.60:
        return f"{choose.choice(['ld', 'ldub', 'ldsh'])}\t[{register()}+{4 * choose.randrange(64)}], {register()}"
    if kind < 0.72:
        return f"st\t{register()}, [%fp-{4 * choose.randrange(1, 24)}]"
    if kind < 0.84:
        return f"mov\t{source()}, {register()}"
    if kind < 0.92:
        return f"sll\t{register()}, {choose.randrange(32)}, {register()}\t! scale the index"
    if kind < 0.96:
        return f"set\ttable{routine}, {register()}"
    return f"set\t{choose.randrange(1 << 31):#x}, {register()}"


def lines():
    for routine in range(sys.maxsize):
        yield from ("\t.text", f"\t.global\tf{routine}", f"f{routine}:", "\tsave\t%sp, -192, %sp")
        for block in range(8):
            yield f".L{routine}_{block}:"
            yield from (f"\t{statement(routine)}" for _ in range(8))
            yield f"\tcmp\t{register()}, {source()}"
            yield f"\t{choose.choice(['bne', 'ble', 'bgu', 'be,a'])}\t.L{routine}_{choose.randrange(8)}"
            yield "\t nop"
        yield from (f"\tcall\tf{choose.randrange(routine + 1)}", "\t nop", "\tret", "\t restore", "\t.data", f"table{routine}:", f"\t.word\t1, 2, f{routine}", "")
        yield None


wanted, written = int(sys.argv[1]), 0
for line in lines():
    if line is not None:
        print(line)
        written += 1
    elif written >= wanted:
        break
