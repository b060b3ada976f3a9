import type { MachineReport } from "./protocol";

export interface Launch {
    program?: string;
    files?: string[];
    machine?: string;
    cwd?: string;
    routine?: string;
}

/** Fills in what a launch leaves out, so that the program which runs is the one that the editor has checked. */
export function completeLaunch<T extends Launch>(launch: T, report?: MachineReport): T {
    if (!report?.machine) {
        return launch;
    }

    const machine = launch.machine ?? report.machine;
    if (launch.files !== undefined || report.files.length === 0) {
        return { ...launch, machine };
    }

    // The order decides where the code goes. If the launch names an included file, the file that includes it comes in its place.
    const [program, ...files] = report.files;
    return { ...launch, machine, program, files };
}
