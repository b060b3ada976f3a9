using System.Text;

namespace AsmDsl.Tests.Editing.Language;

public class ProtocolTests
{
    [Theory]
    [InlineData("{not json")]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"jsonrpc":"2.0","id":{},"method":"shutdown"}""")]
    [InlineData("""{"jsonrpc":"2.0","id":9001,"method":7}""")]
    [InlineData("""{"jsonrpc":"2.0","id":9001,"method":null}""")]
    [InlineData("""{"jsonrpc":"2.0","id":9001,"result":1}""")]
    [InlineData("""{"jsonrpc":"2.0","id":null,"error":{"code":1,"message":"x"}}""")]
    [InlineData("""{"jsonrpc":"2.0","id":9001,"method":"textDocument/hover","params":5}""")]
    [InlineData("""{"jsonrpc":"2.0","id":9001,"method":"textDocument/hover","params":[1,2]}""")]
    [InlineData("""{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":3}}""")]
    [InlineData("""{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":[]}}""")]
    public void AMalformedMessageDoesNotEndTheServer(string body)
    {
        using var editor = new TestEditor("mips");
        editor.SendBytes($"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}");
        Assert.Equal(["ASM0002 1"], editor.Open("a.s", "main: frob $t0\n"));
    }

    [Theory]
    [InlineData("noise without a header\r\n\r\n")]
    [InlineData("Content-Length: many\r\n\r\n{}")]
    [InlineData("Content-Length: -5\r\n\r\n{}")]
    [InlineData("Content-Length: 99999999999\r\n\r\n{}")]
    [InlineData("Content-Length: 2\r\n\r\n{\"longer\":true}")]
    public void ABadHeaderCostsOneMessage(string bytes)
    {
        using var editor = new TestEditor();
        editor.SendBytes(bytes);
        Assert.NotEmpty(editor.Request("asmdsl/machines")!.AsArray());
    }

    [Fact]
    public void BadRequestsGetTheProtocolsErrors()
    {
        using var editor = new TestEditor();
        Assert.Equal(-32601, (int)editor.Exchange("no/such", new { })["error"]!["code"]!);
        Assert.Equal(-32602, (int)editor.Exchange("textDocument/hover", new { })["error"]!["code"]!);
        var far = new { textDocument = new { uri = editor.UriOf("a.s") }, position = new { line = 99, character = 99 } };
        Assert.Null(editor.Request("textDocument/hover", far));
        editor.Open("a.s", "# @machine mips\nmain: jr $ra\n");
        Assert.Null(editor.Request("textDocument/hover", far));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void TheStatusSaysWhetherShutdownCameBeforeExit(bool shutsDown, int status)
    {
        using var editor = new TestEditor();
        editor.Request(shutsDown ? "shutdown" : "asmdsl/machines");
        editor.Notify("exit");
        Assert.Equal(status, editor.ExitStatus);
    }

    [Fact]
    public void PositionsCountUtf16UnitsAndCrLf()
    {
        using var editor = new TestEditor("sparc");
        const string Text = "! 😀\r\nmain: /* 😀😀 */ set far, %o0\r\n/* 😀 */ far: retl\r\n nop\r\n";
        Assert.Empty(editor.Open("é 😀 #1.s", Text));
        Assert.Equal(Text.Replace("far", "near"), editor.Rename("é 😀 #1.s", "set f|ar", "near")["é 😀 #1.s"]);
        Assert.Equal(["ASM0003 2"], editor.Replace("é 😀 #1.s", "far,", "fur,"));
        var range = editor.Reports("é 😀 #1.s")[0]!["range"]!;
        Assert.Equal((21, 24), ((int)range["start"]!["character"]!, (int)range["end"]!["character"]!));
    }
}
