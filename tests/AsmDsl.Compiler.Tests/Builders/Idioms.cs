namespace AsmDsl.Compiler.Tests.Builders;

/// <summary>Bodies for <c>Define(SparcBuilder a)</c>, one a line, and the types that they use.</summary>
internal static class Idioms
{
    public const string Declarations = """
        enum Size { Byte = 1, Word = 4, Half = 2 }
        [Flags] enum Access { Read = 1, Write = 2 }
        readonly record struct Point(int X, int Y) { public int Sum => X + Y; public static Point operator +(Point p, Point q) => new(p.X + q.X, p.Y + q.Y); }
        record struct Cell(int Value) { public void Bump() => Value++; }
        record Port(string Name, int Number = 7) { public int Twice { get; init; } = Number * 2; }
        record Pair<T>(T First, T Second) { public T[] Both() => [First, Second]; }
        struct Counter { public int Count; public Point At; public int Next() => ++Count; public readonly int Peek() => Next(); }
        struct Meters(int n) { public int Value => n; public static implicit operator Meters(int n) => new(n); public static explicit operator long(Meters m) => m.Value; }
        class Frame
        {
            readonly List<int> slots = [4];
            public readonly Counter Fixed;
            public Counter Loose;
            public Frame() : this(8) { Size++; }
            public Frame(int size) => Size = size;
            public int Size { get; private set; }
            public int Even { get; set => field = value & ~1; }
            public List<int> Extra { get; } = [];
            public int this[int i] { get => slots[i]; set => slots[i] = value; }
            public int Add(int n) { slots.Add(n); return slots.Sum(); }
            public void Deconstruct(out int size, out int count) => (size, count) = (Size, slots.Count);
        }
        class Emitter(SparcBuilder a) { int used; public void Put(int n) => a.Word(n + used++); }
        class Shape { public virtual int Sides => 0; }
        class Square : Shape { public override int Sides => 4; }
        record Loose(int N) { public virtual bool Equals(Loose other) => true; public override int GetHashCode() => 0; }
        [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Explicit)]
        struct Union { [System.Runtime.InteropServices.FieldOffset(0)] public int A; [System.Runtime.InteropServices.FieldOffset(0)] public int B; }
        static class Tables
        {
            public static readonly int[] Primes = [2, 3, 5, 7];
            public static readonly Dictionary<string, int> Ports = new() { ["data"] = 8, ["status"] = 12 };
            public static readonly List<int> Filled = [];
            public static readonly int Count = Fill();
            public static readonly int Cores = Environment.ProcessorCount;
            public static ReadOnlySpan<byte> Magic => [0x7F, 69];
            static int Fill() { Filled.Add(9); return 1; }
            public static List<T> Twice<T>(T item) { var all = new List<T> { item }; all.Add(default); return all; }
            public static string Show<T>(T item) => $"{item}";
            public static int Peek(in Counter c) => c.Next();
            public static IEnumerable<int> Lazy() { yield return 1; }
        }
        """;

