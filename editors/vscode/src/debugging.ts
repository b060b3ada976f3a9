import * as path from "node:path";
import * as vscode from "vscode";
import { isCandidate } from "./language";
import { completeLaunch, type Launch } from "./launch";
import { configuredTool, type Server } from "./server";

export const debugType = "asmdsl";

type Configuration = vscode.DebugConfiguration & Launch;

/** Starts `asmdsl dap`, with or without a launch.json. */
export class Debugging implements vscode.DebugConfigurationProvider, vscode.DebugAdapterDescriptorFactory {
    constructor(private readonly server: Server) {}

    resolveDebugConfiguration(_folder: vscode.WorkspaceFolder | undefined, given: Configuration): Configuration | undefined {
        if (given.program !== undefined) {
            return given;
        }

        const document = vscode.window.activeTextEditor?.document;
        if (document === undefined || !isCandidate(document)) {
            void vscode.window.showErrorMessage("Open the saved assembly file that you want to run, or give \"program\" in launch.json.");
            return undefined;
        }

        // With no launch.json, the configuration has neither a type nor a name.
        const name = given.name || path.basename(document.fileName);
        return { ...given, type: debugType, request: "launch", name, program: document.fileName };
    }

    async resolveDebugConfigurationWithSubstitutedVariables(
        folder: vscode.WorkspaceFolder | undefined,
        given: Configuration,
    ): Promise<Configuration | undefined> {
        if (await this.server.connect() === undefined) {
            return undefined;
        }

        const resolve = (file: string) => path.resolve(folder?.uri.fsPath ?? "", given.cwd ?? "", file);
        const program = resolve(given.program ?? "");

        // The console is where the output and a routine's result appear, and where input is typed.
        const located = { internalConsoleOptions: "openOnSessionStart", ...given, program, files: given.files?.map(resolve) };
        return completeLaunch(located, await this.server.askAbout(vscode.Uri.file(program)));
    }

    async createDebugAdapterDescriptor(session: vscode.DebugSession): Promise<vscode.DebugAdapterDescriptor> {
        const { program = "" } = session.configuration as Configuration;
        const cwd = session.workspaceFolder?.uri.fsPath ?? path.dirname(program);
        return new vscode.DebugAdapterExecutable(await configuredTool(), ["dap"], { cwd });
    }
}

/** Runs or debugs the active file, whatever launch.json holds. */
export async function launchFile(uri: vscode.Uri | undefined, noDebug: boolean): Promise<void> {
    const file = uri ?? vscode.window.activeTextEditor?.document.uri;
    if (file !== undefined) {
        await launch(path.basename(file.fsPath), { program: file.fsPath }, noDebug);
    }
}

export async function launch(name: string, what: { program: string; [more: string]: unknown }, noDebug: boolean): Promise<void> {
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(what.program));
    await vscode.debug.startDebugging(folder, { type: debugType, request: "launch", name, ...what }, { noDebug });
}
