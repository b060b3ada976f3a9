using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using AsmDsl.Runtime;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.State;

/// <summary>Reads all the user's code that an expression could run, to learn which fields it could touch.</summary>
/// <remarks>
/// It errs towards more. A virtual call could reach any override, so all those of a type are read as soon as the type is made or met.
/// Code that is neither the user's nor <see cref="TrustedCode"/> is refused, reflection included. So a field of the user's that no
/// code here names is never touched.
/// </remarks>
internal sealed class CodeScanner
{
    private const int MostMethods = 4096;
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly HashSet<MemberInfo> seen = [];
    private readonly Queue<MethodBase> unread = [];
    private readonly HashSet<FieldInfo> statics = [];
    private readonly HashSet<(Module, int)> named = [];
    private readonly HashSet<(Module, int)> written = [];

    // Only for messages.
    private MethodBase? reading;

    /// <summary>Goes up whenever anything is learnt.</summary>
    public int Version => seen.Count + named.Count + statics.Count;

    /// <summary>Whether the code could run a machine or look inside one.</summary>
    public bool UsesMachines { get; private set; }

    public IEnumerable<FieldInfo> Statics => statics;

    /// <summary>Whether the code could read or write a field.</summary>
    public bool Touches(FieldInfo field)
    {
        var owner = field.DeclaringType!;
        if (owner.IsValueType || !TrustedCode.IsUsers(owner))
        {
            return UsesMachines || !owner.IsAssignableTo(typeof(Simulator));
        }

        return named.Contains(Identify(field));
    }

    public bool Writes(FieldInfo field) => written.Contains(Identify(field));

    public void Add(Expression expression)
    {
        var targets = Expressions.Targets(expression);
        foreach (var node in Expressions.Parts(expression))
        {
            Note(node, isWritten: targets.Contains(node));
        }

        ReadAll();
    }

    /// <summary>Adds the code that could be run through an object.</summary>
    public void Meet(object value)
    {
        AddType(value.GetType());
        foreach (var part in (value as Delegate)?.GetInvocationList() ?? [])
        {
            AddMethod(part.Method);
        }

        ReadAll();
    }

    /// <summary>A field's declaration, which is the same whatever the type arguments of its class.</summary>
    private static (Module, int) Identify(FieldInfo field) => (field.Module, field.MetadataToken);

    /// <summary>A static constructor runs only once, so what it does belongs to the state that all inputs start from.</summary>
    private static void Initialize(Type type)
    {
        try
        {
            if (!type.ContainsGenericParameters)
            {
                RuntimeHelpers.RunClassConstructor(type.TypeHandle);
            }
        }
        catch (TypeInitializationException)
        {
            // It is thrown again wherever an input reaches the type.
        }
    }

    /// <summary>The compiler's caches of delegates, and what a generated class works out once about its program.</summary>
    private static bool IsCache(FieldInfo field) => field.IsStatic
        && (field.DeclaringType!.Name.StartsWith("<>", StringComparison.Ordinal)
            || field.DeclaringType.GetField("Program", Declared)?.FieldType == typeof(DeferredProgram));

    private static bool WorksOnMachine(MethodBase method)
    {
        var isOnObject = method is MethodInfo { IsStatic: false } && method.DeclaringType != typeof(RunOptions);
        return isOnObject || Array.Exists(method.GetParameters(), parameter => parameter.ParameterType.IsAssignableTo(typeof(Simulator)));
    }

    private void Note(Expression node, bool isWritten)
    {
        if (node.Type.IsValueType || node is NewExpression)
        {
            AddType(node.Type);
        }

        if (node.NodeType is ExpressionType.Loop or ExpressionType.Goto or ExpressionType.Dynamic or ExpressionType.Extension)
        {
            throw new UndecidedException($"the claim has a node of the kind {node.NodeType}, which no C# lambda has; put it in a method");
        }

        foreach (var (member, isSet) in Expressions.MembersOf(node))
        {
            AddMember(member, isWritten || isSet);
        }
    }

