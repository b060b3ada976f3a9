using StreamJsonRpc;

namespace AsmDsl.Editing.Language;

/// <summary>Makes the errors that an editor shows to its user.</summary>
internal static class Refusal
{
    private const int RequestFailed = -32803;

    public static LocalRpcException Because(string reason) => new(reason) { ErrorCode = RequestFailed };
}
