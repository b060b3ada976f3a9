using System.Text.Json;
using AsmDsl.Debugging;

namespace AsmDsl.Editing.Adapter;

/// <summary>A JSON object from the editor. A member that is missing reads as null, and one of the wrong kind refuses the request.</summary>
internal readonly struct Fields(JsonElement json)
{
    public JsonElement? this[string name] =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    public string? Text(string name) => Find(name, JsonValueKind.String, "a string")?.GetString();

    public string RequiredText(string name) => Text(name) ?? throw Invalid(name, "a string");

    public long? Number(string name, long least = 0, long most = int.MaxValue)
    {
        if (this[name] is not { } value)
        {
            return null;
        }

        return value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var number) && number >= least && number <= most
            ? number
            : throw Invalid(name, $"a whole number from {least} to {most}");
    }

    public int RequiredNumber(string name) => (int)(Number(name) ?? throw Invalid(name, "a whole number"));

    public bool? Flag(string name) => this[name]?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Invalid(name, "true or false"),
    };

    public Fields Child(string name) => new(Find(name, JsonValueKind.Object, "an object") ?? default);

    public List<JsonElement> Items(string name) =>
        Find(name, JsonValueKind.Array, "an array") is { } array ? [.. array.EnumerateArray()] : [];

    public List<JsonProperty> Members(string name) =>
        Find(name, JsonValueKind.Object, "an object") is { } found ? [.. found.EnumerateObject()] : [];

    private static DebuggerException Invalid(string name, string kind) => new($"\"{name}\" must be {kind}");

    private JsonElement? Find(string name, JsonValueKind kind, string kindName) =>
        this[name] is { } value && value.ValueKind != kind ? throw Invalid(name, kindName) : this[name];
}
