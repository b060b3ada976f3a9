namespace AsmDsl.Devices;

/// <summary>A device that shows a grid of characters.</summary>
internal interface ITextScreen : IScreen
{
    int Columns { get; }

    int Rows { get; }

    /// <summary>A new array of the characters' codes, in rows from the top left. One that cannot be printed shows as a blank.</summary>
    uint[] Capture();
}
