using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Finds a number that stands for a register among registers with names, and a name that stands for something else.</summary>
internal sealed class OperandKindRule(PowerPcMachine machine) : IProgramRule
{
    // Mnemonics that differ only in whether their last operand is a register or a constant.
    private static readonly (string ByRegister, string ByConstant)[] Twins =
    [
        ("add", "addi"), ("addc", "addic"), ("addc.", "addic."), ("sub", "subi"), ("subc", "subic"), ("subc.", "subic."),
        ("mullw", "mulli"), ("or", "ori"), ("xor", "xori"), ("and.", "andi."), ("slw", "slwi"), ("slw.", "slwi."), ("srw", "srwi"),
        ("srw.", "srwi."), ("sraw", "srawi"), ("sraw.", "srawi."), ("rotlw", "rotlwi"), ("mr", "li"),
        ("cmpw", "cmpwi"), ("cmplw", "cmplwi"), ("cmp", "cmpi"), ("cmpl", "cmpli"),
    ];

    private readonly PowerPcCpu cpu = machine.Cpu;
    private readonly Rewriter write = new(machine);

    public void Check(LinkedProgram program, DiagnosticBag diagnostics)
    {
        foreach (var module in program.Modules.Where(module => !module.IsLibrary))
        {
            foreach (var (_, statement) in WrittenInstructions.Of(module))
            {
                var mistakes = statement.Arguments.Select((_, i) => Judge(statement, i, module.Symbols));
                if (mistakes.FirstOrDefault(mistake => mistake is not null) is { } first)
                {
                    diagnostics.Add(first);
                }
            }
        }
    }

    private AssemblyDiagnostic? Judge(Statement statement, int index, SymbolTable symbols)
    {
        var mnemonic = statement.Form.Mnemonic;
        var argument = statement.Arguments[index];
        var (byRegister, byConstant) = index == statement.Arguments.Length - 1
            ? Array.Find(Twins, twins => twins.ByRegister == mnemonic || twins.ByConstant == mnemonic)
            : default;
        switch (statement.Form.Holes[index], argument.Payload)
        {
            case (Immediate field, var payload) when field.RegisterNamedBy(payload, symbols) is { } register:
                return Mistake($"{mnemonic} takes a constant here, so {NameOf(register)} is the number {NumberOf(register)}",
                    byRegister, "a register");
            case (ModeOperand, ModeUse { Parts: [var offset, _] }) when IsRegister(offset, symbols):
                return Mistake($"a displacement is a constant, so {offset.Span.Text} is a number here; use the indexed form");
            case (RegisterOperand field, RegisterExpr register) when register.Class != field.Class:
                return Mistake($"{mnemonic} takes {field.Class.Expected} here, and {NameOf(register)} is another kind");
            case (RegisterOperand field, NumberExpr number and not RegisterExpr) when MayBeMeantAsConstant(statement, index, number):
                var name = field.Class.NameOf((int)number.Value);
                var message = $"{mnemonic} takes a register here, so {NumberOf(number)} means {name}; write {name} if that is meant";
                return Mistake(message, byConstant, "a constant");
            default:
                return null;
        }

        AssemblyDiagnostic Mistake(string what, string? twin = null, string? kind = null) =>
            new(Rules.WrongKindOfOperand, argument.Span, twin is null ? what : $"{what}; for {kind}, use {twin}")
            {
                Fix = twin is null ? null : Rewriter.Replace($"Use {twin}", statement, write.Statement(twin, statement.Arguments)),
            };

        static string NameOf(RegisterExpr register) => register.Class.NameOf((int)register.Value);

        static string NumberOf(NumberExpr number) => Numerals.Decimal(number.Value);
    }

    private bool IsRegister(Argument offset, SymbolTable symbols) =>
        machine.Operands.Offset.RegisterNamedBy(offset.Payload, symbols) is not null;

    /// <summary>A destination or a field of CR can be nothing else, and a base of 0 is deliberate. So those may be bare numbers.</summary>
    private bool MayBeMeantAsConstant(Statement statement, int index, NumberExpr number)
    {
        var field = (RegisterOperand)statement.Form.Holes[index];
        var operands = machine.Operands;
        var holdsData = field.Class == cpu.Integer || field.Class == cpu.Float;
        var isDestination = field == operands.Rt || field == operands.Result || field == operands.Frt;
        if (!holdsData || isDestination || (field is BaseRegister && number.Value == 0) || number.Value is < 0 or > 31)
        {
            return false;
        }

        return Array.Exists(statement.Arguments, other => (other.Payload as RegisterExpr)?.Class == field.Class);
    }
}
