import * as vscode from "vscode";
import { isCandidate, languageId } from "./language";
import type { ChosenBy, MachineReport } from "./protocol";
import type { Server } from "./server";

const reasons: Record<ChosenBy, string> = {
    fileSetting: "The setting asmdsl.machineByFile names this file's machine.",
    annotation: "@machine names this file's machine.",
    project: "The C# project names this file's machine.",
    extension: "The machine follows from the file's extension.",
    setting: "The setting asmdsl.machine names this file's machine.",
    text: "The machine was inferred from the text.",
    none: "This file seems to be for none of AsmDsl's machines, so it is left alone.",
};

/** Shows the active file's machine in the status bar. */
export function showMachine(item: vscode.StatusBarItem, server: Server): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document === undefined || !isCandidate(document)) {
        item.hide();
        return;
    }

    const report = server.reportOf(document);
    if (server.problem !== undefined) {
        item.text = "$(warning) asmdsl";
        item.tooltip = server.problem;
    } else if (report === undefined) {
        item.text = "$(loading~spin) asmdsl";
        item.tooltip = "Looking for this file's machine";
    } else {
        item.text = `$(chip) ${idOf(report) ?? "No machine"}`;
        item.tooltip = `${reasons[report.chosenBy]} Click to pick one.`;
    }

    item.show();
}

/** Asks which machine the active file is for, and keeps the answer in the settings. */
export async function pickMachine(server: Server): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.uri.scheme !== "file") {
        void vscode.window.showInformationMessage("Open a saved assembly file to pick its machine.");
        return;
    }

    const machines = await server.machines(document.uri);
    if (machines === undefined) {
        return;
    }

    const report = server.reportOf(document);
    const automatic = { label: "Automatic", detail: "Go by @machine, the C# project, the extension or the text", id: undefined };
    const items = machines.map(({ id, summary }) => ({ label: id, description: remarkOn(id, report), detail: summary, id }));
    const likely = items.filter(item => item.description !== undefined);
    const others = items.filter(item => item.description === undefined);
    const options = { title: `The machine of ${vscode.workspace.asRelativePath(document.uri)}`, matchOnDetail: true };
    const picked = await vscode.window.showQuickPick([...likely, automatic, ...others], options);
    if (picked === undefined) {
        return;
    }

    await saveChoice(document.uri, picked.id);
    if (picked.id !== undefined && !isCandidate(document)) {
        await vscode.languages.setTextDocumentLanguage(document, languageId);
    }
}

/** The id without its settings, which can be longer than the status bar. */
function idOf(report?: MachineReport): string | undefined {
    return report?.machine?.split("+")[0];
}

function remarkOn(id: string, report?: MachineReport): string | undefined {
    if (id === idOf(report)) {
        return "current";
    }

    return report?.alternatives.includes(id) ? "suits the text too" : undefined;
}

/** The key is the whole URI, as a relative path would match files of that name in other folders too. */
async function saveChoice(uri: vscode.Uri, id?: string): Promise<void> {
    const settings = vscode.workspace.getConfiguration("asmdsl");
    const saved = settings.inspect<Record<string, string>>("machineByFile");
    const isInWorkspace = vscode.workspace.getWorkspaceFolder(uri) !== undefined;
    const before = isInWorkspace ? saved?.workspaceValue : saved?.globalValue;
    const entries = Object.entries(before ?? {}).filter(([key]) => key !== uri.toString());
    if (id !== undefined) {
        entries.push([uri.toString(), id]);
    }

    const target = isInWorkspace ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global;
    await settings.update("machineByFile", entries.length > 0 ? Object.fromEntries(entries) : undefined, target);
}
