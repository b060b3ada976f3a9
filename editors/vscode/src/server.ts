import * as vscode from "vscode";
import { CodeLensRequest, LanguageClient } from "vscode-languageclient/node";
import { served } from "./language";
import type { Machine, MachineReport, Routine } from "./protocol";
import { findTool, installCommand } from "./tool";

/** Runs `asmdsl lsp`, from the time that the first assembly file is opened. */
export class Server implements vscode.Disposable {
    private readonly log = vscode.window.createOutputChannel("AsmDsl");
    private readonly reports = new Map<string, MachineReport>();
    private readonly changed = new vscode.EventEmitter<void>();
    private starting?: Promise<LanguageClient | undefined>;

    /** Fires when a report or the problem changes. */
    readonly onDidChange = this.changed.event;

    /** Why the server is not running. */
    problem?: string;

    reportOf(document: vscode.TextDocument): MachineReport | undefined {
        return this.reports.get(document.uri.toString());
    }

    notice(document: vscode.TextDocument): void {
        if (vscode.languages.match(served, document) > 0) {
            this.starting ??= this.start();
        }
    }

    /** A new report, which a closed file has too. */
    async askAbout(uri: vscode.Uri): Promise<MachineReport | undefined> {
        const client = await this.connect();
        const report = await client?.sendRequest<MachineReport | null>("asmdsl/machine", { textDocument: { uri: uri.toString() } });
        return report ?? undefined;
    }

    async routinesOf(uri: vscode.Uri): Promise<Routine[]> {
        const client = await this.connect();
        const lenses = await client?.sendRequest(CodeLensRequest.type, { textDocument: { uri: uri.toString() } }) ?? [];
        return lenses.flatMap(({ command }) => command?.command === "asmdsl.runRoutine" ? command.arguments as Routine[] : []);
    }

    /** The built-in machines, and those that are described near a file. */
    async machines(uri: vscode.Uri): Promise<Machine[] | undefined> {
        const client = await this.connect();
        return client?.sendRequest<Machine[]>("asmdsl/machines", { textDocument: { uri: uri.toString() } });
    }

    /** The server, for something that the user has asked for. The tool may have been installed since the last try. */
    async connect(): Promise<LanguageClient | undefined> {
        if (this.problem !== undefined) {
            this.starting = this.start();
        }

        return this.starting ??= this.start();
    }

    /** The server then asks for the new settings. */
    async reloadSettings(): Promise<void> {
        const client = await this.starting;
        await client?.sendNotification("workspace/didChangeConfiguration", { settings: null });
    }

    async restart(): Promise<void> {
        this.problem = undefined;
        this.starting = this.stop().then(() => this.start());
        await this.starting;
    }

    async stop(): Promise<void> {
        const client = await this.starting;
        if (client?.isRunning()) {
            await client.dispose().catch((failure: unknown) => { this.log.appendLine(String(failure)); });
        }

        this.reports.clear();
    }

    dispose(): void {
        this.changed.dispose();
        this.log.dispose();
    }

    private async start(): Promise<LanguageClient | undefined> {
        this.problem = undefined;
        try {
            const client = this.createClient(await configuredTool());
            await client.start();
            return client;
        } catch (failure) {
            this.problem = failure instanceof Error ? failure.message : String(failure);
            void this.offerHelp(this.problem);
            return undefined;
        } finally {
            this.changed.fire();
        }
    }

    private createClient(tool: string): LanguageClient {
        const client = new LanguageClient("asmdsl", "AsmDsl", { command: tool, args: ["lsp"] }, {
            documentSelector: served,
            outputChannel: this.log,
            initializationOptions: () => vscode.workspace.getConfiguration("asmdsl"),
        });
        client.onNotification("asmdsl/machineChanged", (report: MachineReport) => {
            this.reports.set(report.uri, report);
            this.changed.fire();
        });
        return client;
    }

    private async offerHelp(problem: string): Promise<void> {
        switch (await vscode.window.showErrorMessage(problem, "Copy Command", "Open Setting", "Try Again")) {
            case "Copy Command":
                await vscode.env.clipboard.writeText(installCommand);
                break;
            case "Open Setting":
                await vscode.commands.executeCommand("workbench.action.openSettings", "asmdsl.path");
                break;
            case "Try Again":
                await this.connect();
                break;
            case undefined:
                break;
        }
    }
}

export function configuredTool(): Promise<string> {
    const setting = vscode.workspace.getConfiguration("asmdsl").get("path", "").trim();
    return findTool(setting, vscode.workspace.workspaceFolders?.[0]?.uri.fsPath);
}
