using System.Numerics;
using System.Runtime.CompilerServices;
using AsmDsl.Building;
using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Builders;
using AsmDsl.Generator.Declarations;
using AsmDsl.Isa;
using AsmDsl.MachineGenerator;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Describing;

/// <summary>Stands in for a described machine's classes, which the compiler has as symbols and cannot call.</summary>
/// <remarks>
/// The classes hold their own description, as constants. Writing them again from that tells what each member does, whether they
/// are in this project or in a compiled library. Their values are held as <see cref="DescribedRegister"/> and
/// <see cref="DescribedOperand"/>.
/// </remarks>
internal sealed class DescribedLibrary
{
    private static readonly ConditionalWeakTable<INamespaceSymbol, DescribedLibrary?> Known = new();

    private DescribedLibrary(DescribedMachine machine) => Machine = machine;

    public DescribedMachine Machine { get; }

    private Family Family => MachineClasses.Of(Machine).Family;

    /// <summary>The library that a type or member was generated for, if it was.</summary>
    public static DescribedLibrary? Of(ISymbol? symbol)
    {
        var type = symbol as INamedTypeSymbol ?? symbol?.ContainingType;
        var space = type is { ContainingType: null } ? type.ContainingNamespace : null;
        var mayBeOne = space?.ContainingNamespace is { Name: KnownAttributes.Namespace, ContainingNamespace.IsGlobalNamespace: true };
        return mayBeOne && In(space!) is { } library && library.Family.HasType(type!.Name) ? library : null;
    }

    /// <summary>The described machines that an assembly has classes for.</summary>
    public static IEnumerable<DescribedMachine> MachinesIn(IAssemblySymbol assembly) => assembly.GlobalNamespace
        .GetMembers(KnownAttributes.Namespace)
        .OfType<INamespaceSymbol>()
        .SelectMany(root => root.GetNamespaceMembers())
        .Select(space => In(space)?.Machine)
        .OfType<DescribedMachine>();

    public static IEnumerable<DescribedMachine> MachinesReferencedBy(IAssemblySymbol assembly) =>
        assembly.Modules.First().ReferencedAssemblySymbols.Where(MayHaveMachines).SelectMany(MachinesIn).Distinct();

    /// <summary>What a generated member does; null if it is none of those that are written from the instruction tables.</summary>
    public Member? Find(IMethodSymbol method)
    {
        var operands = method.OriginalDefinition.Parameters.TakeWhile(parameter => parameter.Type.Name != nameof(NoMoreOperands));
        return Family.Members.Find(method.ContainingType.Name, method.Name, operands.Select(parameter => NameOf(parameter.Type)));
    }

    /// <summary>Null if the id is not this machine's.</summary>
    public DescribedBuilder? CreateBuilder(string? id) =>
        id is null || id.Equals(Machine.Id, StringComparison.OrdinalIgnoreCase) ? new DescribedBuilder(Machine) : null;

    public object DefaultOf(ITypeSymbol type) =>
        RegisterType(type.Name) is { } registers ? Register(registers, RegisterWriter.DefaultOf(registers)) : Unknown.Value;

    /// <summary>An operand to stand for one that is not known, so that the rest of its statement can still be checked.</summary>
    public object PlaceholderFor(ITypeSymbol type) =>
        RegisterType(type.Name) is { } registers ? Register(registers, Recording.Unknown) : Operand(type.Name, Recording.Unknown, []);

    /// <summary>Applies one of the implicit conversions to an operand.</summary>
    public object Convert(object value, ITypeSymbol target)
    {
        var source = TypeNameOf(value);
        if (source == target.Name)
        {
            return value;
        }

        var member = source is null ? null : Family.Members.Find(target.Name, WellKnownMemberNames.ImplicitConversionName, [source]);
        if (member is not Member.Conversion found)
        {
            return Unknown.Value;
        }

        var part = found.MakesValue ? Library.Convert(value, typeof(AsmValue)) : value;
        return Operand(target.Name, AsmOperand.Implicit, [part, .. ClearFlags(found.ClearFlags)]);
    }

