using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Simulation.Compiling;

namespace AsmDsl.Verification.State;

/// <summary>Says which objects all inputs may share, and which can be copied. Anything else makes a claim unknown.</summary>
internal static class ObjectKinds
{
    // No claim can see a change to one of these, and all are safe on several threads.
    private static readonly Type[] SharedTypes =
    [
        typeof(string), typeof(BigInteger), typeof(MemberInfo), typeof(Regex), typeof(Encoding), typeof(StringComparer),
        typeof(CancellationToken), typeof(CodeCoverage),
        typeof(Machine), typeof(CallingConvention), typeof(Register), typeof(MemorySpace), typeof(Service), typeof(SettingValues),
        typeof(ProgramImage), typeof(ProgramSegment), typeof(Image), typeof(DeferredProgram), typeof(RoutineSignature),
        typeof(SharedProgram), typeof(ImagePages), typeof(ShadowLayout),
        typeof(Instruction), typeof(DecodedInstruction), typeof(Site[]), typeof(CompiledRegion),
    ];

    private static readonly ConcurrentDictionary<Type, bool> KnownShared = [];
    private static readonly ConcurrentDictionary<Machine, object[]> Descriptions = [];

    /// <summary>Whether every value of a type may be shared.</summary>
    public static bool IsShared(Type type) => KnownShared.GetOrAdd(type, static type =>
        type.IsPrimitive || type.IsEnum || IsTestLog(type)
        || (!TrustedCode.IsUsers(type) && Array.Exists(SharedTypes, type.IsAssignableTo)));

    public static bool IsShared(object value) =>
        IsShared(value.GetType()) || value is CultureInfo { IsReadOnly: true } or NumberFormatInfo { IsReadOnly: true };

    /// <summary>
    /// The objects that describe a kind of machine to its environments. They are those that two fresh ones have in common.
    /// </summary>
    public static object[] DescriptionsOf(Machine machine) => Descriptions.GetOrAdd(machine, static machine =>
    {
        var one = machine.CreateEnvironment();
        var other = machine.CreateEnvironment();
        var common = TypeShape.Of(one.GetType()).Fields.Where(field => ReferenceEquals(field.GetValue(one), field.GetValue(other)));
        return [.. common.Select(field => field.GetValue(one)).OfType<object>()];
    });

    /// <summary>Whether copying the fields of a type's objects makes one that behaves alike.</summary>
    public static bool CanCopy(Type type)
    {
        if (type == Random.Shared.GetType() || type.IsAssignableTo(typeof(Exception)))
        {
            return false;
        }

        if (!TrustedCode.IsUsers(type))
        {
            return TrustedCode.Allows(type);
        }

        var hasFinalizer = type.GetMethod("Finalize", BindingFlags.Instance | BindingFlags.NonPublic)?.DeclaringType == type;
        return !hasFinalizer && CanCopy(type.BaseType!);
    }

    /// <summary>What a collection finds by hashing. The copy of such a key could have another hash code.</summary>
    public static IEnumerable<object?> KeysOf(object value)
    {
        var type = value.GetType();
        if (TrustedCode.IsUsers(type))
        {
            type = type.BaseType!;
            while (TrustedCode.IsUsers(type))
            {
                type = type.BaseType!;
            }
        }

        var hasPlainKeys = type.GenericTypeArguments is [var first, ..] && IsShared(first);
        return value switch
        {
            _ when hasPlainKeys || !type.IsAssignableTo(typeof(IEnumerable)) => [],
            IDictionary dictionary => KeysOf(dictionary.GetEnumerator()),
            IEnumerable set when type.GetInterface("ISet`1") is not null => set.Cast<object?>(),
            IEnumerable groups when type.GetInterface("ILookup`2") is not null =>
                groups.Cast<object>().Select(group => group.GetType().GetProperty("Key")?.GetValue(group)),
            _ => [],
        };
    }

    /// <summary>Whether a field only keeps a view that a dictionary makes of itself when first asked, and so tells of no change.</summary>
    public static bool IsCachedView(FieldInfo field) =>
        field.FieldType is { Name: "KeyCollection" or "ValueCollection", Namespace: "System.Collections.Generic" }
        && field.DeclaringType!.Namespace == field.FieldType.Namespace;

    public static bool IsTestLog(Type type) =>
        type.Assembly.FullName?.StartsWith("xunit", StringComparison.Ordinal) == true && type.GetInterface("ITestOutputHelper") is not null;

    private static IEnumerable<object?> KeysOf(IDictionaryEnumerator entries)
    {
        while (entries.MoveNext())
        {
            yield return entries.Key;
        }
    }
}
