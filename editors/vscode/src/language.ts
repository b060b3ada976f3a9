import * as vscode from "vscode";
import type { MachineReport } from "./protocol";

export const languageId = "asmdsl";

/**
 * The files that the server is shown. Other processors use .s and .asm too, so the manifest claims neither,
 * and such a file gets our language only once the server has found its machine.
 */
export const candidates = [
    { scheme: "file", language: languageId },
    { scheme: "file", pattern: "**/*.{s,S,asm,ASM}" },
    { scheme: "file", language: "plaintext", pattern: "**/*.{ac,ram,mac,inc}" },
];

/** The server checks descriptions of machines too, but they are no programs. */
export const served = [...candidates, { scheme: "file", language: "asmdsl-machine" }];

export function isCandidate(document: vscode.TextDocument): boolean {
    return vscode.languages.match(candidates, document) > 0;
}

/** Gives our language to the files that are for one of our machines, and takes it back if they stop being so. */
export class LanguageSwitcher implements vscode.Disposable {
    /** A file is switched once while it is open, so that the user can choose another language for it. */
    private formerLanguages = new WeakMap<vscode.TextDocument, string>();
    private comments?: vscode.Disposable;

    update(document: vscode.TextDocument, report: MachineReport): void {
        const former = this.formerLanguages.get(document);
        const isOurs = document.languageId === languageId;
        if (former === undefined && !isOurs && report.machine) {
            this.formerLanguages.set(document, document.languageId);
            void vscode.languages.setTextDocumentLanguage(document, languageId);
        } else if (former !== undefined && isOurs && report.chosenBy === "none") {
            this.formerLanguages.delete(document);
            void vscode.languages.setTextDocumentLanguage(document, former);
        }

        // VS Code has one comment mark for a language, so the mark follows the active file.
        if (document === vscode.window.activeTextEditor?.document && report.lineComment) {
            this.comments?.dispose();
            this.comments = vscode.languages.setLanguageConfiguration(languageId, { comments: { lineComment: report.lineComment } });
        }
    }

    /** For when VS Code works out every file's language anew, which undoes the switch. */
    reset(): void {
        this.formerLanguages = new WeakMap();
    }

    dispose(): void {
        this.comments?.dispose();
    }
}
