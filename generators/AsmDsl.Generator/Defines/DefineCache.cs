using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Defines;

/// <summary>Keeps the last result for each <c>Define</c> from one compilation to the next, while its inputs stay the same.</summary>
/// <remarks>
/// An editor makes a new compilation at every keystroke. A result is reused only if all its <see cref="DefineInputs"/> are equal,
/// so the cache only ever saves work. A result must hold no syntax or symbol, or it would keep its whole compilation alive.
/// </remarks>
internal sealed class DefineCache<T>
    where T : class
{
    // Typing a class's name leaves an entry behind for each letter.
    private const int MostEntries = 1000;

    // A project keeps its reference to the core library for as long as it is open, so the entries die with the project.
    private readonly ConditionalWeakTable<object, ConcurrentDictionary<string, Entry>> projects = new();

    public T GetOrCompute(DefineMethod define, Compilation compilation, Func<T> compute, CancellationToken cancellation)
    {
        var entries = projects.GetOrCreateValue(compilation.References.FirstOrDefault() ?? (object)compilation);
        if (entries.Count > MostEntries)
        {
            entries.Clear();
        }

        var type = define.Symbol.ContainingType;
        var inputs = DefineInputs.Collect(type.Name, compilation, cancellation);
        var entry = entries.GetOrAdd($"{compilation.AssemblyName} {type.ToDisplayString()}", _ => new Entry());
        lock (entry)
        {
            if (entry.Result is null || !inputs.SequenceEqual(entry.Inputs))
            {
                entry.Result = compute();
                entry.Inputs = inputs;
            }

            return entry.Result;
        }
    }

    private sealed class Entry
    {
        public IReadOnlyList<object?> Inputs { get; set; } = [];

        public T? Result { get; set; }
    }
}
