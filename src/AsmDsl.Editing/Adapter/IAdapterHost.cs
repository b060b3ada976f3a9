using AsmDsl.Debugging;

namespace AsmDsl.Editing.Adapter;

/// <summary>What the adapter leaves to the command-line tool, so that a launch and a run decide it alike.</summary>
internal interface IAdapterHost
{
    /// <exception cref="DebuggerException">The id or a setting is wrong, or the files do not show their machine.</exception>
    Machine ChooseMachine(AssemblySource[] sources, string? id, string[] settings, bool needsEntry, Action<string> note);

    /// <summary>The files that a program may open: those in a folder and below it.</summary>
    IFileStore OpenFolder(string path, Action<string> note);
}
