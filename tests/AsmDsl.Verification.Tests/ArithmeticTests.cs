using System.Linq.Expressions;
using System.Numerics;
using CsCheck;

namespace AsmDsl.Verification.Tests;

/// <summary>The runtime itself says what each operation gives.</summary>
public class ArithmeticTests
{
    private static readonly Type[] Types = [typeof(int), typeof(uint), typeof(long), typeof(ulong)];
    private static readonly Type[] Casts = [typeof(sbyte), typeof(byte), typeof(short), typeof(ushort), typeof(char), .. Types];
    private static readonly long[] Edges = [0, 1, -1, 2, -7, 33, 64, 255, -32768, int.MaxValue, int.MinValue, uint.MaxValue, long.MaxValue, long.MinValue];

    private static readonly ExpressionType[] Operators =
    [
        ExpressionType.Add, ExpressionType.AddChecked, ExpressionType.Subtract, ExpressionType.SubtractChecked, ExpressionType.Multiply,
        ExpressionType.MultiplyChecked, ExpressionType.Divide, ExpressionType.Modulo,
    ];

    private static readonly string[] Functions = ["Max", "Min", "Abs", "Sign", "IsOddInteger"];
    private static readonly string[] BitFunctions = ["PopCount", "LeadingZeroCount", "TrailingZeroCount", "RotateLeft", "RotateRight", "IsPow2"];

    [OracleTheory("z3")]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryOperationMeansWhatItDoesInCSharp(bool besideIntegers)
    {
        // An unbounded machine in a claim without bit operations makes the solver hold the parameters as integers.
        var ram = Load("ram", "f: HALT");
        Expression<Func<bool>> mention = () => ram.Steps == 0;
        foreach (var type in Types)
        {
            var a = Expression.Parameter(type, "a");
            var b = Expression.Parameter(type, "b");
            var operations = OperationsOn(a, b, withBits: !besideIntegers).Select(node => (Node: node, Run: Expression.Lambda(node, a, b).Compile())).ToList();
            Gen.Select(AnyOf(Edges), AnyOf(Edges)).Check(2, pair =>
            {
                var x = Constant(pair.Item1, type);
                var y = Constant(pair.Item2, type);
                var results = operations.ToLookup(each => Attempt(each.Run, x, y) is not null);
                var holds = results[true].Select(each => Expression.Equal(each.Node, Expression.Constant(Attempt(each.Run, x, y))))
                    .Aggregate(besideIntegers ? mention.Body : Expression.Constant(true), Expression.And);
                var given = Expression.Lambda(Expression.And(Expression.Equal(a, x), Expression.Equal(b, y)), a, b);
                Prove.ForAll(Expression.Lambda(holds, a, b), given, BySolver).ThrowIfNotProved();
                foreach (var (node, _) in results[false].Take(2))
                {
                    Refuted(Prove.ForAll(Expression.Lambda(Expression.And(holds, Expression.Equal(node, node)), a, b), given, BySolver));
                }
            });
        }
    }

    [OracleFact("z3")]
    public void WhatThrowsRefutes()
    {
        Assert.Equal(int.MinValue, Refuted(Prove.ForAll((int a) => Math.Abs(a) >= 0 || a < 0)).Counterexample["a"]);
        Assert.IsType<OverflowException>(Refuted(Prove.ForAll((int a, int b) => (a % b) * 0 == 0, (a, b) => b != 0)).Failure);
        Assert.IsType<OverflowException>(Refuted(Prove.ForAll((long a) => checked(a * 3) * 0 == 0)).Failure);
        Assert.IsType<OverflowException>(Refuted(Prove.ForAll((BigInteger a) => (int)a * 0 == 0)).Failure);
        Assert.IsType<DivideByZeroException>(Refuted(Prove.ForAll((uint a) => (1 / a) * 0 == 0)).Failure);
        Prove.ForAll((uint a) => a == 0 || 1 / a <= 1).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void UnboundedIntegersTruncateAndShiftDown()
    {
        Prove.ForAll((BigInteger a) => a / -3 == -(a / 3) && (a % 3).Sign * a.Sign >= 0 && (a >> 1) << 1 == (a.IsEven ? a : a - 1)).ThrowIfNotProved();
        Refuted(Prove.ForAll((BigInteger a) => a >> 1 == a / 2));
    }

    [OracleFact("z3")]
    public void ATableIsIndexed()
    {
        int[] squares = [0, 1, 4, 9];
        Prove.ForAll((int i) => squares[i & 3] == (i & 3) * (i & 3)).ThrowIfNotProved();
        Assert.IsType<IndexOutOfRangeException>(Refuted(Prove.ForAll((int i) => squares[i] >= 0)).Failure);
    }

    private static ConstantExpression Constant(long value, Type type) =>
        Expression.Constant(Expression.Lambda(Expression.Convert(Expression.Constant(value), type)).Compile(preferInterpretation: true).DynamicInvoke());

    private static object? Attempt(Delegate operation, ConstantExpression x, ConstantExpression y)
    {
        try
        {
            return operation.DynamicInvoke(x.Value, y.Value);
        }
        catch (System.Reflection.TargetInvocationException failure) when (failure.InnerException is ArithmeticException)
        {
            return null;
        }
    }

    private static IEnumerable<Expression> OperationsOn(Expression a, Expression b, bool withBits)
    {
        var count = Expression.Convert(b, typeof(int));
        var calls = a.Type.GetMethods().Where(method => Functions.Contains(method.Name) || (withBits && BitFunctions.Contains(method.Name))).Select(method =>
            Expression.Call(method, method.GetParameters().Select((parameter, i) => i == 0 ? a : parameter.ParameterType == b.Type ? b : count)));
        Expression[] onBits = [Expression.And(a, b), Expression.Or(a, b), Expression.ExclusiveOr(a, b), Expression.LeftShift(a, count), Expression.RightShift(a, count)];
        return
        [
            .. Operators.Select(operation => Expression.MakeBinary(operation, a, b)),
            .. Casts.SelectMany(type => new[] { Expression.Convert(a, type), Expression.ConvertChecked(a, type) }),
            .. calls,
            .. withBits ? onBits : [],
            Expression.LeftShift(a, Expression.Constant(35)), Expression.RightShift(a, Expression.Constant(67)),
            Expression.Not(a), Expression.LessThan(a, b), Expression.GreaterThanOrEqual(a, b),
        ];
    }
}
