namespace AsmDsl.Tests.Cli;

/// <summary>A submission is in the folder <c>work</c>. Beside that lies a file that it must not get at.</summary>
public sealed class UntrustedTests : IDisposable
{
    private const string Secret = "hidden_answer";

    private const string Copier = """
                .data
        name:   .asciiz "NAME"
        buffer: .space 64
                .text
        main:   la $a0, name
                li $a1, 0
                li $v0, 13
                syscall
                move $a0, $v0
                la $a1, buffer
                li $a2, 63
                li $v0, 14
                syscall
                la $a0, buffer
                li $v0, 4
                syscall
        """;

    private readonly Shell shell = new();

    public UntrustedTests()
    {
        Directory.CreateDirectory(PathOf("work/lib"));
        Directory.CreateDirectory(PathOf("work-too/deep"));
        shell.With("secret.txt", $" {Secret} 1\n").With("work-too/secret.txt", $" {Secret} 1\n").With("work/lib/own.txt", "\n");
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(PathOf("work/link.txt"), "../secret.txt");
            File.CreateSymbolicLink(PathOf("work/door"), PathOf("work-too/deep"));
            File.CreateSymbolicLink(PathOf("work/up"), "..");
            File.CreateSymbolicLink(PathOf("work/round.txt"), "door/../secret.txt");
            File.CreateSymbolicLink(PathOf("work/lib/alias.txt"), "../lib/own.txt");
            File.CreateSymbolicLink(PathOf("work/loop"), "loop");
        }
    }

    public static TheoryData<string, string> Includes => new()
    {
        { "m68000", " ORG $1000\n INCBIN \"NAME\"\n" },
        { "m68000", " ORG $1000\n INCLUDE \"NAME\"\n" },
        { "mips", ".include \"NAME\"\n" },
        { "sparc", ".include \"NAME\"\n" },
        { "sparc-sunos", "include(NAME)\n" },
        { "hram0", "BEGIN INCLUDES\ninclude \"NAME\"\nEND INCLUDES\nBEGIN CODE\nhlt\nEND CODE\n" },
    };

    [Theory]
    [MemberData(nameof(Includes))]
    public void NothingOutsideIsIncluded(string machine, string source)
    {
        string[] links = OperatingSystem.IsWindows() ? [] : ["link.txt", "LINK.TXT", "up/secret.txt", "round.txt"];
        foreach (var name in (string[])["../secret.txt", "lib/../../secret.txt", "../work-too/secret.txt", PathOf("secret.txt"), .. links])
        {
            shell.With("work/a.asm", source.Replace("NAME", name.Replace('\\', '/'), StringComparison.Ordinal));

            // Without the option the file is within reach, so it is the option that refuses it.
            var trusted = shell.Run($"check -m {machine} ~/work/a.asm").Output;
            Assert.True(name == "round.txt" || !trusted.Contains("ASM0006", StringComparison.Ordinal), trusted);
            foreach (var verb in (string[])["check", "run", "debug", "disasm", "build --listing - -o ~/out", "link -o ~/out"])
            {
                var (status, output, error) = shell.Run($"{verb} --untrusted -m {machine} ~/work/a.asm");

                Assert.Equal(1, status);
                Assert.Contains("ASM0006", output + error, StringComparison.Ordinal);
                Assert.DoesNotContain(Secret, output + error, StringComparison.Ordinal);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Includes))]
    public void WhatIsInsideIsIncluded(string machine, string source)
    {
        string[] links = OperatingSystem.IsWindows() ? [] : ["lib/alias.txt", "up/work/lib/own.txt"];
        foreach (var name in (string[])["lib/own.txt", "../work/lib/own.txt", .. links])
        {
            shell.With("work/a.asm", source.Replace("NAME", name, StringComparison.Ordinal));

            Assert.Equal(0, shell.Run($"check --untrusted -m {machine} ~/work/a.asm").Status);
        }
    }

    [Theory]
    [InlineData("../secret.txt")]
    [InlineData("../absent.txt")]
    public void TheRefusalDoesNotTellWhetherTheFileExists(string name)
    {
        shell.With("work/a.s", $".include \"{name}\"\n");

        var result = Assembler.Assemble("mips", [AssemblySource.FromFile(PathOf("work/a.s"))], new AssemblerOptions { Untrusted = true });

        var message = $"cannot include '{name}'; an untrusted program may use only the files in its own folders and below";
        Assert.Equal(message, Assert.Single(result.Diagnostics).Message);
    }

    [Fact]
    public void TheProgramItselfMayNotBeALinkThatLeadsOut()
    {
        var (_, output, _) = shell.Run("check --untrusted -m mips ~/work/link.txt");

        Assert.DoesNotContain(Secret, output, StringComparison.Ordinal);
        Assert.True(OperatingSystem.IsWindows() || output.Contains("is a link that leads out", StringComparison.Ordinal));
    }

    [Fact]
    public void ALinkToItselfIsAnError()
    {
        shell.With("work/a.s", ".include \"loop/x\"\n");

        Assert.Equal(1, shell.Run("check --untrusted -m mips ~/work/a.s").Status);
    }

    [Fact]
    public void ARunHasFilesOnlyIfItIsGivenAFolder()
    {
        shell.With("work/a.s", Copier.Replace("NAME", "secret.txt", StringComparison.Ordinal));

        var (_, output, error) = shell.Run("run --untrusted -m mips ~/work/a.s");

        Assert.Equal(string.Empty, output);
        Assert.Contains("an untrusted program may not open 'secret.txt'", error, StringComparison.Ordinal);
        Assert.Contains(Secret, shell.Run("run --untrusted --files ~/work-too -m mips ~/work/a.s").Output, StringComparison.Ordinal);
    }

    public void Dispose() => shell.Dispose();

    private string PathOf(string name) => shell.Files.PathOf(name);
}
