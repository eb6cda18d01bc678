using LcpMilp.Pivoting;

namespace LcpMilp.Classical;

/// <summary>Lemke's method: add z₀d to w, raise z₀ until z = 0 is feasible, and follow the complementary path until z₀ leaves.</summary>
internal static class Lemke
{
    /// <summary>Solves the problem or gives up. It never concludes that there is no solution.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="covering">The positive vector d, or null for ones after scaling.</param>
    /// <param name="check">The judge of the last vertex.</param>
    /// <param name="context">The limits and counts.</param>
    /// <param name="allowance">The pivots after which to give up.</param>
    /// <param name="end">How the path ended.</param>
    public static Outcome Run(Lcp problem, double[]? covering, IPointCheck check, SolveContext context, long allowance, out PathEnd end)
    {
        int n = problem.Order;
        var plain = PairedSystem.From(problem);
        double[] units = Scaling.UnitsOf(plain);
        covering ??= units[n..];
        var scaling = Scaling.With(Covered(plain, covering), [.. units.AsSpan(0, n), ArtificialUnit(covering, units.AsSpan(n)), .. units.AsSpan(n)]);
        var engine = new Engine(scaling, context);
        using var vertex = new Vertex(engine.System);
        var path = new ComplementaryPath(vertex, n, context);
        int leaving = path.Lift(n);
        end = leaving >= 0 ? path.Follow(path.ComplementOf(leaving), (n, n), allowance) : PathEnd.Complementary;

        // Rounding can hide the tie in which z₀ should have left, so any last vertex is worth a look.
        if (vertex.ValueOf(n) <= Tolerances.Feasibility && engine.Accepted(vertex, check) is { } point)
        {
            return Outcome.Solved(point);
        }

        return context.Stop is not null ? context.Stopped : end switch
        {
            PathEnd.Ray => Outcome.Unknown(StopReason.IncompleteMethod, "Lemke's method ended on a ray"),
            PathEnd.Cut => Outcome.Unknown(StopReason.IncompleteMethod, "Lemke's path is too long"),
            _ => Outcome.Unknown(StopReason.NumericalTrouble, "rounding errors threw Lemke's method off its path"),
        };
    }

    /// <summary>The same for a mixed problem, through its plain form.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, long allowance, out PathEnd end)
    {
        var ended = PathEnd.Lost;
        var outcome = new MixedAsLcp(problem).Solve(check, (plain, plainCheck) => Run(plain, null, plainCheck, context, allowance, out ended));
        end = ended;
        return outcome;
    }

    private static double ArtificialUnit(double[] covering, ReadOnlySpan<double> rowUnits)
    {
        double largest = 0;
        for (int i = 0; i < covering.Length; i++)
        {
            largest = Math.Max(largest, covering[i] / rowUnits[i]);
        }

        return double.IsNormal(largest) ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
    }

    private static PairedSystem Covered(PairedSystem plain, double[] covering)
    {
        int n = plain.Rows;
        var source = plain.Matrix;
        int[] start = new int[n + 1], columns = GC.AllocateUninitializedArray<int>(source.NonzeroCount + n);
        double[] values = GC.AllocateUninitializedArray<double>(columns.Length);
        for (int i = 0; i < n; i++)
        {
            source.ColumnsOf(i).CopyTo(columns.AsSpan(start[i]));
            source.ValuesOf(i).CopyTo(values.AsSpan(start[i]));
            int last = source.RowStart[i + 1] + i;
            (columns[last], values[last], start[i + 1]) = (n, covering[i], last + 1);
        }

        return new PairedSystem(new ProblemMatrix(n + 1, start, columns, values), plain.Constant, [.. plain.Lower, 0], [.. plain.Upper, double.PositiveInfinity], []);
    }
}
