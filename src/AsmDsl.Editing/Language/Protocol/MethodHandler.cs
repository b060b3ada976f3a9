using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace AsmDsl.Editing.Language;

/// <summary>Offers a function to the editor as one method of the protocol.</summary>
/// <param name="handle">Gives the result.</param>
/// <param name="log">Is told of a failure that is the server's own fault.</param>
internal sealed class MethodHandler(Func<Parameters, object?> handle, Action<Exception> log)
{
    public void AddTo(JsonRpc rpc, string method) => rpc.AddLocalRpcMethod(
        typeof(MethodHandler).GetMethod(nameof(Invoke))!,
        this,
        new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true });

    public object? Invoke(JsonElement? parameters = null)
    {
        try
        {
            return handle(new Parameters(parameters.GetValueOrDefault()));
        }
        catch (Exception failure) when (failure is not LocalRpcException)
        {
            log(failure);
            throw new LocalRpcException(failure.Message) { ErrorCode = (int)JsonRpcErrorCode.InternalError };
        }
    }
}
