using System.ComponentModel;
using System.Runtime.CompilerServices;
using AsmDsl.Annotations;

namespace AsmDsl.Runtime;

/// <summary>A program whose <c>Define</c> is run once, when its image is first needed. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DeferredProgram
{
    private readonly Type owner;
    private readonly Lazy<ProgramImage> image;

    private DeferredProgram(Type owner, Func<ProgramImage> build)
    {
        this.owner = owner;
        image = new(build);
    }

    /// <summary>The image. If making it failed, every use throws that exception.</summary>
    /// <exception cref="AssemblyException">The program has errors.</exception>
    public ProgramImage Image
    {
        get
        {
            // A static field of the class may hold an instance of it. If Define were the first to touch the class's static fields,
            // their initializers would ask for the image while it was being made.
            if (!image.IsValueCreated)
            {
                RuntimeHelpers.RunClassConstructor(owner.TypeHandle);
            }

            return image.Value;
        }
    }

    /// <summary>Describes a program, and runs nothing yet.</summary>
    /// <param name="builder">An empty builder.</param>
    /// <param name="define">Adds the program's statements to it.</param>
    public static DeferredProgram Of<TBuilder>(TBuilder builder, Action<TBuilder> define)
        where TBuilder : ProgramBuilder
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(define);
        return new DeferredProgram(define.Method.DeclaringType ?? typeof(DeferredProgram), () =>
        {
            define(builder);
            return builder.Build();
        });
    }

    /// <summary>The address of a <see cref="RoutineAttribute"/> method's routine.</summary>
    /// <param name="member">The method's name.</param>
    /// <param name="label">The label that its attribute names, if it names one.</param>
    /// <exception cref="InvalidOperationException">The program has no such routine.</exception>
    public long FindRoutine(string member, string? label) => Find(member, label, isData: false);

    /// <summary>The address of an <see cref="AsmDataAttribute"/> property's data.</summary>
    /// <param name="member">The property's name.</param>
    /// <param name="label">The label that its attribute names, if it names one.</param>
    /// <exception cref="InvalidOperationException">The program has no such data.</exception>
    public long FindData(string member, string? label) => Find(member, label, isData: true);

    private long Find(string member, string? label, bool isData)
    {
        var linked = Image.Image;
        var symbol = MemberNames.FindLabel(linked, member, label);
        var problem = symbol is null
            ? MemberNames.MissingLabel(linked, label ?? member, isData)
            : SignatureRules.CheckLabel(linked.Machine, symbol, isData);
        return problem is null ? symbol!.Value : throw new InvalidOperationException($"{member}: error {problem.Rule.Id}: {problem.Message}");
    }
}
