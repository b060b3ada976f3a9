using System.Diagnostics;
using System.Reflection;

namespace AsmDsl.Building;

/// <summary>A call at run time. Its line is always known, and the calls that led to it only if they were asked for.</summary>
internal sealed class CallerLine(string file, int line) : CallSite
{
    private const int MostCallers = 3;

    private string? callerNote;

    protected override string? CallerNote => callerNote;

    public override SourceLocation Locate(int start, int length) => new(file, line, 1);

    /// <summary>Reads the stack, which is slow. It must be called while the builder's method is still running.</summary>
    public void CaptureCallers()
    {
        var frames = new StackTrace(fNeedFileInfo: true).GetFrames()
            .SkipWhile(frame => IsInBuilder(frame.GetMethod()))
            .TakeWhile(frame => frame.GetFileName() is not null)
            .Take(1 + MostCallers)
            .ToArray();
        if (frames.Length > 1)
        {
            var callers = frames.Skip(1).Select(frame => Brief(frame.GetFileName(), frame.GetFileLineNumber()));
            callerNote = "called from " + string.Join(", from ", callers);
        }
    }

    // The builder of a described machine is in the user's assembly.
    private static bool IsInBuilder(MethodBase? method) =>
        method?.Module == typeof(CallerLine).Module || typeof(ProgramBuilder).IsAssignableFrom(method?.DeclaringType);
}
