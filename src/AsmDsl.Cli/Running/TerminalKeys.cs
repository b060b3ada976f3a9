using System.Text;
using AsmDsl.Devices;

namespace AsmDsl.Cli.Running;

/// <summary>Feeds a live run from standard input, so that a program can look for a key without waiting for one.</summary>
internal static class TerminalKeys
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(20);

    /// <summary>Starts a thread that types the input into a link. It should close that at the end, unless others type too.</summary>
    public static LiveLink Feed(LiveLink link, Stream input, bool closesAtEnd = true)
    {
        // A read of the console cannot be cancelled, so the thread must not keep the process alive.
        new Thread(() => Copy(input, link, closesAtEnd)) { IsBackground = true }.Start();
        return link;
    }

    private static void Copy(Stream input, LiveLink link, bool closesAtEnd)
    {
        var decoder = Encoding.UTF8.GetDecoder();
        var bytes = new byte[1024];
        var characters = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length)];
        try
        {
            while (input.Read(bytes) is > 0 and var count)
            {
                var text = new string(characters, 0, decoder.GetChars(bytes, 0, count, characters, 0));
                while (!link.Type(text))
                {
                    Thread.Sleep(RetryDelay);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // A terminal that has gone away has no more to give.
        }

        if (closesAtEnd)
        {
            link.CloseInput();
        }
    }
}
