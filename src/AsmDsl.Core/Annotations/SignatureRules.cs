using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>What is wrong with one value of a signature.</summary>
/// <param name="Problem">The mistake.</param>
/// <param name="Index">The parameter's position; for the result, the number of parameters.</param>
/// <param name="IsInRegister">Whether the register that it names is to blame, rather than its type.</param>
internal sealed record SignatureMistake(Problem Problem, int Index, bool IsInRegister);

/// <summary>What a machine can carry, whether an annotation or a C# declaration asks for it.</summary>
internal static class SignatureRules
{
    public const int LongestName = 200;

    public const int MostParameters = 255;

    /// <summary>The first reason why a routine could not be called, if there is one.</summary>
    public static SignatureMistake? Check(Machine machine, Signature signature)
    {
        List<SignatureValue> values = signature.Result is null ? [.. signature.Parameters] : [.. signature.Parameters, signature.Result];
        for (var i = 0; i < values.Count; i++)
        {
            if (CheckType(machine, values[i].Type) is { } badType)
            {
                return new SignatureMistake(badType, i, IsInRegister: false);
            }

            if (CheckRegister(machine, values[i]) is { } badRegister)
            {
                return new SignatureMistake(badRegister, i, IsInRegister: true);
            }
        }

        if (signature.Result is { Type.IsSpan: true })
        {
            var problem = Unsupported("a result cannot be a span, since nothing says how long it is; return its address, or fill a Span<T> parameter");
            return new SignatureMistake(problem, signature.Parameters.Count, IsInRegister: false);
        }

        var unnamed = signature.Parameters.Where(parameter => parameter.Register is null).ToList();
        var result = signature.Result is { Register: null } conventional ? ShapeOf(machine, conventional.Type) : (ValueShape?)null;
        var plan = machine.Convention.Plan([.. unnamed.Select(parameter => ShapeOf(machine, parameter.Type))], result);
        if (plan is null && values.FindIndex(value => value.Register is null) is >= 0 and var first)
        {
            var what = first < signature.Parameters.Count ? $"'{values[first].Name}'" : "the result";
            var example = machine.Registers.All.FirstOrDefault(register => register.Role == RegisterRole.General)?.Name;
            var wayOut = $"name its register, with in {example} in an annotation or [InRegister(\"{example}\")] in C#, or pass it as data at a label";
            return new SignatureMistake(Unsupported($"{machine.Id} has no convention for where {what} goes; {wayOut}"), first, IsInRegister: false);
        }

        return CheckSharing(machine, signature, unnamed, plan);
    }

    /// <summary>Why a property of some type could not be had at a label, if it could not.</summary>
    public static Problem? CheckData(Machine machine, CarriedType type, int? length, ImageSymbol? label)
    {
        if (type.IsSpan || (type == CarriedType.String && length is not null))
        {
            return Unsupported($"data is one value, a string, or a row of values such as {type.Scalar.Name}[10]");
        }

        var (cells, last) = ((length ?? 1L) * type.Scalar.CellsOn(machine), machine.DataSpace.AddressMask);
        return CheckType(machine, type) ?? (label is not null && ((ulong)label.Value > last || (ulong?)(cells - 1) > last - (ulong)label.Value)
            ? Unsupported(
                $"{cells} cells from '{label.Name}' (0x{Numerals.Hex((ulong)label.Value)}) go past the last address, 0x{Numerals.Hex(last)}; make it shorter or move it")
            : null);
    }

    /// <summary>Why a label cannot be a routine or data, on a machine that keeps the two apart.</summary>
    public static Problem? CheckLabel(Machine machine, ImageSymbol label, bool isData) =>
        label.Space is { } space && space != (isData ? machine.DataSpace : machine.CodeSpace)
            ? new Problem(
                Rules.UnboundMember, $"'{label.Name}' is in {space.Name}, but {(isData ? $"data must be in {machine.DataSpace}" : $"a routine must be in {machine.CodeSpace}")}")
            : null;

    private static Problem Unsupported(string message) => new(Rules.UnsupportedSignature, message);

    private static ValueShape ShapeOf(Machine machine, CarriedType type) =>
        type.PassedAs == PassedAs.Value ? type.Scalar.ShapeOn(machine)!.Value : DataTypes.AddressOn(machine);

    private static Problem? CheckType(Machine machine, CarriedType type) =>
        type.Scalar.ShapeOn(machine) is null ? Unsupported($"{machine.Id} has no floating-point format for {type.Scalar.Name}; use an integer type") : null;

    private static Problem? CheckRegister(Machine machine, SignatureValue value)
    {
        if (value.Register is not { } name)
        {
            return null;
        }

        if (RegisterNames.Find(machine, name) is not { } register)
        {
            var known = machine.Registers.All.Where(other => other.Role is RegisterRole.General or RegisterRole.Float).Select(other => other.Name).ToList();
            return Unsupported(
                $"{machine.Id} has no register '{name}'; it has {string.Join(", ", known.Count > 16 ? [.. known.Take(15), "...", known[known.Count - 1]] : known)}");
        }

        // An integer is range-checked as it passes, but part of a real number or an address is of no use.
        var needed = value.Type.PassedAs != PassedAs.Value ? Math.Min(machine.DataSpace.AddressBits, machine.Convention.WordWidth)
            : value.Type.Scalar.IsFloat ? ShapeOf(machine, value.Type).Width
            : 1;
        return register.Role == RegisterRole.Zero ? Unsupported($"{register} is always zero, so it cannot carry a value; name another register")
            : register.Width < needed ? Unsupported($"{value.Type} needs {needed} bits, but {register} has {register.Width}; name a wider register")
            : null;
    }

    private static SignatureMistake? CheckSharing(Machine machine, Signature signature, List<SignatureValue> unnamed, CallPlan? plan)
    {
        if (unnamed.Count == signature.Parameters.Count)
        {
            return null;
        }

        var users = new Dictionary<Register, string>();
        foreach (var register in new Effects(IrBuilder.Build(e => machine.Convention.Link(e, 0))).Writes.Where(register => register != machine.Convention.StackPointer))
        {
            users[register] = "the return address";
        }

        for (var i = 0; i < unnamed.Count; i++)
        {
            foreach (var register in plan!.Arguments[i].Select(place => place.Register).OfType<Register>())
            {
                users[register] = $"'{unnamed[i].Name}'";
            }
        }

        for (var i = 0; i < signature.Parameters.Count; i++)
        {
            if (signature.Parameters[i].Register is { } name && RegisterNames.Find(machine, name) is { } register)
            {
                if (users.TryGetValue(register, out var user))
                {
                    return new SignatureMistake(Unsupported($"{register} already carries {user}; name another register"), i, IsInRegister: true);
                }

                users[register] = $"'{signature.Parameters[i].Name}'";
            }
        }

        return null;
    }
}
