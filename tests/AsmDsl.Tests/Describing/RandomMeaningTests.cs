using System.Numerics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>Seeded random expressions on registers and cells of any width, in both tiers, beside plain arithmetic.</summary>
public class RandomMeaningTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(12)]
    [InlineData(16)]
    [InlineData(24)]
    [InlineData(31)]
    [InlineData(32)]
    [InlineData(36)]
    [InlineData(63)]
    public void ExpressionsGiveWhatArithmeticDoes(int width)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var source = new Expressions(width, new Random((width * 100) + seed));
            var expressions = Enumerable.Range(0, 8).Select(_ => source.Bits(4)).ToList();
            var machine = Described.From($"""
                format 1
                machine test
                memory rom: 16 cells of 8 bits, code
                memory ram: 4 cells of {width} bits, data
                registers r0..r2: {width} bits
                instructions
                    fill | 0x01 | | ram[0] = {source.Inputs[0]}; ram[1] = {source.Inputs[1]}; ram[2] = {source.Inputs[2]}
                    stop | 0x00 | | halt
                    test | 0x02 | | for i in 0..2: r[i] = ram[i]
                {string.Concat(expressions.Select(each => $"        ram[3] = {each.Text}; print(unsigned(ram[3]), \" \")\n"))}
                """);

            var printed = machine.Assemble("fill\ntest\nstop").Run().Output.Split(' ')[..^1];

            Assert.Equal(
                expressions.Select(each => $"{each.Text} = {each.Value}"),
                expressions.Zip(printed, (each, value) => $"{each.Text} = {value}"));
        }
    }

    private sealed record Expression(string Text, BigInteger Value);

    private sealed class Expressions(int width, Random random)
    {
        private readonly BigInteger mask = (BigInteger.One << width) - 1;

        public long[] Inputs { get; } = [.. Enumerable.Range(0, 3).Select(_ => random.NextInt64() >>> (63 - width))];

        public Expression Bits(int depth)
        {
            if (depth == 0)
            {
                var register = random.Next(3);
                return new Expression($"r{register}", Inputs[register]);
            }

            var a = Bits(depth - 1);
            var b = Bits(random.Next(depth));
            var count = random.Next(width);
            var x = Number(a);
            var y = Number(b);
            var (text, value) = random.Next(11) switch
            {
                0 => ($"{a.Text} + {b.Text}", a.Value + b.Value),
                1 => ($"{a.Text} - {b.Text}", a.Value - b.Value),
                2 => ($"{a.Text} * {b.Text}", a.Value * b.Value),
                3 => ($"~{a.Text} ^ {b.Text}", ~a.Value ^ b.Value),
                4 => ($"{a.Text} << {count}", a.Value << count),
                5 => ($"bits({x.Text} >> {count}, {width})", x.Value >> count),
                6 when !y.Value.IsZero => ($"bits({x.Text} / {y.Text}, {width})", x.Value / y.Value),
                7 when !y.Value.IsZero => ($"bits({x.Text} % {y.Text}, {width})", x.Value % y.Value),
                8 => ($"{x.Text} <= {y.Text} ? r0 : -r1", x.Value <= y.Value ? Inputs[0] : -Inputs[1]),
                9 => ($"cat({a.Text}[0], {b.Text}[{width - 1}:1])", ((a.Value & 1) << (width - 1)) | (b.Value >> 1)),
                _ => ($"{a.Text} >> {count}", a.Value >> count),
            };
            return new Expression($"({text})", value & mask);
        }

        private Expression Number(Expression bits) => random.Next(2) == 0
            ? new Expression($"unsigned({bits.Text})", bits.Value)
            : new Expression($"signed({bits.Text})", bits.Value > mask / 2 ? bits.Value - mask - 1 : bits.Value);
    }
}
