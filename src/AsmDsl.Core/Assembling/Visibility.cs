namespace AsmDsl.Assembling;

/// <summary>Who can see a symbol.</summary>
internal enum Visibility
{
    Local,

    /// <summary>Other modules can see it.</summary>
    Exported,

    /// <summary>Exported, but gives way to another module's definition.</summary>
    Weak,

    /// <summary>Declared to come from another module.</summary>
    Imported,
}