    /// <summary>Each gives the same program at build time as when it is run.</summary>
    public const string Followed = """
        a.Word(Tables.Primes).Word(1, 2, 3, 4, 5, 6, 7, 8, 9, 10).Byte(Tables.Magic).Byte("ab"u8).Half(new List<short> { 1, -2 });
        a.Word(Enumerable.Range(0, 5).Select(i => i * i)).Word(new[] { Size.Word }).Word(Tables.Primes.AsSpan(1, 2)).Xword(new[] { ulong.MaxValue });
        a.Single(1.5).Single(1, 2.5f).Double(0.1, -0.0).Double(new[] { 1f, 2f }).Double([Math.PI]).Double(1, 2, 3, 4, 5, 6, 7, 8, 9);
        a.Byte(AsmValue.Text("héllo"), 13, 10, 0).Asciz("1", "2", "3", "4", "5", "6", "7", "8", "9");
        for (var i = 0; i < 4; i++) a.Clr(SparcRegister.FromNumber(O0.Number + i));
        var x = new List<int> { 3, 1 }; x.Add(2); x.Insert(0, 9); x.RemoveAt(1); x[0]++; x.AddRange([7, 8]); x.Sort(); a.Word(x).Word(x.Count, x.IndexOf(7), x[^1]);
        List<int> x = [1, 2, 3, 4]; x.RemoveAll(n => n == 2); x.Reverse(); x.ForEach(n => a.Word(n)); a.Word(x[1..]).Word(x.Find(n => n < 4));
        var x = new List<Point> { new(2, 1), new(1, 2) }; x.Sort((p, q) => p.X - q.X); a.Word(x[0].Y, x.IndexOf(new(2, 1)), x.FirstOrDefault(p => p.X > 5).Sum);
        var x = new List<(string Name, int At)> { ("p", 1), ("q", 2) }; foreach (var (name, at) in x) a.Label(name).Word(at); a.Word(x.Sum(e => e.At));
        var x = new List<Action<SparcBuilder>> { b => b.Nop(), b => b.Word(7) }; foreach (var step in x) step(a);
        IReadOnlyList<int> x = [4, 5]; IList<int> y = [6]; y.Add(7); a.Word(x[1], x.Count, y[1], x[^2]);
        foreach (var (name, port) in Tables.Ports) a.Label(name).Word(port); a.Word(Tables.Ports.Values).Word(Tables.Ports["data"], Tables.Ports.Keys.Count);
        var d = new Dictionary<int, int> { { 1, 2 }, { 3, 4 }, { 5, 6 } }; d.Remove(3); d[7] = 8; d[1] += 5; foreach (var p in d) a.Word(p.Key, p.Value);
        var d = new Dictionary<Point, Point>(); d[new(1, 2)] = new(3, 4); d.TryGetValue(new(1, 2), out var p); d.TryGetValue(default, out var q); a.Word(p.X, q.Y);
        Dictionary<string, AsmLabel> d = []; a.Forward(out var l); d.TryAdd("x", l); a.Label(d["x"]).Word(d.ContainsKey("y") ? 1 : 0, Tables.Ports.GetValueOrDefault("z", 3));
        HashSet<int> s = [3, 1, 3]; a.Word(s.Add(1) ? 1 : 0).Word(s); var t = new Stack<int>(s); var q = new Queue<int>(s); a.Word(t.Pop(), q.Dequeue());
        System.Collections.Immutable.ImmutableArray<int> x = [1, 2, 3]; a.Word(x[1], x.Length).Word(x.Select(n => n + 1)); foreach (var n in x) a.Word(n);
        a.Word(Tables.Filled);
        a.Word(from n in Tables.Primes let square = n * n from k in new[] { 1, 2 } where square > 4 select square + k);
        var p = new Point(1, 2); var q = p with { Y = 5 } + p; var (x, y) = q; a.Word(x, y, q.Sum, p == q ? 1 : 0, p != default ? 1 : 0, p.Equals(new Point(1, 2)) ? 1 : 0);
        var p = new Port("in"); var q = p with { Number = 1 }; a.Label(p.Name).Word(p.Twice, q.Twice, q.Number, p == new Port("in") ? 1 : 0, new Port("x") { Twice = 3 }.Twice);
        var p = new Pair<Size>(Size.Byte, Size.Word); a.Word(p.Both()).Asciz($"{p.Second}");
        var c = new Counter(); var d = c; c.Next(); c.At = new(1, 2); d.Count += 5; a.Word(c.Count, d.Count, c.Peek(), c.Count, c.At.Y, Tables.Peek(in c), c.Count);
        Counter c; c.Count = 3; c.At = default; a.Word(c.Next());
        var all = new Counter[2]; all[0].Next(); all[^1].Count = 7; foreach (var c in all) { c.Next(); a.Word(c.Count); }
        var all = new List<Cell> { new(1) }; all[0].Bump(); var one = all[0]; one.Bump(); Span<Cell> s = [one]; s[0].Bump(); a.Word(all[0].Value, one.Value, s[0].Value);
        var f = new Frame { Even = 7, Extra = { 1, 2 } }; var g = f; g[0] = 5; f.Fixed.Next(); f.Loose.Next(); var (s, n) = f; a.Word(f.Add(3), s, n, f.Even, f.Fixed.Count, f.Loose.Count, f == g ? 1 : 0).Word(f.Extra);
        var e = new Emitter(a); e.Put(10); e.Put(10); Array.ForEach([1, 2], e.Put);
        Meters m = 5; a.Word(m.Value, (long)m);
        foreach (var e in new[] { new { Name = "p", At = 1 }, new { Name = "p", At = 1 } }.Distinct()) a.Label(e.Name).Word(e.At);
        var t = (A: 1, B: (C: 2, D: 3)); var u = t; t.B.C = 9; a.Word(t.B.C, u.B.C, t == u ? 1 : 0, (1, O0) != (1L, O0) ? 1 : 0);
        var x = new int[3]; var i = 0; (i, x[i]) = (2, 5); (x[1], x[2]) = (x[0], 1); a.Word(x);
        var g = new[,] { { 1, 2, 3 }, { 4, 5, 6 } }; g[1, 0] += g[0, 2]; foreach (var n in g) a.Word(n); a.Word(g.GetLength(1), g.Length, (new byte[2, 2, 2])[1, 1, 1]);
        int[][] rows = [[1], [2, 3]]; rows[1][0] = 9; a.Word(rows.SelectMany(r => r)); var c = Tables.Primes.Chunk(3).ToList(); c[0][0] = 1; a.Word(c[0]).Word(c[1]);
        var x = new[] { 3, 1, 2 }; Array.Sort(x); var y = (int[])x.Clone(); Array.Reverse(y); Array.Fill(x, 7, 0, 1); Array.Resize(ref y, 4); a.Word(x).Word(y).Word(Array.IndexOf(y, 2));
        var x = new[] { 1, 2, 3, 4 }; var y = x[1..^1]; y[0] = 9; x[^1] = 8; Index i = 1; Range r = ..2; a.Word(x).Word(y).Word(x[i]).Word(x[r]).Asciz("hello"[1..^1]).Byte("abc"[^1]);
        var x = new[] { 1, 2, 3, 4 }; var s = x.AsSpan()[1..]; s[0] = 9; s.Slice(1).Fill(5); a.Word(x).Word(s.Length, s[^1], x.Contains(9) ? 1 : 0).Word(s.ToArray());
        string s = null; Port p = new("x"); int? n = null; a.Word(s?.Length ?? -1, p?.Name?.Length ?? 0, n + 1 ?? 4, n.GetValueOrDefault(), n > 0 ? 1 : 0); n ??= 3; a.Word(n.Value, (int)(n * 2));
        Action<int> f = null; f?.Invoke(1); f = n => a.Word(n); f?.Invoke(2); Func<int, int> g = null; g = n => n < 2 ? 1 : n * g(n - 1); f(g(5));
        var x = Tables.Primes; a.Word(x.Where(n => n > 2).Select((n, i) => n * i).Reverse()).Word(x.Reverse()).Word(x.Skip(1).Take(2).Append(0).Concat(x));
        var x = Tables.Primes; a.Word(x.Sum(), x.Min(), x.Max(n => -n), x.Count(n => n > 2), x.Aggregate(1, (p, n) => p * n), x.First(), x.Last(), x.Any() && x.All(n => n > 1) ? 1 : 0, (int)x.Average());
        foreach (var (p, q) in Tables.Primes.Zip("abc")) a.Word(p, q); foreach (var (i, c) in "xy".Index()) a.Word(i, c);
        foreach (var g in Enumerable.Range(0, 7).GroupBy(n => n % 3).OrderByDescending(g => g.Count()).ThenBy(g => -g.Key)) a.Word(g.Key).Word(g);
        foreach (var s in new[] { "b", "A", "a" }.Order(StringComparer.Ordinal)) a.Asciz(s); a.Word(Tables.Primes.ToDictionary(n => n * 2, n => new Point(n, 0))[6].X);
        var k = 1; var q = Tables.Primes.Select(n => n * k); k = 10; a.Word(q); var calls = 0; a.Word(Tables.Primes.Select(n => calls++).Last(), calls);
        var labels = Enumerable.Range(0, 3).Select(_ => { a.Forward(out var l); return l; }).ToArray(); a.Word(labels); foreach (var l in labels) a.Label(l).Nop();
        new[] { O0, O1 }.Aggregate(a, (b, r) => b.Clr(r)).Word(new[] { -1, 2 }.Select(Math.Abs)).Byte("ab".Select(char.ToUpperInvariant));
        a.Word(from n in Tables.Primes where n > 2 orderby n descending select n + 1);
        a.Word(Math.Clamp(300, 0, 255), (int)Math.Round(Math.Sin(Math.PI / 6) * 256), (int)Math.Pow(2, 10), (int)Math.Round(2.5, MidpointRounding.AwayFromZero), Math.DivRem(7, 2).Remainder, (int)MathF.Sqrt(17));
        uint u = 0x80F0; a.Word(BitOperations.PopCount(u), BitOperations.Log2(u), BitOperations.RotateLeft(u, 20), BitOperations.TrailingZeroCount(u), uint.LeadingZeroCount(u), int.IsPow2(8) ? 1 : 0);
        a.Word(BitConverter.SingleToInt32Bits(1.5f), System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(1)).Byte(BitConverter.GetBytes(258)).Byte(Convert.FromHexString("CAFE"));
        a.Word(int.Parse("12"), Convert.ToInt32("101", 2), int.TryParse("x", out var n) ? 1 : n, (int)double.Parse("2.5"), (int)BigInteger.ModPow(3, 100, 7)).Asciz(Convert.ToString(5, 2));
        foreach (var s in " a, b ,c".Split(',')) a.Asciz(s.Trim().ToUpper().PadLeft(3, '.').Replace(".", "--")); a.Word("abc".IndexOf("c"), "abc".StartsWith("ab") ? 1 : 0, "a b".Split(' ', ',').Length);
        a.Asciz(string.Join(", ", Tables.Primes), string.Join('-', "a", "b"), string.Concat("ab".Reverse()), new string('x', 3), string.Format("{0:X2}{1}", 10, "z"), 255.ToString("x"), string.Join(",", Enum.GetValues<Size>()));
        var b = new System.Text.StringBuilder(); b.Append('a').Append(12).Append("z").Append('-', 2); a.Asciz(b.ToString()).Byte(System.Text.Encoding.ASCII.GetBytes("hi"));
        ArgumentNullException.ThrowIfNull(a); ArgumentOutOfRangeException.ThrowIfNegative(1); ArgumentOutOfRangeException.ThrowIfGreaterThan(1, 2); ArgumentException.ThrowIfNullOrEmpty("x"); a.Nop();
        var n = 0; System.Diagnostics.Debug.Assert(n++ == 5); a.Word(n);
        var f = Access.Read | Access.Write; Size? s = Size.Half; a.Word(f.HasFlag(Access.Write) ? 1 : 0).Asciz($"{s}", Tables.Show(Size.Word)).Word(Tables.Twice(new Point(1, 2))[1].X).Word(Tables.Twice(5));
        foreach (var o in new object[] { 1, 1L, "s", new Point(1, 2), null }) a.Word(o switch { 1 => 1, long n => n + 1, string { Length: 1 } => 3, Point(1, var y) => y + 2, null => 5, _ => 6 });
        a.Word(Tables.Primes is [2, .. var rest, 7] ? rest.Length : 0, "ab" is ['a', _] ? 1 : 0, new Port("x") is { Name.Length: > 0, Number: 7 } ? 1 : 0, (object)"s" as string is null ? 1 : 0);
        long n = (1L << 60) + (1L << 36) + 1; double z = 0; a.Word(BitConverter.SingleToInt32Bits(n), z / z is double.NaN ? 1 : 0).Double(-z);
        """;

