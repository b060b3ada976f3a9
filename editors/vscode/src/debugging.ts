import * as path from "node:path";
import * as vscode from "vscode";
import { isCandidate } from "./language";
import { completeLaunch, type Launch } from "./launch";
import type { Routine } from "./protocol";
import { askForCall, pickRoutine } from "./routines";
import { configuredTool, type Server } from "./server";

export const debugType = "asmdsl";

type Configuration = vscode.DebugConfiguration & Launch;

/** Starts `asmdsl dap`, with or without a launch.json. */
export class Debugging implements vscode.DebugConfigurationProvider, vscode.DebugAdapterDescriptorFactory {
    constructor(private readonly server: Server, private readonly memory: vscode.Memento) {}

    resolveDebugConfiguration(_folder: vscode.WorkspaceFolder | undefined, given: Configuration): Configuration | undefined {
        if (given.program !== undefined) {
            return given;
        }

        // No text editor is active while the screen has the keyboard.
        const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find(shown => isCandidate(shown.document));
        const document = editor?.document;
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
        const complete = completeLaunch(located, await this.server.askAbout(vscode.Uri.file(program)));

        // A file of routines has nowhere to start, so one of them is called. Files that only the launch names might have the entry.
        const isOpenEnded = given.routine === undefined && given.files === undefined;
        const routines = isOpenEnded ? await this.server.routinesOf(vscode.Uri.file(program)) : [];
        if (routines.every(routine => routine.hasEntry)) {
            return complete;
        }

        const target = await pickRoutine(routines);
        const call = target && await askForCall(target, this.memory);
        return call && { ...call, ...complete };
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
        await launch({ name: path.basename(file.fsPath), program: file.fsPath }, noDebug);
    }
}

/** Carries out a "Run" or "Debug" lens. */
export async function launchRoutine(target: Routine, noDebug: boolean, memory: vscode.Memento): Promise<void> {
    const call = await askForCall(target, memory);
    if (call !== undefined) {
        await launch({ ...call, stopOnEntry: !noDebug }, noDebug);
    }
}

/** What a hover evaluates at a stop. VS Code's own choice would leave the % off a register. */
export function provideEvaluatableExpression(document: vscode.TextDocument, position: vscode.Position) {
    const word = document.getWordRangeAtPosition(position);
    return word && new vscode.EvaluatableExpression(word);
}

async function launch(what: { name: string; program: string; stopOnEntry?: boolean }, noDebug: boolean): Promise<void> {
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(what.program));
    await vscode.debug.startDebugging(folder, { type: debugType, request: "launch", ...what }, { noDebug });
}
