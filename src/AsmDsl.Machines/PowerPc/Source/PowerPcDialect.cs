using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Machines.Shared.Cpp;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// PowerPC assembly as GNU as reads it with <c>-mregnames</c>. No name is reserved: an operand's position says what it is.
/// </summary>
internal sealed class PowerPcDialect : GnuDialect
{
    // gcc adds this to a call through the linkage table, to tell the linker where its own table is. It is no part of the address.
    private const int TableBias = 32768;

    private readonly PowerPcCpu cpu;

    public PowerPcDialect(PowerPcCpu cpu)
    {
        this.cpu = cpu;
        LineComments = ["#"];
        RegisterPrefixes = "%";
        LabelsMayRepeatInPlace = true;
        Functions = [Halves.Adjusted, Halves.High, Halves.Low];
    }

    /// <summary>A branch may end in a hint.</summary>
    public override bool IsMnemonicPart(char c, bool isFirst) => (c is '+' or '-' && !isFirst) || base.IsMnemonicPart(c, isFirst);

    public override string? AdviseOnUnknown(string mnemonic) => OtherInstructions.Describe(mnemonic);

    /// <summary>GNU as lets a comma follow the last operand, so that is taken here and counts for nothing.</summary>
    public override bool IsTrailingComment(Scanner scanner, bool hasOperands)
    {
        var end = scanner.Position;
        var isSpareComma = hasOperands && scanner.Try(',') && scanner.AtEnd;
        scanner.Position = isSpareComma ? scanner.Position : end;
        return isSpareComma;
    }

    public override byte[]? ReadString(Scanner scanner) => ReadAdjacentStrings(scanner);

    public override Expr? ReadConstant(Scanner scanner)
    {
        if (scanner.Current == '$' && scanner.NameLength() == 1)
        {
            scanner.Position++;
            return Expr.Here;
        }

        return scanner.Current == '%'
            ? scanner.ReadRegister(cpu.Integer) ?? scanner.ReadRegister(cpu.Float) ?? scanner.ReadRegister(cpu.Field)
            : base.ReadConstant(scanner);
    }

    /// <summary>A suffix such as <c>@ha</c> applies to the whole expression, and to any constant that is added after it.</summary>
    public override Expr? ReadExpression(Scanner scanner)
    {
        if (base.ReadExpression(scanner) is not { } value)
        {
            return null;
        }

        if (!scanner.Try('@'))
        {
            return value;
        }

        var start = scanner.Position - 1;
        var suffix = scanner.ReadName()?.ToLowerInvariant();
        if (ReadAddend(scanner) is { } addend)
        {
            value += addend;
        }

        if (Array.Find(Halves.All, half => half.Suffix == suffix).Function is { } function)
        {
            return UnaryExpr.Of(function, value);
        }

        if (suffix is "plt" or "local")
        {
            return value is BinaryExpr { Right: NumberExpr { Value: TableBias } } biased ? biased.Left : value;
        }

        scanner.Reject(start, $"@{suffix} is not supported; the halves of a value are @l, @h and @ha, and gcc needs no more with -fno-pic");
        return null;
    }

    public override string WriteFunction(ExprFunction function, string operand) =>
        operand.Split('@')[0].TrimEnd() + Halves.SuffixOf(function);

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        // Elsewhere GNU's tools take a line that starts with #define for a comment, which it may well be.
        var isForCpp = source.Path.EndsWith(".S", StringComparison.Ordinal) && CPreprocessor.IsNeededBy(source);
        return isForCpp ? CPreprocessor.Run(source, (name, from) => includes?.Resolve(name, from), diagnostics, cancellation) : source;
    }

    public override void AfterInstruction(Layout layout, in Statement statement) => InvalidForms.Check(layout, statement);

    /// <summary>After <c>.set count, r3</c>, a name that nothing has defined turns out to be the register.</summary>
    public override void FinishModule(Layout layout)
    {
        foreach (var alias in layout.Symbols.All)
        {
            if (alias.Value is SymbolExpr { Symbol: { Value: null, Name: var name } } && cpu.Find(name) is { } register)
            {
                layout.Symbols.Find(name)!.Value = register;
            }
        }

        base.FinishModule(layout);
    }

    private static Expr? ReadAddend(Scanner scanner)
    {
        var end = scanner.Position;
        scanner.SkipBlanks();
        var addend = scanner.Current is '+' or '-' ? ExpressionReader.Read(scanner) : null;
        scanner.Position = addend is null ? end : scanner.Position;
        return addend;
    }
}
