using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Making objects, and the members that the compiler writes for records. Only a strict interpreter makes any but builders and operands.
internal sealed partial class Interpreter
{
    // What an object initializer is setting up.
    private Variable? initializing;

    /// <summary>Whether a type has nothing that could run or be laid out behind the interpreter's back.</summary>
    private static bool IsPlain(INamedTypeSymbol type)
    {
        var hasNoBase = type.IsValueType || type.BaseType?.SpecialType == SpecialType.System_Object;
        var hasOwnLayout =
            type.GetAttributes().Any(attribute => attribute.AttributeClass?.Name is "StructLayoutAttribute" or "InlineArrayAttribute");
        var hasStaticConstructor = type.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared);
        var isInOnePart = Library.IsUsers(type) && type.DeclaringSyntaxReferences.Length == 1;
        return hasNoBase && !hasOwnLayout && !hasStaticConstructor && isInOnePart && !type.IsRefLikeType;
    }

    private static string StorageName(ISymbol member) => ((member as IFieldSymbol)?.AssociatedSymbol ?? member).Name;

    private static void WriteField(Variable owner, string name, object? value)
    {
        var target = (UserObject)owner.Value!;
        if (target.Type.IsValueType)
        {
            target = target.Copy();
            target.Fields[name] = value;
            owner.Value = target;
        }
        else
        {
            target.Fields[name] = value;
        }
    }

    private SyntaxNode? SyntaxOf(ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);

    /// <summary>An object with every field at its default. Null if its type is not modelled.</summary>
    private UserObject? Allocate(INamedTypeSymbol type)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!isStrict || !IsPlain(type))
        {
            return null;
        }

        var fields = new Dictionary<string, object?>();
        foreach (var field in type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic))
        {
            fields[StorageName(field)] = DefaultOf(field.Type);
        }

        return new UserObject(type, fields);
    }

    private object? Create(IObjectCreationOperation creation)
    {
        var type = Resolve(creation.Type)!;
        var isAllowed = isStrict || (creation.Initializer is null && Library.Owns(type));
        if (!isAllowed || creation.Constructor is not { } constructor)
        {
            return Opaque(creation);
        }

        if (EvaluateArguments(creation.Arguments, constructor.Parameters.Length) is not { } arguments)
        {
            return UncertainValue(creation);
        }

        object? created;
        if (Library.IsBuilder(type))
        {
            created = CreateBuilder(type, arguments.FirstOrDefault()?.Value as string);
        }
        else if (type.IsValueType && constructor is { IsImplicitlyDeclared: true, Parameters: [] })
        {
            created = DefaultOf(type);
        }
        else
        {
            created = IsUserType(type)
                ? Construct(creation, (INamedTypeSymbol)type, constructor, arguments)
                : Invoke(creation, constructor, null, arguments);
        }

        return Initialize(new Variable(Known(created, creation)), creation.Initializer);
    }

    private object? Construct(IOperation site, INamedTypeSymbol type, IMethodSymbol constructor, Variable[] arguments)
    {
        var self = new Variable(Known(Allocate(type) ?? (object)Unknown.Value, site));
        RunConstructor(site, constructor, self, arguments);
        return self.Value;
    }

    private void RunConstructor(IOperation site, IMethodSymbol constructor, Variable self, Variable[] arguments)
    {
        var inner = new Frame(constructor.OriginalDefinition) { This = self };
        BindTypeArguments(inner, constructor);
        Enter(site, inner, arguments, () =>
        {
            RunConstructorBody(site, constructor.OriginalDefinition, self);
            return null;
        });
    }

    private void RunConstructorBody(IOperation site, IMethodSymbol constructor, Variable self)
    {
        var type = constructor.ContainingType;
        if (constructor is { IsImplicitlyDeclared: true, Parameters: [] })
        {
            RunFieldInitializers(type, self);
        }
        else if (!constructor.IsImplicitlyDeclared && SyntaxOf(constructor) is TypeDeclarationSyntax)
        {
            RunPrimaryConstructor(constructor, self);
        }
        else if (bodies.ConstructorOf(constructor) is { } body)
        {
            var first = (body.Initializer as IExpressionStatementOperation)?.Operation as IInvocationOperation;
            if (first is { TargetMethod: { IsImplicitlyDeclared: false } other } && AreSame(other.ContainingType.OriginalDefinition, type))
            {
                RunConstructor(first, other, self, EvaluateArguments(first.Arguments, other.Parameters.Length)!);
            }
            else
            {
                RunFieldInitializers(type, self);
            }

            Execute(body.BlockBody ?? body.ExpressionBody);
        }
        else
        {
            Cannot(site);
        }
    }

    private void RunPrimaryConstructor(IMethodSymbol constructor, Variable self)
    {
        var type = constructor.ContainingType;
        foreach (var parameter in constructor.Parameters)
        {
            if (type.GetMembers(parameter.Name) is [IPropertySymbol property] && SyntaxOf(property) is ParameterSyntax)
            {
                WriteField(self, property.Name, frame.Variables[parameter].Value);
            }
        }

        RunFieldInitializers(type, self);
        foreach (var parameter in type.IsRecord ? [] : constructor.Parameters)
        {
            WriteField(self, UserObject.CapturedName(parameter), frame.Variables[parameter].Value);
        }
    }

    private void RunFieldInitializers(INamedTypeSymbol type, Variable self)
    {
        foreach (var member in type.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic))
        {
            if (bodies.InitialValueOf(member) is { } initializer)
            {
                WriteField(self, member.Name, Evaluate(initializer));
            }
        }
    }

    private object? Initialize(Variable target, IObjectOrCollectionInitializerOperation? initializer)
    {
        var outer = initializing;
        initializing = target;
        try
        {
            foreach (var step in initializer?.Initializers ?? [])
            {
                if (step is IMemberInitializerOperation nested)
                {
                    Initialize(ReceiverVariable(nested.InitializedMember), nested.Initializer);
                }
                else
                {
                    Evaluate(step);
                }
            }

            return target.Value;
        }
        finally
        {
            initializing = outer;
        }
    }

    private UserObject CreateAnonymous(IAnonymousObjectCreationOperation creation)
    {
        var fields = new Dictionary<string, object?>();
        foreach (var member in creation.Initializers.OfType<ISimpleAssignmentOperation>())
        {
            fields[((IPropertyReferenceOperation)member.Target).Property.Name] = Evaluate(member.Value);
        }

        return new UserObject((INamedTypeSymbol)creation.Type!, fields);
    }

    private object? With(IWithOperation with)
    {
        var copy = Evaluate(with.Operand) switch
        {
            UserObject original when !original.Type.InstanceConstructors.Any(IsHandWrittenCopy) => original.Copy(),
            TupleValue tuple => tuple,
            _ => (object)Cannot(with),
        };
        return Initialize(new Variable(copy), with.Initializer);

        static bool IsHandWrittenCopy(IMethodSymbol constructor) =>
            constructor is { IsImplicitlyDeclared: false, ContainingType.IsRecord: true, Parameters: [var only] }
            && AreSame(only.Type, constructor.ContainingType);
    }

    /// <summary>Calls a method that the compiler wrote for a record.</summary>
    private object? CallSynthesized(IOperation site, IMethodSymbol method, object? receiver, Variable[] arguments)
    {
        if (!isStrict || !method.IsImplicitlyDeclared || !method.ContainingType.IsRecord)
        {
            return Unknown.Value;
        }

        switch (method.Name)
        {
            case WellKnownMemberNames.EqualityOperatorName:
                return Equals(arguments[0].Value, arguments[1].Value);
            case WellKnownMemberNames.InequalityOperatorName:
                return !Equals(arguments[0].Value, arguments[1].Value);
            case nameof(Equals) when receiver is UserObject:
                return receiver.Equals(arguments[0].Value);
            case WellKnownMemberNames.DeconstructMethodName when receiver is UserObject record:
                foreach (var parameter in method.Parameters)
                {
                    var member = record.Type.GetMembers(parameter.Name)[0];
                    arguments[parameter.Ordinal].Value = MemberOf(site, member, new Variable(record), []).Value;
                }

                return null;
            default:
                return Unknown.Value;
        }
    }

    /// <summary>The parts that a value is taken apart into, each with its type. Null if they are not known.</summary>
    private (object? Value, ITypeSymbol? Type)[]? Deconstruct(IOperation site, object? value, ITypeSymbol? type, int count)
    {
        var named = Primitives.WithoutNullable(Resolve(type)) as INamedTypeSymbol;
        if (value is TupleValue tuple && tuple.Items.Count == count)
        {
            return [.. tuple.Items.Select((item, i) => (item, named is { IsTupleType: true } ? named.TupleElements[i].Type : null))];
        }

        if (RealTypes.DotNetName(named) == "KeyValuePair" && count == 2 && value is not Unknown)
        {
            return [PartOfPair("Key"), PartOfPair("Value")];
        }

        var methods = named?.GetMembers(WellKnownMemberNames.DeconstructMethodName).OfType<IMethodSymbol>() ?? [];
        if (value is not UserObject || methods.Where(method => method.Parameters.Length == count).ToArray() is not [var only])
        {
            return null;
        }

        var parts = VariablesFor(new object?[count]);
        Invoke(site, only, new Variable(value), parts);
        return [.. parts.Select((part, i) => (part.Value, (ITypeSymbol?)only.Parameters[i].Type))];

        (object?, ITypeSymbol?) PartOfPair(string name)
        {
            var property = (IPropertySymbol)named!.GetMembers(name)[0];
            return (MemberOf(site, property, new Variable(value), []).Value, property.Type);
        }
    }
}
