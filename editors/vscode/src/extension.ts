import * as vscode from "vscode";
import { Debugging, debugType, launchFile, launchRoutine, provideEvaluatableExpression } from "./debugging";
import { languageId, LanguageSwitcher } from "./language";
import { pickMachine, showMachine } from "./machines";
import type { Routine, Screen } from "./protocol";
import { ScreenPanel } from "./screen";
import { Server } from "./server";

type Subscriptions = vscode.ExtensionContext["subscriptions"];

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
    running = new Server();
    context.subscriptions.push(running, ...registerEditing(running), ...registerDebugging(running, context));
}

export async function deactivate(): Promise<void> {
    await running?.stop();
}

function registerEditing(server: Server): Subscriptions {
    const switcher = new LanguageSwitcher();
    const status = vscode.window.createStatusBarItem("machine", vscode.StatusBarAlignment.Right, 100);
    status.name = "AsmDsl machine";
    status.command = "asmdsl.pickMachine";

    function refresh(): void {
        for (const document of vscode.workspace.textDocuments) {
            server.notice(document);
            const report = server.reportOf(document);
            if (report !== undefined) {
                switcher.update(document, report);
            }
        }

        showMachine(status, server);
    }

    function switchAgain(): void {
        switcher.reset();
        refresh();
    }

    refresh();
    return [
        switcher,
        status,
        server.onDidChange(refresh),
        vscode.workspace.onDidOpenTextDocument(refresh),
        vscode.window.onDidChangeActiveTextEditor(refresh),
        vscode.extensions.onDidChange(switchAgain),
        vscode.workspace.onDidChangeConfiguration(async change => {
            if (change.affectsConfiguration("files.associations")) {
                switchAgain();
            }

            if (change.affectsConfiguration("asmdsl.path")) {
                await server.restart();
            } else if (change.affectsConfiguration("asmdsl")) {
                await server.reloadSettings();
            }
        }),
        vscode.commands.registerCommand("asmdsl.pickMachine", () => pickMachine(server)),
        vscode.commands.registerCommand("asmdsl.restart", () => server.restart()),
    ];
}

function registerDebugging(server: Server, context: vscode.ExtensionContext): Subscriptions {
    const debugging = new Debugging(server, context.workspaceState);
    const screen = new ScreenPanel(context.extensionUri);
    return [
        screen,
        vscode.debug.registerDebugConfigurationProvider(debugType, debugging),
        vscode.debug.registerDebugAdapterDescriptorFactory(debugType, debugging),
        vscode.languages.registerEvaluatableExpressionProvider(languageId, { provideEvaluatableExpression }),
        vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
            if (event === "asmdsl/screen") {
                screen.update(session, body as Screen);
            }
        }),
        vscode.debug.onDidStartDebugSession(session => {
            if (session.type === debugType) {
                screen.follow(session);
            }
        }),
        vscode.debug.onDidTerminateDebugSession(session => { screen.forget(session); }),
        vscode.commands.registerCommand("asmdsl.showScreen", () => { screen.show(); }),
        vscode.commands.registerCommand("asmdsl.runFile", (uri?: vscode.Uri) => launchFile(uri, true)),
        vscode.commands.registerCommand("asmdsl.debugFile", (uri?: vscode.Uri) => launchFile(uri, false)),
        vscode.commands.registerCommand("asmdsl.runRoutine", (target: Routine) => launchRoutine(target, true, context.workspaceState)),
        vscode.commands.registerCommand("asmdsl.debugRoutine", (target: Routine) => launchRoutine(target, false, context.workspaceState)),
    ];
}
