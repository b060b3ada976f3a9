import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

export const installCommand = "dotnet tool install -g AsmDsl.Cli";

const program = process.platform === "win32" ? "asmdsl.exe" : "asmdsl";

/** Where the tool may be, best first. */
export function placesToLook(setting: string, searchPath: string, home: string, workspace?: string): string[] {
    if (setting.startsWith("~/")) {
        return [path.join(home, setting.slice(1))];
    }

    if (setting !== "" && setting !== "asmdsl") {
        return [path.resolve(workspace ?? home, setting)];
    }

    // An editor that was started from the desktop often lacks the shell's PATH, so .NET's folder for tools is tried too.
    const folders = [...searchPath.split(path.delimiter), path.join(home, ".dotnet", "tools")];
    return folders.filter(folder => path.isAbsolute(folder)).map(folder => path.join(folder, program));
}

/** Whether the text of `asmdsl --help` lists both servers. */
export function servesEditors(help: string): boolean {
    return /^\s+lsp\b/m.test(help) && /^\s+dap\b/m.test(help);
}

/** The path of a tool that works. If there is none, the error says what to do. */
export async function findTool(setting: string, workspace?: string): Promise<string> {
    const tool = placesToLook(setting, process.env.PATH ?? "", homedir(), workspace).find(isFile);
    if (tool === undefined) {
        const problem = setting === "" ? "The asmdsl tool was not found." : `There is no file ${setting}, which asmdsl.path names.`;
        const advice = `Add AsmDsl's packages as its README says, and run "${installCommand}".`;
        throw new Error(`${problem} ${advice} If you have the tool, give its place in the setting asmdsl.path.`);
    }

    if (!servesEditors(await readHelp(tool))) {
        throw new Error(`${tool} has no language server or no debug adapter. Update it with "dotnet tool update -g AsmDsl.Cli".`);
    }

    return tool;
}

async function readHelp(tool: string): Promise<string> {
    try {
        const { stdout } = await promisify(execFile)(tool, ["--help"], { timeout: 60_000 });
        return stdout;
    } catch (cause) {
        throw new Error(`${tool} does not start. It needs .NET 10. ${(cause as Error).message}`, { cause });
    }
}

function isFile(place: string): boolean {
    try {
        return statSync(place).isFile();
    } catch {
        return false;
    }
}
