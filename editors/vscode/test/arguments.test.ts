import assert from "node:assert/strict";
import { test } from "node:test";
import { type Argument, readArgument } from "../src/arguments";

const accepted: [type: string, text: string, value: Argument][] = [
    ["int", " 42 ", 42],
    ["int", "-0x2A", -42],
    ["int", "010", 10],
    ["byte", "0b1000_0001", 129],
    ["long", "9007199254740991", 2 ** 53 - 1],
    ["long", "9007199254740993", "9007199254740993"],
    ["ulong", "0xFFFFFFFFFFFFFFFF", "18446744073709551615"],
    ["double", "-2.5e3", -2500],
    ["bool", "false", false],
    ["char", "A", 65],
    ["char", "'7'", 55],
    ["char", " ", 32],
    ["string", " a, \"b\" ", " a, \"b\" "],
    ["Span<int>", "3, -1,0x10", [3, -1, 16]],
    ["ReadOnlySpan<byte>", "[1, 2]", [1, 2]],
    ["Span<short>", "", []],
];

for (const [type, text, value] of accepted) {
    test(`${type} reads '${text}'`, () => {
        assert.deepEqual(readArgument(type, text), value);
    });
}

const refused: [type: string, text: string][] = [
    ["int", ""], ["int", "1.5"], ["int", "12ab"], ["int", "--1"], ["double", ""], ["double", "1e999"],
    ["bool", "1"], ["char", "ab"], ["Span<int>", "1,,2"], ["Span<int>", "[1, 2"],
];

for (const [type, text] of refused) {
    test(`${type} refuses '${text}'`, () => {
        assert.throws(() => readArgument(type, text), /Type /);
    });
}
