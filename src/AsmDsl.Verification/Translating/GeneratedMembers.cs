using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Runtime;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Translating;

/// <summary>
/// Recognises the methods and properties that the generator writes. What they are made of is public, so one that merely looks the part
/// could do anything. Each is therefore held to the exact code that it should have.
/// </summary>
internal static class GeneratedMembers
{
    /// <summary>The routine that a method calls, if it passes its arguments to that and does nothing else.</summary>
    public static RoutineSignature? RoutineOf(MethodInfo method, Simulator simulator)
    {
        var parameters = method.GetParameters();
        var isSpan = Array.ConvertAll(parameters, parameter => parameter.ParameterType.Name == typeof(Span<>).Name);
        var positions = Enumerable.Range(0, parameters.Length);
        string[] expected =
        [
            "argument 0", ".ctor",
            .. positions.SelectMany(Passing),
            nameof(RoutineCall.Invoke),
            .. positions.Where(i => isSpan[i]).SelectMany(i => (string[])[$"argument {i + 1}", nameof(RoutineCall.CopyBack)]),
            .. method.ReturnType == typeof(void) ? [] : (string[])[nameof(RoutineCall.Result)],
        ];
        var canBeOverridden = method.IsVirtual && !method.IsFinal;
        if (canBeOverridden || !MethodCode.Of(method).Select(Describe).OfType<string>().SequenceEqual(expected))
        {
            return null;
        }

        var arguments = parameters.Select(each => Expression.Default(each.ParameterType));
        var call = Expression.Call(Expression.Constant(simulator), method, arguments);
        var signature = simulator.Intercept(Expression.Lambda<Action>(call).Compile());
        var hasSameTypes = signature?.Parameters.Select(value => value.Type).SequenceEqual(parameters.Select(each => each.ParameterType));
        return hasSameTypes == true && (signature!.Result?.Type ?? typeof(void)) == method.ReturnType ? signature : null;

        // The address of a read-only span is not kept, since nothing is copied back from it.
        string[] Passing(int i) => parameters[i].ParameterType.Name == typeof(ReadOnlySpan<>).Name
            ? [$"argument {i + 1}", nameof(RoutineCall.Pass), "pop"]
            : [$"argument {i + 1}", nameof(RoutineCall.Pass)];
    }

    /// <summary>The data that a property reads and writes, if it does nothing else.</summary>
    public static DataAtAttribute? DataOf(MemberInfo member) =>
        member is PropertyInfo property && member.GetCustomAttribute<DataAtAttribute>() is { } data
        && Array.TrueForAll(property.GetAccessors(nonPublic: true), accessor => OnlyAccesses(accessor, data))
            ? data
            : null;

    /// <summary>What an instruction of a routine's method does. Null for one that only fetches the signature or moves a local.</summary>
    private static string? Describe(IlInstruction instruction) => instruction switch
    {
        { Argument: { } position } => $"argument {position}",
        { Name: "call" or "newobj", Member: { } member } when member.DeclaringType == typeof(RoutineCall) =>
            member.Name.StartsWith(nameof(RoutineCall.Pass), StringComparison.Ordinal) ? nameof(RoutineCall.Pass) : member.Name,
        { Name: "ldsfld", Member: FieldInfo { IsInitOnly: true } store }
            when store.FieldType == typeof(RoutineSignature) || store.FieldType == typeof(Lazy<RoutineSignature>) => null,
        { Member: { Name: "get_Value" } lazy } when lazy.DeclaringType == typeof(Lazy<RoutineSignature>) => null,
        { Member: { Name: "op_Implicit", DeclaringType: { IsByRefLike: true } span } } when !TrustedCode.IsUsers(span) => null,
        { Name: "ret" or ['l', 'd', 'l', 'o', 'c', ..] or ['s', 't', 'l', 'o', 'c', ..] } => null,
        _ => instruction.Name,
    };

    private static bool OnlyAccesses(MethodInfo accessor, DataAtAttribute data)
    {
        var code = Array.FindAll(MethodCode.Of(accessor), instruction => instruction.Name is not ("conv.i8" or "conv.u8"));
        if (code is not [{ Argument: 0 }, { Member: var memory }, { Constant: { } address }, .. var rest, { Member: MethodInfo access }, _])
        {
            return false;
        }

        var isOnOwnMemory = memory?.DeclaringType == typeof(Simulator) && access.DeclaringType == typeof(SimulatorMemory);
        var isPlain = (access.Name, rest) switch
        {
            (nameof(SimulatorMemory.Read), []) => access.ReturnType == accessor.ReturnType,
            (nameof(SimulatorMemory.View), [var length]) => length.Constant == data.Length,
            (nameof(SimulatorMemory.Write), [{ Argument: 1 }]) =>
                access.GetGenericArguments()[0] == accessor.GetParameters()[0].ParameterType,
            _ => false,
        };
        return isOnOwnMemory && isPlain && (address == data.Address || (uint)address == data.Address) && !accessor.IsVirtual;
    }
}
