using static System.FormattableString;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>The files of the project that is measured.</summary>
internal static class Workload
{
    public const int Files = 100;

    private const int Routines = 10;

    /// <summary>300 lines of SPARC: ten routines of thirty, with loops, calls and memory. Each version has other constants.</summary>
    public static string Assembly(int version) => "! @machine sparc" + string.Concat(Enumerable.Range(0, Routines).Select(n => Invariant($"""

        ! Adds up the values, each mixed with a constant.
        ! @routine int Mix{n}(ReadOnlySpan<int> values, int count)
        mix{n}: save    %sp, -96, %sp
                clr     %l0
                set     {100_000 + version}, %l2
        loop{n}: deccc  %i1
                bneg    done{n}
                 nop
                ld      [%i0], %l1              ! the next value
                xor     %l1, %l2, %l1
                sll     %l1, 3, %l3
                srl     %l1, 29, %l4
                or      %l3, %l4, %l1
                cmp     %l1, {n}
                bge,a   1f
                 add    %l0, %l1, %l0
                sub     %l0, %l1, %l0
        1:      st      %l0, [%i0]
                ba      loop{n}
                 add    %i0, 4, %i0
        done{n}: call   fold{n}
                 mov    %l0, %o0
                ret
                 restore %o0, 0, %o0

        ! Folds the halves of a word together.
        fold{n}: srl    %o0, 16, %o1
                retl
                 xor    %o0, %o1, %o0

        """)));

    /// <summary>300 lines of C# that have nothing to do with assembly: twenty methods of fifteen.</summary>
    public static string CSharp(int version) => Invariant($"public static class Code{version} {{") + string.Concat(Enumerable.Range(0, 20).Select(n => Invariant($$"""

            public static int Mix{{n}}(ReadOnlySpan<int> values)
            {
                var sum = 0;
                foreach (var value in values)
                {
                    var mixed = int.RotateLeft(value ^ {{100_000 + version}}, 3);
                    if (mixed >= {{n}})
                    {
                        sum += Math.Abs(mixed);
                    }
                }

                return sum ^ (sum >>> 16);
            }
        """))) + "}";

    public static double Median(IEnumerable<double> times)
    {
        var sorted = times.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
