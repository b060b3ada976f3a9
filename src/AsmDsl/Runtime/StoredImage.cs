using System.Buffers.Text;
using System.ComponentModel;
using AsmDsl.Machines;

namespace AsmDsl.Runtime;

/// <summary>Opens the image that a generated class holds. It is meant for generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StoredImage
{
    /// <summary>Reads an image that this or any earlier version of the generator stored.</summary>
    /// <param name="base64">The image in Base64, as UTF-8. White space in it is ignored.</param>
    /// <exception cref="InvalidDataException">The image is damaged, or comes from a later version.</exception>
    public static ProgramImage Load(ReadOnlySpan<byte> base64)
    {
        // If the text is bad, what comes before the fault is an image cut short, which the reader reports.
        var bytes = new byte[Base64.GetMaxDecodedFromUtf8Length(base64.Length)];
        Base64.DecodeFromUtf8(base64, bytes, out _, out var length);
        return new ProgramImage(UserMachines.ReadImage(bytes[..length]));
    }
}
