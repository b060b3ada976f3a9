namespace AsmDsl.Building;

/// <summary>A register as C# names it.</summary>
internal interface IRegisterName
{
    /// <summary>The name of its <see cref="Isa.RegisterClass"/>.</summary>
    string Class { get; }

    string Spelling { get; }
}
