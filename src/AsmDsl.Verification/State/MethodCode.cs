using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;

namespace AsmDsl.Verification.State;

/// <summary>Reads the IL of a method.</summary>
internal static class MethodCode
{
    private const byte TwoBytePrefix = 0xFE;

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    private static readonly ConcurrentDictionary<MethodBase, IlInstruction[]> Known = [];

    /// <summary>Its instructions, without those that only a debugger or a coverage tool wants. None if it has no IL.</summary>
    public static IlInstruction[] Of(MethodBase method) => Known.GetOrAdd(method, Read);

    /// <summary>The field that a method does nothing but return, or null.</summary>
    public static FieldInfo? FieldReturnedBy(MethodInfo method) => Of(method) switch
    {
        [{ Name: "ldsfld", Member: FieldInfo shared }, { Name: "ret" }] => shared,
        [{ Name: "ldarg.0" }, { Name: "ldfld", Member: FieldInfo own }, { Name: "ret" }] when !method.IsStatic => own,
        _ => null,
    };

    private static IlInstruction[] Read(MethodBase method)
    {
        var code = new List<IlInstruction>();
        ReadOnlySpan<byte> rest = method.GetMethodBody()?.GetILAsByteArray();
        while (!rest.IsEmpty)
        {
            var op = Codes[rest[0] == TwoBytePrefix ? BinaryPrimitives.ReadInt16BigEndian(rest) : rest[0]];
            var operand = rest.Slice(op.Size, OperandSize(op, rest[op.Size..]));
            rest = rest[(op.Size + operand.Length)..];
            var number = NumberIn(operand);
            var member = NamesMember(op) ? Resolve(method, (int)number) : null;
            if (member is not null && TrustedCode.IsCoverageTool(member.DeclaringType) && code is [.., { Constant: not null }])
            {
                code.RemoveAt(code.Count - 1);
            }
            else if (op != OpCodes.Nop && !(op == OpCodes.Br_S && number == 0))
            {
                code.Add(new IlInstruction(op.Name!, number, member));
            }
        }

        // A debug build passes the result through a local.
        var isResultStored = code is [.., { Name: ['s', 't', 'l', 'o', 'c', .. var stored] } store, var load, { Name: "ret" }]
            && load == store with { Name = "ldloc" + stored };
        if (isResultStored)
        {
            code.RemoveRange(code.Count - 3, 2);
        }

        return [.. code];
    }

    private static bool NamesMember(OpCode op) =>
        op.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok;

    private static int OperandSize(OpCode op, ReadOnlySpan<byte> following) => op.OperandType switch
    {
        OperandType.InlineNone => 0,
        OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
        OperandType.InlineVar => 2,
        OperandType.InlineI8 or OperandType.InlineR => 8,
        OperandType.InlineSwitch => 4 + (4 * BinaryPrimitives.ReadInt32LittleEndian(following)),
        _ => 4,
    };

    private static long NumberIn(ReadOnlySpan<byte> operand) => operand.Length switch
    {
        1 => (sbyte)operand[0],
        2 => BinaryPrimitives.ReadInt16LittleEndian(operand),
        4 => BinaryPrimitives.ReadInt32LittleEndian(operand),
        8 => BinaryPrimitives.ReadInt64LittleEndian(operand),
        _ => 0,
    };

    private static MemberInfo? Resolve(MethodBase method, int token)
    {
        try
        {
            var ownArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
            return method.Module.ResolveMember(token, method.DeclaringType?.GetGenericArguments(), ownArguments);
        }
        catch (Exception failure) when (failure is ArgumentException or IOException or TypeLoadException or BadImageFormatException)
        {
            throw new UndecidedException(
                $"the code of {method.Name} cannot be read, so nothing is known of what it does: {failure.Message}");
        }
    }
}
