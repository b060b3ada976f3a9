namespace AsmDsl.MachineGenerator;

/// <summary>The members that have been written for one family, by their C# signatures.</summary>
internal sealed class MemberTable
{
    private readonly Dictionary<string, Member> members = [];

    /// <param name="type">The simple name of the type that has it.</param>
    /// <param name="name">Its name in metadata, such as <c>get_R1</c> or <c>op_Implicit</c>.</param>
    /// <param name="parameterTypes">The simple names of its operands' types, with C#'s keywords and without <c>?</c>.</param>
    /// <param name="member">What it does.</param>
    public void Add(string type, string name, IEnumerable<string> parameterTypes, Member member) =>
        members[KeyOf(type, name, parameterTypes)] = member;

    public void Add(string type, string name, IEnumerable<Parameter> parameters, Member member) =>
        Add(type, name, parameters.Select(parameter => parameter.Type.TrimEnd('?')), member);

    public Member? Find(string type, string name, IEnumerable<string> parameterTypes) =>
        members.TryGetValue(KeyOf(type, name, parameterTypes), out var member) ? member : null;

    private static string KeyOf(string type, string name, IEnumerable<string> parameterTypes) =>
        $"{type}.{name}({string.Join(",", parameterTypes)})";
}