    /// <summary>Each is good C# that the interpreter cannot follow exactly, and so is ASM4101.</summary>
    public const string Refused = """
        a.Word(new Random(1).Next());
        a.Word("x".GetHashCode());
        a.Word(Tables.Cores);
        a.Word(Tables.Primes.Shuffle());
        a.Word(Tables.Lazy());
        foreach (var s in new[] { "b", "A" }.Order()) a.Asciz(s);
        foreach (var s in new[] { ("b", 1), ("A", 2) }.OrderBy(e => e)) a.Asciz(s.Item1);
        a.Word(string.Compare("a", "B"));
        a.Word("é".IndexOf("e"));
        a.Word("a".Equals("A", StringComparison.CurrentCultureIgnoreCase) ? 1 : 0);
        a.Asciz($"{new Point(1, 2)}");
        a.Asciz(string.Join(",", new[] { new Point(1, 2) }));
        a.Asciz(string.Format("{0}", Size.Word));
        a.Asciz($"{Access.Read | Access.Write}");
        foreach (object o in new[] { Size.Word }) a.Asciz($"{o}");
        Shape s = new Square(); a.Word(s.Sides);
        a.Word(new[] { new Loose(1), new Loose(2) }.Distinct().Count());
        var u = new Union { A = 1 }; a.Word(u.B);
        object p = 1, q = 1; a.Word(p == q ? 1 : 0);
        var big = 1e20; a.Word((int)big);
        var m = 1.5m; a.Word((int)(m * 2));
        var x = new[] { new Point(1, 2) }; Array.Clear(x); a.Word(x[0].X);
        a.Word(Math.ReciprocalEstimate(3) > 0 ? 1 : 0);
        a.Word((int)BigInteger.Pow(10, 100_000_000));
        var s = "ab"; for (var i = 0; i < 40; i++) s = s.Replace("a", s); a.Asciz(s);
        """;

    /// <summary>Each throws, or would take too long, and so is ASM4102.</summary>
    public const string Failing = """
        a.Word(Tables.Ports["none"]);
        a.Word(new List<int>().First());
        var x = new List<int> { 1 }; foreach (var n in x) x.Add(n);
        ArgumentOutOfRangeException.ThrowIfNegative(-1);
        a.Word(Tables.Primes[3..1]);
        a.Word((new int[2, 2])[0, 2]);
        int? n = null; a.Word((int)n);
        Port p = null; a.Word(p.Number);
        int min = int.MinValue, one = -1; a.Word(min / one);
        a.Word(Tables.Primes.Select(n => 1 / (n - 3)));
        a.Word(Enumerable.Range(0, int.MaxValue).Count(n => n < 0));
        a.Asciz(new string('x', int.MaxValue));
        var q = Tables.Primes.AsEnumerable(); for (var i = 0; i < 60; i++) q = q.Concat(q); a.Word(q.Sum());
        var q = Tables.Primes.AsEnumerable(); for (var i = 0; i < 100_000; i++) q = q.TakeWhile(n => true); a.Word(q.Sum());
        """;
}
