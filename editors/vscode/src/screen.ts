import * as vscode from "vscode";
import type { Screen } from "./protocol";

type PageMessage = "ready" | { key: string; down: boolean };

/** Shows the running program's screen beside the code, and sends it the keys that are pressed there. */
export class ScreenPanel implements vscode.Disposable {
    private panel?: vscode.WebviewPanel;
    private session?: vscode.DebugSession;
    private screen?: Screen;

    constructor(private readonly extension: vscode.Uri) {}

    /** Clears the last run's picture. Keys go to the new run even if it draws nothing. */
    follow(session: vscode.DebugSession): void {
        if (session !== this.session) {
            this.session = session;
            this.screen = undefined;
            this.draw();
        }
    }

    /** The panel opens at a run's first picture only, so that it stays closed if the user closes it. */
    update(session: vscode.DebugSession, screen: Screen): void {
        // Of several runs at once, the latest has the screen.
        if (this.session === undefined) {
            this.follow(session);
        } else if (session !== this.session) {
            return;
        }

        if (this.screen === undefined) {
            this.show();
        }

        this.screen = screen;
        this.draw();
    }

    /** The last picture stays when the run ends. */
    forget(session: vscode.DebugSession): void {
        if (session === this.session) {
            this.session = undefined;
        }
    }

    show(): void {
        this.panel ??= this.createPanel();
        this.panel.reveal(undefined, true);
    }

    dispose(): void {
        this.panel?.dispose();
    }

    private createPanel(): vscode.WebviewPanel {
        const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
        const options = { enableScripts: true, localResourceRoots: [this.extension] };
        const panel = vscode.window.createWebviewPanel("asmdsl.screen", "Screen", place, options);
        panel.webview.html = this.pageFor(panel.webview);
        panel.webview.onDidReceiveMessage((message: PageMessage) => { this.receive(message); });
        panel.onDidDispose(() => { this.panel = undefined; });
        return panel;
    }

    private receive(message: PageMessage): void {
        if (message === "ready") {
            this.draw();
        } else {
            // A key may come just as the program ends.
            this.session?.customRequest("asmdsl/key", message).then(undefined, () => undefined);
        }
    }

    private draw(): void {
        void this.panel?.webview.postMessage(this.screen ?? {});
    }

    /** Nothing of the program's is in the page. Its text arrives in messages, and the script sets it as text. */
    private pageFor(webview: vscode.Webview): string {
        const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(this.extension, file)).toString();
        const policy = `default-src 'none'; img-src data:; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
        return `<!DOCTYPE html>
            <html lang="en">
            <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="${policy}">
                <link rel="stylesheet" href="${address("webview/screen.css")}">
            </head>
            <body>
                <img id="picture" alt="The program's graphic screen" hidden>
                <pre id="text" hidden></pre>
                <p id="hint">Click here to send keys to the program.</p>
                <script src="${address("out/webview/screen.js")}"></script>
            </body>
            </html>`;
    }
}
