using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AsmDsl.Simulation;

namespace AsmDsl.Verification.State;

/// <summary>
/// A snapshot of some objects and all that they refer to. It can make copies of them, and tell whether they have changed.
/// </summary>
/// <remarks>
/// It knows no class by name: it takes the fields from <see cref="TypeShape"/>, so a machine is copied with its heap, devices, stubs and
/// whatever else it has. Two references to one object become two to one copy, so aliases, views and delegates keep their meaning.
/// An object is copied only if it, or something that it leads to, can change. The originals are only read.
/// </remarks>
internal sealed class ObjectGraph
{
    private const int MostObjects = 1 << 20;
    private const int NoElement = -1;

    private readonly GraphRules rules;
    private readonly List<Node> nodes = [];
    private readonly Dictionary<object, Node> nodeOf = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<object> descriptions = new(ReferenceEqualityComparer.Instance);
    private readonly List<Link> links = [];

    public ObjectGraph(IEnumerable<object?> roots, GraphRules rules)
    {
        this.rules = rules;
        descriptions.UnionWith(rules.Machine is { } machine ? ObjectKinds.DescriptionsOf(machine) : []);
        foreach (var root in roots)
        {
            Add(root, holder: null);
        }

        // The list grows as it is gone through.
        for (var i = 0; i < nodes.Count; i++)
        {
            FollowLinks(nodes[i]);
        }

        SpreadChange();
        nodes.RemoveAll(node => !node.CanChange);
        links.RemoveAll(link => !link.Target.CanChange);
        for (var i = 0; i < nodes.Count; i++)
        {
            nodes[i].Index = i;
        }
    }

    /// <summary>The original objects that can change, or that lead to one which can.</summary>
    public IEnumerable<object> Objects => nodes.Select(node => node.Original);

    public bool IsEmpty => nodes.Count == 0;

    /// <summary>Whether the originals are still as they were.</summary>
    public bool IsUnchanged => nodes.TrueForAll(IsSame);

    /// <summary>Whether an object has been met, even one that cannot change.</summary>
    public bool Reaches(object value) => nodeOf.ContainsKey(value);

    /// <summary>The position of an object among <see cref="Objects"/>, and so of its copy. Null if it needs no copy.</summary>
    public int? IndexOf(object? value) =>
        value is not null && nodeOf.GetValueOrDefault(value) is { CanChange: true } node ? node.Index : null;

    /// <summary>Refuses a graph that a copy would not be true to.</summary>
    public void RequireCopyable()
    {
        foreach (var node in nodes.Where(node => node.Replacement is null))
        {
            var keys = ObjectKinds.KeysOf(node.Original).SelectMany(key => key is ValueType ? PartsOf(key) : [key]);
            if (keys.Any(key => IndexOf(key) is not null))
            {
                throw Refuse(node.Original, node.Holder, "has keys that can change");
            }
        }

        static IEnumerable<object?> PartsOf(object key) => TypeShape.Of(key.GetType()).Links.Select(path => Read(key, path));
    }

    /// <summary>A copy of each of <see cref="Objects"/>, as it was at the start. Any number of threads may ask at once.</summary>
    public object[] Copy()
    {
        var copies = new object[nodes.Count];
        for (var i = 0; i < copies.Length; i++)
        {
            copies[i] = nodes[i].Replacement ?? Clone(nodes[i].Snapshot);
        }

        foreach (var (owner, element, path, target) in CollectionsMarshal.AsSpan(links))
        {
            if (element == NoElement)
            {
                Write(copies[owner.Index], path, copies[target.Index]);
            }
            else
            {
                var array = (Array)copies[owner.Index];
                array.SetValue(Write(array.GetValue(element), path, copies[target.Index]), element);
            }
        }

        return copies;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object Clone(object original);

    private static object? Read(object? holder, FieldInfo[] path) =>
        path.Aggregate(holder, (outer, field) => outer is null ? null : field.GetValue(outer));

    /// <summary>Sets what a path leads to, and gives the holder. A struct on the way is a boxed copy, so it has to be put back.</summary>
    private static object Write(object? holder, ReadOnlySpan<FieldInfo> path, object value)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        path[0].SetValue(holder, path.Length == 1 ? value : Write(path[0].GetValue(holder), path[1..], value));
        return holder!;
    }

