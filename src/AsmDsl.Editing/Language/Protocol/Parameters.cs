using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace AsmDsl.Editing.Language;

/// <summary>Some JSON from the editor. A missing member is empty, and asking for a value that is not there refuses the request.</summary>
internal readonly struct Parameters(JsonElement json, string name = "params")
{
    public bool Exists => json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsTrue => json.ValueKind == JsonValueKind.True;

    public string? OptionalText => json.ValueKind == JsonValueKind.String ? json.GetString() : null;

    public string Text => OptionalText ?? throw Invalid("a string");

    public int Number => json.ValueKind == JsonValueKind.Number && json.TryGetInt64(out var number)
        ? (int)Math.Clamp(number, 0, int.MaxValue)
        : throw Invalid("a whole number");

    public Position Position => new(this["line"].Number, this["character"].Number);

    public TextRange Range => new(this["start"].Position, this["end"].Position);

    public string DocumentUri => this["textDocument"]["uri"].Text;

    public IEnumerable<Parameters> Items =>
        json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().Select(item => new Parameters(item, "an item")) : [];

    public IEnumerable<(string Name, Parameters Value)> Members => json.ValueKind == JsonValueKind.Object
        ? json.EnumerateObject().Select(member => (member.Name, new Parameters(member.Value, member.Name)))
        : [];

    public Parameters this[string member] =>
        new(json.ValueKind == JsonValueKind.Object && json.TryGetProperty(member, out var value) ? value : default, member);

    private LocalRpcException Invalid(string kind) => new($"{name} must be {kind}") { ErrorCode = (int)JsonRpcErrorCode.InvalidParams };
}
