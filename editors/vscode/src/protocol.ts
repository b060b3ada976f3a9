// What the tool's two servers add to their protocols. docs/architecture/editing.md describes it.

export type ChosenBy = "fileSetting" | "annotation" | "project" | "extension" | "setting" | "text" | "none";

export interface MachineReport {
    uri: string;
    machine?: string | null;
    chosenBy: ChosenBy;
    alternatives: string[];
    files: string[];
    lineComment?: string | null;
}

export interface Machine {
    id: string;
    summary: string;
}

export interface Parameter {
    name: string;
    type: string;
}

/** The argument of a "Run" or "Debug" lens. */
export interface Routine {
    files: string[];
    machine: string;
    routine: string;
    label: string;
    parameters: Parameter[];
    hasEntry: boolean;
}

export interface Screen {
    png?: string | null;
    rows?: string[] | null;
}
