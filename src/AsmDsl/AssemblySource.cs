using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Parsing;
using AsmDsl.Sources;
using AsmDsl.Text;

namespace AsmDsl;

/// <summary>One part of a program: assembly source, or an object file in one of its machine's formats.</summary>
public sealed class AssemblySource
{
    private readonly string? text;
    private byte[]? content;
    private SourceText? decoded;

    private AssemblySource(string name, string? text, byte[]? content)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        this.text = text;
        this.content = content;
    }

    /// <summary>What diagnostics and faults call it.</summary>
    public string Name { get; }

    /// <summary>Whether it came from disk, and so may include other files from there.</summary>
    internal bool IsOnDisk { get; private init; }

    internal byte[] Content => content ??= Encoding.UTF8.GetBytes(text!);

    internal SourceText Text => decoded ??= text is null ? SourceDecoder.Decode(Name, Content) : SourceDecoder.FromText(Name, text);

    /// <summary>Takes text. It can include only what <see cref="AssemblerOptions.Includes"/> offers.</summary>
    /// <param name="name">What diagnostics and faults call it.</param>
    /// <param name="text">The source, or an object file that is text.</param>
    public static AssemblySource FromText(string name, string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new AssemblySource(name, text, null);
    }

    /// <summary>
    /// Takes the bytes of a file, in any usual encoding. It can include only what <see cref="AssemblerOptions.Includes"/> offers.
    /// </summary>
    /// <param name="name">What diagnostics and faults call it.</param>
    /// <param name="content">The source or object file.</param>
    public static AssemblySource FromBytes(string name, ReadOnlySpan<byte> content) => new(name, null, content.ToArray());

    /// <summary>Reads a file now. It can include other files on disk.</summary>
    /// <param name="path">The source or object file.</param>
    /// <exception cref="IOException">The file is missing, unreadable or too large.</exception>
    public static AssemblySource FromFile(string path) => new(path, null, DiskFile.Read(path)) { IsOnDisk = true };

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The object format that this is in, or null if it is source.</summary>
    internal Linking.ObjectFormat? FormatFor(Machine machine) =>
        ElfFormat.WithOwn(machine).FirstOrDefault(format => format.Recognizes(Name, Content));

    internal IReadOnlyList<ObjectModule> Load(
        Machine machine,
        DiagnosticBag diagnostics,
        IIncludeResolver includes,
        CancellationToken cancellation)
    {
        // An ELF file for another machine goes to the loader too, which says what is wrong with it.
        if (text is null && ElfFormat.MachineOf(Content) is not null)
        {
            return [ElfLoader.Load(machine, Name, Content, diagnostics)];
        }

        return FormatFor(machine) is { } format
            ? format.Read(machine, Name, Content, diagnostics)
            : SourceParser.Assemble(machine, Text, diagnostics, includes, cancellation);
    }
}
