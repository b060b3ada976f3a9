namespace AsmDsl.Devices;

/// <summary>Makes no sound, but keeps a list of the latest that the program has asked for.</summary>
internal sealed class Speaker : Device
{
    public const int MostKept = 1000;

    private const int LongestName = 260;

    private Queue<(long Tick, string Name)> played = new();

    public IEnumerable<(long Tick, string Name)> Played => played;

    /// <summary>Records a sound by a name that a test can compare, such as that of its file.</summary>
    public void Play(string name)
    {
        if (played.Count == MostKept)
        {
            played.Dequeue();
        }

        played.Enqueue((Board.Clock.Now, name.Substring(0, Math.Min(name.Length, LongestName))));
    }

    public override Device Clone()
    {
        var copy = (Speaker)base.Clone();
        copy.played = new(played);
        return copy;
    }
}
