import * as vscode from "vscode";
import { type Argument, hintFor, readArgument } from "./arguments";
import type { Parameter, Routine } from "./protocol";

/** Asks for a routine's arguments, and gives the launch that calls it. `memory` keeps what was typed, to offer it the next time. */
export async function askForCall(target: Routine, memory: vscode.Memento) {
    const [program = "", ...files] = target.files;
    const values: Argument[] = [];
    for (const parameter of target.parameters) {
        const key = JSON.stringify([program, target.routine, parameter.name]);
        const text = await askFor(parameter, target, memory.get(key, ""));
        if (text === undefined) {
            return undefined;
        }

        await memory.update(key, text);
        values.push(readArgument(parameter.type, text));
    }

    const { machine, routine, label } = target;
    return { name: routine, program, files, machine, routine, label, arguments: values };
}

export async function pickRoutine(routines: Routine[]): Promise<Routine | undefined> {
    if (routines.length === 1) {
        return routines[0];
    }

    const items = routines.map(routine => ({ label: signatureOf(routine), routine }));
    const picked = await vscode.window.showQuickPick(items, { title: "The program has no entry point. Which routine is to be called?" });
    return picked?.routine;
}

function signatureOf(target: Routine): string {
    const parameters = target.parameters.map(({ type, name }) => `${type} ${name}`);
    return `${target.routine}(${parameters.join(", ")})`;
}

function askFor(parameter: Parameter, target: Routine, last: string): Thenable<string | undefined> {
    return vscode.window.showInputBox({
        title: signatureOf(target),
        prompt: `${parameter.name}: ${hintFor(parameter.type)}`,
        value: last,
        ignoreFocusOut: true,
        validateInput: text => problemWith(parameter.type, text),
    });
}

function problemWith(type: string, text: string): string | undefined {
    try {
        readArgument(type, text);
        return undefined;
    } catch (failure) {
        return (failure as Error).message;
    }
}
