using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>What a machine can carry, whether an annotation or a C# declaration asks for it.</summary>
internal static class SignatureRules
{
    public const int LongestName = 200;

    public const int MostParameters = 255;

    private const int MostRegistersListed = 16;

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
            const string Message =
                "a result cannot be a span, since nothing says how long it is; return its address, or fill a Span<T> parameter";
            return new SignatureMistake(Unsupported(Message), signature.Parameters.Count, IsInRegister: false);
        }

        var conventional = signature.Parameters.Where(parameter => parameter.Register is null).ToList();
        ValueShape? resultShape = signature.Result is { Register: null } result ? ShapeOf(machine, result.Type) : null;
        var plan = machine.Convention.Plan([.. conventional.Select(parameter => ShapeOf(machine, parameter.Type))], resultShape);
        var firstConventional = values.FindIndex(value => value.Register is null);
        if (plan is null && firstConventional >= 0)
        {
            var what = firstConventional < signature.Parameters.Count ? $"'{values[firstConventional].Name}'" : "the result";
            return new SignatureMistake(NoConvention(machine, what), firstConventional, IsInRegister: false);
        }

        return CheckSharing(machine, signature, conventional, plan);
    }

    /// <summary>Whether a property can have this type on any machine.</summary>
    public static bool CanBeData(CarriedType type, int? length) => type == CarriedType.String ? length is null : !type.IsSpan;

    /// <summary>Why a property of some type could not be had at a label, if it could not.</summary>
    public static Problem? CheckData(Machine machine, CarriedType type, int? length, ImageSymbol? label)
    {
        if (!CanBeData(type, length))
        {
            return Unsupported($"data is one value, a string, or a row of values such as {type.Scalar.Name}[10]");
        }

        if (CheckType(machine, type) is { } badType)
        {
            return badType;
        }

        return label is null ? null : CheckExtent(machine, label, (length ?? 1L) * type.Scalar.CellsOn(machine));
    }

    /// <summary>Why a label cannot be a routine or data, on a machine that keeps the two apart.</summary>
    public static Problem? CheckLabel(Machine machine, ImageSymbol label, bool isData)
    {
        var wanted = isData ? machine.DataSpace : machine.CodeSpace;
        if (label.Space is null || label.Space == wanted)
        {
            return null;
        }

        var what = isData ? "data" : "a routine";
        return new Problem(Rules.UnboundMember, $"'{label.Name}' is in {label.Space.Name}, but {what} must be in {wanted}");
    }

    private static Problem Unsupported(string message) => new(Rules.UnsupportedSignature, message);

    private static ValueShape ShapeOf(Machine machine, CarriedType type) =>
        type.PassedAs == PassedAs.Value ? type.Scalar.ShapeOn(machine)!.Value : DataTypes.AddressOn(machine);

    private static Problem NoConvention(Machine machine, string what)
    {
        var example = machine.Registers.All.FirstOrDefault(register => register.Role == RegisterRole.General)?.Name;
        return Unsupported(
            $"{machine.Id} has no convention for where {what} goes; name its register, with in {example} in an annotation "
            + $"or [InRegister(\"{example}\")] in C#, or pass it as data at a label");
    }

    private static Problem? CheckType(Machine machine, CarriedType type) => type.Scalar.ShapeOn(machine) is null
        ? Unsupported($"{machine.Id} has no floating-point format for {type.Scalar.Name}; use an integer type")
        : null;

    private static Problem? CheckExtent(Machine machine, ImageSymbol label, long? cells)
    {
        var start = (ulong)label.Value;
        var last = machine.DataSpace.AddressMask;
        var overruns = start > last || (ulong?)(cells - 1) > last - start;
        if (!overruns)
        {
            return null;
        }

        return Unsupported(
            $"{cells} cells from '{label.Name}' (0x{Numerals.Hex(start)}) go past the last address, 0x{Numerals.Hex(last)}; "
            + "make it shorter or move it");
    }

    private static Problem? CheckRegister(Machine machine, SignatureValue value)
    {
        if (value.Register is not { } name)
        {
            return null;
        }

        if (RegisterNames.Find(machine, name) is not { } register)
        {
            return Unsupported($"{machine.Id} has no register '{name}'; it has {ListRegisters(machine)}");
        }

        if (register.Role == RegisterRole.Zero)
        {
            return Unsupported($"{register} is always zero, so it cannot carry a value; name another register");
        }

        var needed = BitsNeeded(machine, value.Type);
        return register.Width < needed
            ? Unsupported($"{value.Type} needs {needed} bits, but {register} has {register.Width}; name a wider register")
            : null;
    }

    // An integer is range-checked as it passes, but part of a real number or of an address is of no use.
    private static int BitsNeeded(Machine machine, CarriedType type) => type switch
    {
        { PassedAs: not PassedAs.Value } => Math.Min(machine.DataSpace.AddressBits, machine.Convention.WordWidth),
        { Scalar.IsFloat: true } => ShapeOf(machine, type).Width,
        _ => 1,
    };

    private static string ListRegisters(Machine machine)
    {
        var names = machine.Registers.All
            .Where(register => register.Role is RegisterRole.General or RegisterRole.Float)
            .Select(register => register.Name)
            .ToList();
        if (names.Count > MostRegistersListed)
        {
            names = [.. names.Take(MostRegistersListed - 1), "...", names[names.Count - 1]];
        }

        return string.Join(", ", names);
    }

    /// <summary>Finds a named register that the return address or another parameter already has.</summary>
    private static SignatureMistake? CheckSharing(Machine machine, Signature signature, List<SignatureValue> conventional, CallPlan? plan)
    {
        if (conventional.Count == signature.Parameters.Count)
        {
            return null;
        }

        var users = new Dictionary<Register, string>();
        var linking = new Effects(IrBuilder.Build(e => machine.Convention.Link(e, 0)));
        foreach (var register in linking.Writes.Where(register => register != machine.Convention.StackPointer))
        {
            users[register] = "the return address";
        }

        for (var i = 0; i < conventional.Count; i++)
        {
            foreach (var register in plan!.Arguments[i].Select(place => place.Register).OfType<Register>())
            {
                users[register] = $"'{conventional[i].Name}'";
            }
        }

        for (var i = 0; i < signature.Parameters.Count; i++)
        {
            if (signature.Parameters[i].Register is { } name && RegisterNames.Find(machine, name) is { } register)
            {
                if (users.TryGetValue(register, out var user))
                {
                    var problem = Unsupported($"{register} already carries {user}; name another register");
                    return new SignatureMistake(problem, i, IsInRegister: true);
                }

                users[register] = $"'{signature.Parameters[i].Name}'";
            }
        }

        return null;
    }
}
