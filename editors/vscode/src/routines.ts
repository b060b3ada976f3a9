import * as vscode from "vscode";
import { type Argument, hintFor, readArgument } from "./arguments";
import { launch } from "./debugging";
import type { Parameter, Routine } from "./protocol";

/** Carries out a "Run" or "Debug" lens. `memory` keeps what was typed, to offer it the next time. */
export async function callRoutine(target: Routine, noDebug: boolean, memory: vscode.Memento): Promise<void> {
    const [program = "", ...files] = target.files;
    const values: Argument[] = [];
    for (const parameter of target.parameters) {
        const key = JSON.stringify([program, target.routine, parameter.name]);
        const text = await askFor(parameter, target, memory.get(key, ""));
        if (text === undefined) {
            return;
        }

        await memory.update(key, text);
        values.push(readArgument(parameter.type, text));
    }

    const { machine, routine, label } = target;
    await launch(routine, { program, files, machine, routine, label, arguments: values, stopOnEntry: !noDebug }, noDebug);
}

function askFor(parameter: Parameter, target: Routine, last: string): Thenable<string | undefined> {
    const signature = target.parameters.map(({ type, name }) => `${type} ${name}`).join(", ");
    return vscode.window.showInputBox({
        title: `${target.routine}(${signature})`,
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
