namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl link</c>: a build whose result is whole, so every name must be defined.</summary>
internal sealed class LinkCommand() : BuildCommand("link", "Link object and source files into a program that is ready to load.")
{
    protected override bool MayBePartial => false;
}
