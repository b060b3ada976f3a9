import assert from "node:assert/strict";
import { test } from "node:test";
import { completeLaunch } from "../src/launch";
import type { MachineReport } from "../src/protocol";

const report: MachineReport = { uri: "file:///b.s", machine: "mips", chosenBy: "text", alternatives: [], files: ["/a.s", "/b.s"] };

test("a launch gets the editor's machine and files, in the editor's order", () => {
    const expected = { program: "/a.s", files: ["/b.s"], machine: "mips", noDebug: true };
    assert.deepEqual(completeLaunch({ program: "/b.s", noDebug: true }, report), expected);
});

test("what a launch gives is kept", () => {
    const given = { program: "/b.s", files: [], machine: "mips-mars" };
    assert.deepEqual(completeLaunch(given, report), given);
});

test("a file that the editor knows nothing of is left to the adapter", () => {
    assert.deepEqual(completeLaunch({ program: "/a.o" }, { ...report, machine: null }), { program: "/a.o" });
    assert.deepEqual(completeLaunch({ program: "/a.o" }), { program: "/a.o" });
});
