namespace AsmDsl.Generator;

/// <summary>The names under which the generator's steps are tracked.</summary>
internal static class Steps
{
    public const string Declare = nameof(Declare);
    public const string ReadFile = nameof(ReadFile);
    public const string Describe = nameof(Describe);
    public const string Plan = nameof(Plan);
    public const string Assemble = nameof(Assemble);
    public const string Emit = nameof(Emit);
}
