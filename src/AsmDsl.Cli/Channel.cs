using System.Text;

namespace AsmDsl.Cli;

/// <summary>One standard stream. It is opened on first use, because most runs need only one or two.</summary>
internal sealed class Channel(Func<Stream> open, Func<bool> isTerminal)
{
    /// <summary>The codes that take the cursor back to the start of its line, and clear that.</summary>
    public const string EraseLine = "\r\e[K";

    private bool? isKnownTerminal;

    /// <summary>Reads a variable of the environment.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    public Stream Stream => field ??= open();

    public bool IsTerminal => isKnownTerminal ??= isTerminal();

    /// <summary>Whether it understands the codes that move the cursor.</summary>
    public bool HasCursor => IsTerminal && Variable("TERM") != "dumb";

    public bool HasColor => HasCursor && string.IsNullOrEmpty(Variable("NO_COLOR"));

    public void Write(string text) => Stream.Write(Encoding.UTF8.GetBytes(text));

    public void WriteLine(string text) => Write(text + "\n");
}