    private void AddMember(MemberInfo? member, bool isWritten)
    {
        switch (member)
        {
            case PropertyInfo property:
                AddMember(property.GetMethod, isWritten);
                AddMember(isWritten ? property.SetMethod : null, isWritten);
                break;
            case FieldInfo field:
                AddField(field, isWritten);
                break;
            case MethodBase method:
                AddMethod(method);
                break;
            case Type { IsValueType: true } type:
                AddType(type);
                break;
        }
    }

    private void AddField(FieldInfo field, bool isWritten)
    {
        if (!TrustedCode.IsUsers(field.DeclaringType!))
        {
            Require(field);
        }
        else if (!IsCache(field))
        {
            named.Add(Identify(field));
            if (field.IsStatic && statics.Add(field))
            {
                Initialize(field.DeclaringType!);
            }

            if (isWritten)
            {
                written.Add(Identify(field));
            }
        }
    }

    private void AddMethod(MethodBase method)
    {
        if (method.DeclaringType is not { } type)
        {
            throw new UndecidedException("the claim calls code that was compiled at run time, which cannot be read; use a plain method");
        }

        if (!seen.Add(method) || (ObjectKinds.IsTestLog(type) && method.Name == nameof(TextWriter.WriteLine)))
        {
            return;
        }

        AddTypeArguments(method.IsGenericMethod ? method.GetGenericArguments() : []);
        AddTypeArguments(type.GenericTypeArguments);
        if (!TrustedCode.IsUsers(type))
        {
            Require(method);
            UsesMachines |= TrustedCode.IsOwn(type) && WorksOnMachine(method);
        }
        else if (!method.IsAbstract && !type.IsAssignableTo(typeof(Delegate)))
        {
            Initialize(type);
            unread.Enqueue(method);
            if (method.IsConstructor)
            {
                AddType(type);
            }
        }
    }

    /// <summary>Generic code can make an object of a type argument, and call its interfaces.</summary>
    private void AddTypeArguments(Type[] arguments)
    {
        foreach (var argument in arguments.Where(argument => !argument.IsGenericParameter))
        {
            AddType(argument);
            if (TrustedCode.IsUsers(argument) && argument.GetConstructor(Type.EmptyTypes) is { } constructor)
            {
                AddMethod(constructor);
            }
        }
    }

    private void AddType(Type type)
    {
        if (type.IsGenericParameter || !seen.Add(type))
        {
            return;
        }

        AddTypeArguments(type.HasElementType ? [type.GetElementType()!] : type.GenericTypeArguments);
        if (!TrustedCode.IsUsers(type) || type.IsInterface)
        {
            return;
        }

        // The maps add static members of interfaces, and the methods that interfaces implement themselves.
        var implementations = type.GetInterfaces().SelectMany(contract => type.GetInterfaceMap(contract).TargetMethods);
        var overrides = type.GetMethods(Declared).Where(method => method.IsVirtual).Concat(implementations.OfType<MethodInfo>());
        foreach (var method in overrides.Where(method => TrustedCode.IsUsers(method.DeclaringType!)))
        {
            AddMethod(method);
        }

        AddType(type.BaseType!);
    }

    private void ReadAll()
    {
        while (unread.TryDequeue(out reading))
        {
            var code = MethodCode.Of(reading);
            var hasPointers = reading.GetMethodBody()?.LocalVariables.Any(local => local.LocalType.IsPointer) == true;
            if (code.Length == 0 || hasPointers || Array.Exists(code, instruction => instruction.Name == "calli"))
            {
                throw Refuse("native code or pointers");
            }

            if (seen.Count > MostMethods)
            {
                throw Refuse("more code than the prover reads");
            }

            foreach (var (name, _, member) in code)
            {
                AddMember(member, isWritten: name is "stfld" or "stsfld" or "ldflda" or "ldsflda");
            }
        }
    }

    private void Require(MemberInfo member)
    {
        if (!TrustedCode.Allows(member))
        {
            throw Refuse(Wording.Of(member));
        }
    }

    private UndecidedException Refuse(string what)
    {
        var user = reading is null ? "the claim" : Wording.Of(reading);
        return new UndecidedException(
            $"{user} uses {what}, which may not do the same for every input; work out what you need before the proof, and capture that");
    }
}
