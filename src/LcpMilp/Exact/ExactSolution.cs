using LcpMilp.Pivoting;

namespace LcpMilp.Exact;

/// <summary>Turns a floating-point solution into an exact one with the same variables at their bounds.</summary>
internal sealed class ExactSolution
{
    /// <summary>A variable is at a bound when its distance is this small against the terms it is made of.</summary>
    private const double AtBound = 1e-10;

    /// <summary>Rounding to this many bits restores integers and other short binary fractions.</summary>
    private const int RoundedBits = 36;

    /// <summary>Where both sides of pairs seem to hold, this many choices among them may turn out empty.</summary>
    private const int MostEmptyFaces = 32;

    private readonly PairedSystem system;
    private readonly IntegerRows rows;
    private readonly SolveContext context;
    private readonly double[] values;
    private readonly double[] sizes;

    private ExactSolution(PairedSystem system, ReadOnlySpan<double> columns, SolveContext context)
    {
        (this.system, this.context, rows) = (system, context, new IntegerRows(system));
        values = new double[system.Variables];
        sizes = new double[system.Variables];
        columns[..system.Columns].CopyTo(values);
        sizes.AsSpan(0, system.Columns).Fill(values.Select(Math.Abs).DefaultIfEmpty().Max());
        for (int i = 0; i < system.Rows; i++)
        {
            (values[system.Columns + i], sizes[system.Columns + i]) = Residuals.Row(system.Matrix, i, system.Constant[i], columns);
        }
    }

    /// <summary>All variables of a complementary point on the face that the columns suggest. Null if none was found, which proves nothing.</summary>
    public static Rational[]? Near(PairedSystem system, ReadOnlySpan<double> columns, SolveContext context) => Near(system, columns, context, out _);

    /// <summary>Also tells whether the work was given up, at a limit or because the numbers grew too large.</summary>
    public static Rational[]? Near(PairedSystem system, ReadOnlySpan<double> columns, SolveContext context, out bool gaveUp)
    {
        gaveUp = false;
        var search = new ExactSolution(system, columns, context);
        try
        {
            return Array.TrueForAll(search.values, double.IsFinite) ? (search.Rounded() ?? search.OnFace())?.ToRationals() : null;
        }
        catch (OperationCanceledException)
        {
            gaveUp = true;
            return null;
        }
    }

    private static double Shorten(double value)
    {
        int scale = value == 0 ? 0 : RoundedBits - Math.ILogB(value);
        double rounded = Math.ScaleB(Math.Round(Math.ScaleB(value, scale)), -scale);
        return double.IsFinite(rounded) ? rounded : value;
    }

    private double Gap(Side side)
    {
        double distance = side.Sign * (values[side.Variable] - system.Anchor(side));
        return distance <= 0 ? 0 : distance / sizes[side.Variable];
    }

    private double Snapped(int v)
    {
        double below = Gap(Side.Lower(v)), above = Gap(Side.Upper(v));
        return Math.Min(below, above) <= AtBound
            ? (below <= above ? system.Lower[v] : system.Upper[v])
            : Math.Clamp(Shorten(values[v]), system.Lower[v], system.Upper[v]);
    }

    private bool Holds(ExactVector point, Side side) => point.Compare(side.Variable, system.Anchor(side)) == 0;

    private int OpenPair(ExactVector point) => Array.FindIndex(system.Pairs, pair => !Holds(point, pair.First) && !Holds(point, pair.Second));

    private ExactVector? Rounded()
    {
        var point = rows.Complete(ExactVector.Of([.. Enumerable.Range(0, system.Columns).Select(Snapped)]), isDirection: false, context);
        bool feasible = Enumerable.Range(0, system.Variables).All(v => point.Compare(v, system.Lower[v]) >= 0 && point.Compare(v, system.Upper[v]) <= 0);
        return feasible && OpenPair(point) < 0 ? point : null;
    }

    /// <summary>Fixes the sides that clearly hold, and branches on a doubtful pair only when the exact point violates it.</summary>
    private ExactVector? OnFace()
    {
        var face = system.WithFixed([.. ClearSides()]);
        double[] resting = [.. Enumerable.Range(0, system.Variables).Select(v => Math.Clamp(Snapped(v), face.Lower[v], face.Upper[v]))];
        bool[] basic = [.. resting.Select((value, v) => face.Lower[v] < value && value < face.Upper[v])];
        var nodes = new Stack<ExactSimplex>([new ExactSimplex(rows, face.Lower, face.Upper, basic, resting, context)]);
        for (int empty = 0; empty < MostEmptyFaces && nodes.TryPop(out var node);)
        {
            if (node.FindRay() is not null)
            {
                empty++;
                continue;
            }

            int pair = OpenPair(node.Point);
            if (pair < 0)
            {
                return node.Point;
            }

            foreach (var side in new[] { system.Pairs[pair].Second, system.Pairs[pair].First }.Where(side => node.Allows(side.Variable, system.Anchor(side))))
            {
                nodes.Push(node.WithFixed(side.Variable, system.Anchor(side)));
            }
        }

        return null;
    }

    private IEnumerable<Side> ClearSides()
    {
        bool[] taken = new bool[system.Variables];
        foreach (var (first, second) in system.Pairs)
        {
            var side = Gap(first) <= Gap(second) ? first : second;
            if (Math.Max(Gap(first), Gap(second)) > AtBound && !taken[side.Variable])
            {
                taken[side.Variable] = true;
                yield return side;
            }
        }
    }
}