    private static bool HaveSameElements(Array a, Array b)
    {
        var type = a.GetType().GetElementType()!;
        if (type.IsValueType && !TypeShape.Of(type).HasReferences)
        {
            var length = checked(a.Length * RuntimeHelpers.SizeOf(type.TypeHandle));
            return BytesOf(a, length).SequenceEqual(BytesOf(b, length));
        }

        return a.Cast<object?>().Zip(b.Cast<object?>()).All(pair => TypeShape.AreIdentical(type, pair.First, pair.Second));

        static ReadOnlySpan<byte> BytesOf(Array array, int length) =>
            MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), length);
    }

    private static UndecidedException Refuse(object value, FieldInfo? holder, string why)
    {
        var place = holder is null ? string.Empty : $" in {TypeShape.NameOf(holder)}";
        return new UndecidedException(
            $"the claim reaches a {TrustedCode.ShortName(value.GetType())}{place}, which {why}, so each input cannot be given its own; "
            + "make it inside the claim, or capture only plain data");
    }

    private Node? Add(object? value, FieldInfo? holder)
    {
        if (value is null || ObjectKinds.IsShared(value) || descriptions.Contains(value))
        {
            return null;
        }

        if (nodeOf.TryGetValue(value, out var known))
        {
            return known;
        }

        var replacement = rules.Replace?.Invoke(value);
        if (replacement == value)
        {
            return null;
        }

        var node = new Node(value, holder) { Replacement = replacement, CanChange = replacement is not null };
        nodes.Add(node);
        nodeOf[value] = node;
        return nodes.Count <= MostObjects ? node : throw Refuse(value, holder, "is one of more than a million objects");
    }

    private void FollowLinks(Node node)
    {
        var value = node.Original;
        if (node.Replacement is not null)
        {
            return;
        }

        var shape = TypeShape.Of(value.GetType());
        if (!shape.CanCopy || shape.IsOpaque)
        {
            throw Refuse(value, node.Holder, "cannot be copied");
        }

        rules.Code?.Meet(value);
        if (value is Processor processor)
        {
            descriptions.UnionWith(ObjectKinds.DescriptionsOf(processor.Machine));
        }

        // A cache of pages may hold the image's, which must not be copied. An empty one serves as well.
        var isPageCache = value is PageCacheEntry[];
        node.Snapshot = isPageCache ? AddressSpace.EmptyCache() : Clone(value);
        if (node.Snapshot is Array array)
        {
            FollowElements(node, array);
            return;
        }

        node.CanChange = value is not Delegate && Array.Exists(shape.Fields, field => !field.IsInitOnly && IsFollowed(field));
        foreach (var path in shape.Links.Where(path => IsFollowed(path[0])))
        {
            Connect(node, NoElement, path, Read(node.Snapshot, path));
        }
    }

    private void FollowElements(Node node, Array array)
    {
        node.CanChange = array.Length > 0;
        var type = array.GetType().GetElementType()!;
        var paths = TypeShape.LinksIn(type);
        var isOpaque = type.IsValueType && TypeShape.Of(type).IsOpaque;
        if (isOpaque || (paths.Length > 0 && !array.GetType().IsSZArray))
        {
            throw Refuse(array, node.Holder, "cannot be copied");
        }

        foreach (var path in paths)
        {
            for (var i = 0; i < array.Length; i++)
            {
                Connect(node, i, path, Read(array.GetValue(i), path));
            }
        }
    }

    private void Connect(Node owner, int element, FieldInfo[] path, object? value)
    {
        // For a message, the user's name for an object is the most helpful.
        var isUsersField = path is [.., var last] && TrustedCode.IsUsers(last.DeclaringType!);
        if (Add(value, isUsersField ? path[^1] : owner.Holder) is { } target)
        {
            links.Add(new Link(owner, element, path, target));
        }
    }

    private bool IsFollowed(FieldInfo field) => rules.Code?.Touches(field) ?? true;

    /// <summary>An object that leads to one which can change needs a copy too.</summary>
    private void SpreadChange()
    {
        var owners = links.ToLookup(link => link.Target, link => link.Owner);
        var waiting = new Stack<Node>(nodes.Where(node => node.CanChange));
        while (waiting.TryPop(out var node))
        {
            foreach (var owner in owners[node].Where(owner => !owner.CanChange))
            {
                owner.CanChange = true;
                waiting.Push(owner);
            }
        }
    }

    private bool IsSame(Node node) => node.Original switch
    {
        _ when node.Replacement is not null => true,
        PageCacheEntry[] => true,
        Array array => HaveSameElements(array, (Array)node.Snapshot),
        var value => Array.TrueForAll(
            node.Followed ??= [.. TypeShape.Of(value.GetType()).Fields.Where(each => IsFollowed(each) && !ObjectKinds.IsCachedView(each))],
            field => TypeShape.AreIdentical(field.FieldType, field.GetValue(value), field.GetValue(node.Snapshot))),
    };

    /// <summary>That an object refers to another: from an element if it is an array, and then through some fields.</summary>
    private readonly record struct Link(Node Owner, int Element, FieldInfo[] Path, Node Target);

    private sealed class Node(object original, FieldInfo? holder)
    {
        public object Original { get; } = original;

        /// <summary>The last field of the user's on the way to it.</summary>
        public FieldInfo? Holder => holder;

        /// <summary>A shallow copy, which still refers to the originals.</summary>
        public object Snapshot { get; set; } = original;

        public object? Replacement { get; init; }

        public FieldInfo[]? Followed { get; set; }

        public bool CanChange { get; set; }

        public int Index { get; set; }
    }
}
