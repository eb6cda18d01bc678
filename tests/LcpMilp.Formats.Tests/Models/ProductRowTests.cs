using static System.FormattableString;
using static LcpMilp.Formats.Tests.ModelSample;

namespace LcpMilp.Formats.Tests;

/// <summary>Random products in rows, multiplied out in decimals, against every whole point of a small box.</summary>
public class ProductRowTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    [InlineData(7000)]
    public void AFactorisedRowAndAnObjectiveRowAgreeWithEnumeration(double size) => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        int Nonzero() => random.Next(1, 4) * ((2 * random.Next(2)) - 1);
        var (alpha, square, a, b, beta) = (random.Next(-2, 3), random.Next(-1, 2), Nonzero(), random.Next(-2, 3), random.Next(-3, 4));
        var (cx, cy, cz, curve, least) = (Nonzero(), Nonzero(), Nonzero(), random.Next(3), -2 * random.Next(2));
        int sense = random.Next(-1, 2);
        string Term(int whole, string name) => Invariant($"{(whole < 0 ? '-' : '+')} {Math.Abs(whole) * (decimal)size} {name}");

        // The row is size · (x + alpha) · (square x + a y + b z + beta).
        string text = Invariant($"""
            Minimize
             t
            Subject To
             cost: - t + {cx} x + {cy} y + {cz} z + [ {curve} y ^ 2 ] {(seed % 2 == 0 ? "=" : "<=")} 0
             pair: {Term(beta + (alpha * square), "x")} {Term(alpha * a, "y")} {Term(alpha * b, "z")}
               + [ {Term(square, "x ^ 2")} {Term(a, "x * y")} {Term(b, "z * x")} ]
               {sense switch { < 0 => "<=", 0 => "=", _ => ">=" }} {-alpha * beta * (decimal)size}
            Bounds
             t free
             {least} <= x <= 3
             -2 <= y <= 3
             {least} <= z <= 3
            Generals
             x y z
            End
            """);
        IEnumerable<int> From(int lower) => Enumerable.Range(lower, 4 - lower);
        int? best = (from x in From(least)
                     from y in From(-2)
                     from z in From(least)
                     let sign = Math.Sign((x + alpha) * ((square * x) + (a * y) + (b * z) + beta))
                     where sign == 0 || sign == sense
                     select (int?)((cx * x) + (cy * y) + (cz * z) + (curve * y * y))).Min();
        var model = Read(text);
        var result = model.Solve();
        double? found = model.ObjectiveOf(result);
        Assert.True(result.Status != SolveStatus.Unknown && (best is null ? found is null : found - best is > -1e-7 and < 1e-7),
            $"{result.Status} with {found}, not {best}:\n{text}");
    });
}
