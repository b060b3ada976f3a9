using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Compiler.Tests.Support;

internal sealed class MemoryFile(string path, Func<SourceText> read) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => read();
}
