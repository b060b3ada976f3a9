using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Analysis;

/// <summary>An operand that does not fit or cannot be reached, for a machine to write another way.</summary>
/// <param name="Repairs">The program, and what fixes may use of it.</param>
/// <param name="Rule">What is wrong.</param>
/// <param name="Node">The statement's first instruction.</param>
/// <param name="Index">Which of the statement's arguments it is, or is a part of.</param>
/// <param name="Operand">The field that it does not suit.</param>
/// <param name="Value">The value as the user wrote it.</param>
internal sealed record FixSite(Repairs Repairs, Rule Rule, CodeNode Node, int Index, Operand Operand, Argument Value)
{
    public ProgramCode Code => Repairs.Code;

    public Statement Statement => Node.Statement;

    public Argument[] Arguments => Statement.Arguments;

    public static Argument Made(object payload) => new(payload, default);

    /// <summary>A new statement, in the first form of a mnemonic whose operands are of these kinds.</summary>
    public Statement Write(string mnemonic, params Argument[] arguments)
    {
        var form = Code.Machine.Instructions.Find(mnemonic)!.First(candidate => TakesAll(candidate, arguments));
        return new Statement(form, arguments, default);
    }

    /// <summary>The statement with the argument at fault changed.</summary>
    public Statement With(Argument changed) =>
        new(Statement.Form, [.. Arguments.Select((argument, i) => i == Index ? changed : argument)], default);

    public Fix Replace(string title, params FixStatement[] statements) => new(title, new Edit(Statement, statements));

    private static bool TakesAll(Template form, Argument[] arguments) =>
        form.Operands.Count == arguments.Length && form.Operands.Zip(arguments, Takes).All(takes => takes);

    private static bool Takes(Operand operand, Argument argument) => operand switch
    {
        RegisterOperand register => argument.Payload is RegisterExpr || (register.AllowsSymbols && argument.Payload is NameExpr),
        ModeOperand choice => argument.Payload is ModeUse use && choice.Table.Modes.Contains(use.Mode) && choice.Allows(use.Mode),
        _ => argument.Payload is Expr and not RegisterExpr,
    };
}
