import assert from "node:assert/strict";
import * as path from "node:path";
import { test } from "node:test";
import { findTool, placesToLook, servesEditors } from "../src/tool";

const home = path.resolve("/home/me");

test("the PATH comes before .NET's folder, and the working folder is never searched", () => {
    const searchPath = [path.resolve("/bin"), "", "."].join(path.delimiter);
    const folders = placesToLook("", searchPath, home).map(place => path.dirname(place));
    assert.deepEqual(folders, [path.resolve("/bin"), path.resolve("/home/me/.dotnet/tools")]);
});

test("the setting is the only place, and may start from the workspace or the home folder", () => {
    assert.deepEqual(placesToLook("tools/asmdsl", "/bin", home, "/course"), [path.resolve("/course/tools/asmdsl")]);
    assert.deepEqual(placesToLook("~/asmdsl", "/bin", home, "/course"), [path.resolve("/home/me/asmdsl")]);
});

test("a missing tool is met with the command that installs it", async () => {
    await assert.rejects(findTool(path.join(__dirname, "absent")), /dotnet tool install -g AsmDsl\.Cli/);
});

test("a file that is no program is reported", async () => {
    await assert.rejects(findTool(__filename), /does not start/);
});

test("a tool needs both servers", async () => {
    assert.ok(servesEditors("Commands:\n  run <files>  Run.\n  lsp   Serve.\n  dap   Serve.\n"));
    assert.ok(!servesEditors("Commands:\n  run <files>  Run.\n  lsp   Serve.\n"));
    await assert.rejects(findTool(process.execPath), /dotnet tool update/);
});
