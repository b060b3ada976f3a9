// Runs inside the screen's panel.

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

const host = acquireVsCodeApi();
const picture = document.getElementById("picture") as HTMLImageElement;
const text = document.getElementById("text") as HTMLPreElement;

/** By their place on the keyboard, since a key that went down as "A" may come up as "a". */
const heldKeys = new Map<string, string>();

function release(code: string): void {
    const key = heldKeys.get(code);
    if (key !== undefined) {
        heldKeys.delete(code);
        host.postMessage({ key, down: false });
    }
}

function isForEditor(event: KeyboardEvent): boolean {
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    return isShortcut || /^F\d+$/.test(event.key);
}

window.addEventListener("message", (event: MessageEvent<{ png?: string | null; rows?: string[] | null }>) => {
    const { png, rows } = event.data;
    picture.hidden = !png;
    if (png) {
        picture.src = `data:image/png;base64,${png}`;
    }

    text.textContent = rows?.join("\n").trimEnd() ?? "";
    text.hidden = text.textContent === "";
});

window.addEventListener("keydown", event => {
    if (!isForEditor(event)) {
        event.preventDefault();
        heldKeys.set(event.code, event.key);
        host.postMessage({ key: event.key, down: true });
    }
});

window.addEventListener("keyup", event => { release(event.code); });
window.addEventListener("blur", () => { [...heldKeys.keys()].forEach(release); });

// The page is loaded again whenever its tab comes back into view.
host.postMessage("ready");
