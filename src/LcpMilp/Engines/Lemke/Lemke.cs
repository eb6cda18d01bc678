using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>Lemke's method: add z₀d to w, raise z₀ until z = 0 is feasible, and follow the complementary path until z₀ leaves.</summary>
internal static class Lemke
{
    /// <summary>How many random covering vectors are tried where rounding may have spoilt the first path.</summary>
    private const int GenericAttempts = 4;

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
        long lastPivot = context.Pivots + Math.Min(allowance, long.MaxValue / 2);
        var engine = EngineFor(plain, units, covering ?? units[n..], context);
        if (context.ShouldStop())
        {
            end = PathEnd.Cut;
            return context.Stopped;
        }

        double[]? point = FollowLexicographically(engine, check, allowance, out end, out bool isInDoubt);
        if (point is null && isInDoubt)
        {
            point = FollowGenerically(problem, covering, check, context, lastPivot, ref end);
        }

        if (point is not null)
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
        var outcome = MixedAsLcp.Of(problem, context)?.Solve(check, (plain, plainCheck) => Run(plain, null, plainCheck, context, allowance, out ended));
        end = ended;
        return outcome ?? context.Stopped;
    }

    private static double[]? FollowLexicographically(Engine engine, IPointCheck check, long allowance, out PathEnd end, out bool isInDoubt)
    {
        int n = engine.System.Rows;
        using var vertex = new Vertex(engine.System);
        var path = new ComplementaryPath(vertex, n, engine.Context);
        int leaving = path.Lift(n);
        end = leaving >= 0 ? path.Follow(path.ComplementOf(leaving), (n, n), allowance) : PathEnd.Complementary;
        isInDoubt = end != PathEnd.Cut && (end != PathEnd.Ray || path.WasDelicate);

        if (engine.Context.Stop is not null)
        {
            check.Offer(engine.Scaling.Unscale(Array.ConvertAll(Indices.Below(n + 1), vertex.ValueOf)));
        }

        // Rounding can hide the tie in which z₀ should have left, so any last vertex is worth a look.
        return vertex.ValueOf(n) <= Tolerances.Feasibility ? engine.Accepted(vertex, check) : null;
    }

    private static double[]? FollowGenerically(
        Lcp problem, double[]? covering, IPointCheck check, SolveContext context, long lastPivot, ref PathEnd end)
    {
        var plain = PairedSystem.From(problem);
        var units = DiagonalUnits.Of(problem.M, problem.Q.AsSpan());
        var random = new SplitMix(context.Seed);
        for (int attempt = 0; attempt < GenericAttempts && context.Stop is null; attempt++)
        {
            double[] shaken = Array.ConvertAll(covering ?? units.OfRow, entry => entry * (1 + random.NextDouble()));
            var engine = EngineFor(plain, [.. units.OfVariable, .. units.OfRow], shaken, context);
            using var vertex = new Vertex(engine.System);
            var before = end;
            (end, double[]? point) = new GenericPath(engine, vertex, check).Follow(lastPivot - context.Pivots);

            // Two generic paths that end on rays are not rounding's doing.
            if (point is not null || end == PathEnd.Cut || (attempt > 0 && end == PathEnd.Ray && before == PathEnd.Ray))
            {
                return point;
            }
        }

        return null;
    }

    private static Engine EngineFor(PairedSystem plain, double[] units, double[] covering, SolveContext context)
    {
        int n = plain.Rows;
        double[] allUnits = [.. units.AsSpan(0, n), ArtificialUnit(covering, units.AsSpan(n)), .. units.AsSpan(n)];
        return new Engine(Scaling.With(Covered(plain, covering), allUnits), context);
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
