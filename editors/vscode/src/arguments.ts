/** A routine's argument as the debug adapter takes it. An integer that a JSON number cannot hold exactly is a string of digits. */
export type Argument = number | boolean | string | Argument[];

/** Reads what was typed for a parameter of a C# type. The error says what is expected. The adapter checks the range. */
export function readArgument(type: string, text: string): Argument {
    const element = elementOf(type);
    if (element !== undefined) {
        return readSpan(element, text.trim());
    }

    switch (type) {
        case "string":
            return text;
        case "bool":
            return readBoolean(text.trim());
        case "char":
            return readCharacter(text);
        case "float":
        case "double":
            return readReal(text.trim());
        default:
            return readInteger(text.trim());
    }
}

/** What to type for a parameter. */
export function hintFor(type: string): string {
    if (elementOf(type) !== undefined) {
        return "Values with commas between them";
    }

    const hints: Partial<Record<string, string>> = {
        string: "The text, without quotes",
        bool: "true or false",
        char: "One character",
        float: "A number, such as 2.5",
        double: "A number, such as 2.5",
    };
    return hints[type] ?? "A whole number, such as 42, -7 or 0x2A";
}

function elementOf(type: string): string | undefined {
    return /^(?:ReadOnly)?Span<(.+)>$/.exec(type)?.[1];
}

function readSpan(element: string, text: string): Argument[] {
    const list = /^\[(.*)\]$/.exec(text)?.[1] ?? text;
    return list.trim() === "" ? [] : list.split(",").map(item => readArgument(element, item.trim()));
}

function readBoolean(text: string): boolean {
    if (text !== "true" && text !== "false") {
        throw new Error("Type true or false.");
    }

    return text === "true";
}

function readCharacter(text: string): number {
    const character = /^'(.)'$/.exec(text)?.[1] ?? text;
    if (character.length !== 1) {
        throw new Error("Type one character.");
    }

    return character.charCodeAt(0);
}

function readReal(text: string): number {
    if (text === "" || !Number.isFinite(Number(text))) {
        throw new Error("Type a number, such as 2.5.");
    }

    return Number(text);
}

function readInteger(text: string): number | string {
    const [, sign, digits] = /^([+-]?)(0x[0-9a-f]+|0b[01]+|\d+)$/i.exec(text.replaceAll("_", "")) ?? [];
    if (digits === undefined) {
        throw new Error("Type a whole number, such as 42, -7 or 0x2A.");
    }

    const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
    return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
}
