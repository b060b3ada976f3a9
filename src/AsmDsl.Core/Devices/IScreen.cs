namespace AsmDsl.Devices;

/// <summary>A device that shows something. Looking at it changes nothing.</summary>
internal interface IScreen
{
    /// <summary>Whether the program has evidently used it, and so its user should be told how to see it.</summary>
    bool HasDrawn { get; }
}
