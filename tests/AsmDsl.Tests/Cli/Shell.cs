using System.Text;
using AsmDsl.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Cli;

/// <summary>Runs the tool in this process. In a command, <c>~/</c> stands for a scratch folder, and it is taken out of what is printed.</summary>
internal sealed class Shell : IDisposable
{
    public Workspace Files { get; } = new();

    public bool IsTerminal { get; init; }

    public string? NoColor { get; init; }

    public Shell With(string name, string text)
    {
        Files.Write(name, text);
        return this;
    }

    public string Read(string name) => File.ReadAllText(Files.PathOf(name));

    public (int Status, string Output, string Error) Run(string command, string input = "")
    {
        var folder = Files.Folder + Path.DirectorySeparatorChar;
        using MemoryStream typed = new(Encoding.UTF8.GetBytes(input)), output = new(), error = new();
        var status = Tool.Run([.. command.Split(' ').Select(word => word.Replace("~/", folder, StringComparison.Ordinal))], new Terminal(Open(typed), Open(output), Open(error)));
        return (status, Text(output), Text(error));

        string Text(MemoryStream stream) => Encoding.UTF8.GetString(stream.ToArray()).Replace(folder, string.Empty, StringComparison.Ordinal);
    }

    public Channel Open(Stream stream) => new(() => stream, () => IsTerminal) { Variable = name => name == "NO_COLOR" ? NoColor : null };

    public void Dispose() => Files.Dispose();
}
