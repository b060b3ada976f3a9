using System.Text;

namespace AsmDsl.Devices;

/// <summary>What a machine's screens show at one moment. Nothing changes it, so it can go to another thread.</summary>
/// <param name="Picture">The graphic screen, if the machine has one.</param>
/// <param name="TextRows">The text screen without blanks at the ends of its rows, if the machine has one.</param>
internal sealed record LiveFrame(Picture? Picture, IReadOnlyList<string>? TextRows)
{
    /// <summary>Whether the picture has the text in it too.</summary>
    public bool IsTextPainted { get; init; }

    public static LiveFrame Of(Board board) =>
        new(PictureOf(board), TextRowsOf(board)) { IsTextPainted = board.Find<IPaintedTextScreen>() is not null };

    public static Picture? PictureOf(Board board) =>
        board.Find<IGraphicScreen>() is { } screen ? new Picture(screen.Width, screen.Height, screen.Capture()) : null;

    public static string[]? TextRowsOf(Board board) => board.Find<ITextScreen>() is { } screen
        ? [.. screen.Capture().Chunk(screen.Columns).Select(row => string.Concat(row.Select(Shown)).TrimEnd(' '))]
        : null;

    public bool LooksLike(LiveFrame other)
    {
        var hasSamePicture = Picture is null || (other.Picture is not null && Picture.LooksLike(other.Picture));
        return hasSamePicture && (TextRows ?? []).SequenceEqual(other.TextRows ?? []);
    }

    private static char Shown(uint code)
    {
        var isPrintable = code <= char.MaxValue && Rune.TryCreate(code, out var rune) && !Rune.IsControl(rune) && !Rune.IsWhiteSpace(rune);
        return isPrintable ? (char)code : ' ';
    }
}
