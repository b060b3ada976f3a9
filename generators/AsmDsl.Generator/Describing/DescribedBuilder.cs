using System.Collections;
using AsmDsl.Building;
using AsmDsl.MachineGenerator;

namespace AsmDsl.Generator.Describing;

/// <summary>The builder of a described machine, as the interpreter holds it. It records what the generated one would.</summary>
internal sealed class DescribedBuilder(Machine machine) : ProgramBuilder<DescribedBuilder>(machine.Id, new MachineDescription(machine))
{
    /// <param name="statement">What the method that was called does.</param>
    /// <param name="arguments">Its arguments, without the caller's file and line.</param>
    public DescribedBuilder Add(Member.Statement statement, object?[] arguments)
    {
        var before = arguments.Take(statement.Before);
        object?[] operands = statement.List switch
        {
            ListPassing.Loose => [.. before, Items([.. arguments.Skip(statement.Before)])],
            ListPassing.Integers => [.. before, Numbers.AsIntegers(LastList())],
            ListPassing.Reals => [.. before, Numbers.AsReals(LastList())],
            _ => [.. arguments],
        };
        return Emit(statement.Key, string.Empty, 0, operands!);

        IEnumerable LastList() => Required.Operand((IEnumerable?)arguments[statement.Before]);
    }
}