    /// <summary>Does what a member of a register, an operand or the functions would do, and throws what it would throw.</summary>
    public object? Call(IMethodSymbol method, object? receiver, object?[] arguments)
    {
        var type = method.ContainingType.Name;
        switch (Find(method))
        {
            case Member.Register register:
                return Register(RegisterType(type)!, register.Spelling);
            case Member.Operand operand:
                object?[] parts = operand.NegatesLast ? [arguments[0], -(AsmValue)arguments[1]!] : arguments;
                return Operand(method.ReturnType.Name, operand.Selector, [.. parts, .. ClearFlags(operand.ClearFlags)]);
            case Member.Function function:
                return AsmValue.Apply(new MachineDescription(Machine), function.Name, (AsmValue)arguments[0]!);
            case null when RegisterType(type) is { } registers:
                return CallOnRegister(registers, method.Name, receiver, arguments);
            default:
                return method.AssociatedSymbol?.Name == nameof(AsmValue.Here) ? AsmValue.Here : Unknown.Value;
        }
    }

    private static bool MayHaveMachines(IAssemblySymbol assembly) =>
        assembly.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == Library.BuildersName));

    private static DescribedLibrary? In(INamespaceSymbol space) => Known.GetValue(space, static space =>
    {
        var holder = space.GetTypeMembers($"{space.Name}Machine").FirstOrDefault();
        var machine = (Constant(MachineClasses.NameConstant), Constant(MachineClasses.TextConstant)) is ({ } name, { } text)
            ? UserMachines.Read(name, text, new DiagnosticBag())
            : null;
        return machine is null ? null : new DescribedLibrary(machine);

        string? Constant(string name) => (holder?.GetMembers(name).FirstOrDefault() as IFieldSymbol)?.ConstantValue as string;
    });

    /// <summary>A type as <see cref="MemberTable"/> has it.</summary>
    private static string NameOf(ITypeSymbol type) => Primitives.WithoutNullable(type)! switch
    {
        { SpecialType: SpecialType.System_Boolean } => "bool",
        { SpecialType: SpecialType.System_Double } => "double",
        { SpecialType: SpecialType.System_String } => "string",
        INamedTypeSymbol { TypeArguments: [var item] } list => $"{list.Name}<{NameOf(item)}>",
        var other => other.Name,
    };

    /// <summary>The type that a value has as the argument of a conversion.</summary>
    private static string? TypeNameOf(object value) => value switch
    {
        DescribedRegister register => register.Type,
        DescribedOperand operand => operand.Type,
        AsmValue => nameof(AsmValue),
        string => "string",
        _ => Primitives.AsInteger(value) is null ? null : nameof(BigInteger),
    };

    private static IEnumerable<object> ClearFlags(int count) => Enumerable.Repeat<object>(false, count);

    private static DescribedRegister Register(OperandType<RegisterClass> type, string spelling) => new(type.Name, type.Key, spelling);

    private static object CallOnRegister(OperandType<RegisterClass> type, string method, object? receiver, object?[] arguments)
    {
        var spellings = RegisterWriter.SpellingsOf(type);
        return (method, receiver, arguments) switch
        {
            ("get_Number", DescribedRegister register, _) =>
                spellings.FirstOrDefault(each => each.Preferred == register.Spelling)?.Number ?? 0,
            ("FromNumber", _, [int number]) => spellings.FirstOrDefault(each => each.Number == number) is { } found
                ? Register(type, found.Preferred)
                : throw new ArgumentOutOfRangeException(null, RegisterWriter.NoSuchNumber(type.Name)),
            (nameof(Equals), DescribedRegister register, [var other]) => register.Equals(other),
            (WellKnownMemberNames.EqualityOperatorName, _, [var left, var right]) => Equals(left, right),
            (WellKnownMemberNames.InequalityOperatorName, _, [var left, var right]) => !Equals(left, right),
            _ => Unknown.Value,
        };
    }

    private OperandType<RegisterClass>? RegisterType(string name) => Family.RegisterTypes.Find(type => type.Name == name);

    private object Operand(string name, string selector, object?[] parts) => Family.ModeTypes.Find(type => type.Name == name) is { } type
        ? new DescribedOperand(name, type.Key, selector, parts!)
        : Unknown.Value;
}
