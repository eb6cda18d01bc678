using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>Turns a floating-point solution into an exact one close by.</summary>
internal sealed class ExactSolution
{
    /// <summary>Rounding to this many bits restores integers and other short binary fractions.</summary>
    private const int RoundedBits = 36;

    /// <summary>Where both sides of pairs seem to hold, this many choices among them may turn out empty.</summary>
    private const int MostEmptyFaces = 32;

    /// <summary>On a system with more nonzeros, exact pivots are too dear for a second choice.</summary>
    private const int MostNonzerosToBranch = 1000;

    private readonly PairedSystem system;
    private readonly IntegerRows rows;
    private readonly SolveContext context;

    /// <summary>The system with the clear sides fixed and only the doubtful pairs left.</summary>
    private readonly PairedSystem face;

    /// <summary>All variables, within the face's bounds and exactly at those they were close to.</summary>
    private readonly double[] snapped;

    private ExactSolution(PairedSystem system, SuggestedFace suggested, SolveContext context)
    {
        (this.system, this.context, rows) = (system, context, new IntegerRows(system));
        face = system.WithFixed(suggested.ClearSides()) with { Pairs = Array.FindAll(system.Pairs, suggested.IsDoubtful) };
        snapped = [.. Variables.Select(v => Math.Min(Math.Max(suggested.Snapped(v), face.Lower[v]), face.Upper[v]))];
    }

    private bool IsSmall => system.Matrix.NonzeroCount <= MostNonzerosToBranch;

    private IEnumerable<int> Variables => Enumerable.Range(0, system.Variables);

    /// <summary>All variables of a complementary point on the face that the columns suggest. Null if none was found, which proves nothing.</summary>
    public static Rational[]? Near(PairedSystem system, ReadOnlySpan<double> columns, SolveContext context) => Near(system, columns, null, context, out _);

    /// <summary>The same, with help on degenerate points of rounded data, whose doubtful pairs are decided in the last bits.</summary>
    /// <param name="system">The system.</param>
    /// <param name="columns">The floating-point solution.</param>
    /// <param name="solve">Gives the columns of a floating-point solution of another system, or null.</param>
    /// <param name="context">The limits.</param>
    /// <param name="gaveUp">Whether a limit was reached or the numbers grew too large.</param>
    public static Rational[]? Near(PairedSystem system, ReadOnlySpan<double> columns, Func<PairedSystem, double[]?>? solve, SolveContext context, out bool gaveUp)
    {
        gaveUp = false;
        var suggested = new SuggestedFace(system, columns);
        try
        {
            return suggested.IsFinite ? new ExactSolution(system, suggested, context).Find(solve)?.ToRationals() : null;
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

    private ExactVector? Find(Func<PairedSystem, double[]?>? solve)
    {
        if (Variables.Any(v => face.Lower[v] > face.Upper[v]))
        {
            return null;
        }

        var rounded = WithRows([.. Variables.Take(system.Columns).Select(j => IsInside(j) ? Shorten(snapped[j]) : snapped[j])]);
        if (Solves(rounded))
        {
            return rounded;
        }

        var start = new ExactSimplex(rows, face.Lower, face.Upper, [.. Variables.Select(IsInside)], [.. snapped], context);
        return Solves(start.Point) ? start.Point
            : solve is null ? Branch(start)
            : Magnified(solve) ?? (IsSmall ? Branch(start) : null);
    }

    private bool IsInside(int v) => face.Lower[v] < snapped[v] && snapped[v] < face.Upper[v];

    private ExactVector WithRows(ReadOnlySpan<double> columns) => rows.Complete(ExactVector.Of(columns), isDirection: false, context);

    private bool Holds(ExactVector point, Side side) => point.Compare(side.Variable, system.Anchor(side)) == 0;

    private int OpenPair(ExactVector point) => Array.FindIndex(system.Pairs, pair => !Holds(point, pair.First) && !Holds(point, pair.Second));

    private bool Solves(ExactVector point) =>
        Variables.All(v => point.Compare(v, system.Lower[v]) >= 0 && point.Compare(v, system.Upper[v]) <= 0) && OpenPair(point) < 0;

    /// <summary>Solves in floating point for the correction to the point, which has a full set of digits of its own, and takes the face of that.</summary>
    private ExactVector? Magnified(Func<PairedSystem, double[]?> solve)
    {
        var point = WithRows(snapped.AsSpan(0, system.Columns));
        double Error(int v)
        {
            var (excess, factor) = point.Excess(v, snapped[v]);
            return IsInside(v) ? 0 : Rational.Round(excess, factor.Times(point.Denominator));
        }

        var corrections = face with
        {
            Constant = [.. Variables.Skip(system.Columns).Select(Error)],
            Lower = [.. Variables.Select(v => snapped[v] == face.Lower[v] ? 0 : double.NegativeInfinity)],
            Upper = [.. Variables.Select(v => snapped[v] == face.Upper[v] ? 0 : double.PositiveInfinity)],
        };
        if (solve(corrections) is not { } correction)
        {
            return null;
        }

        var suggested = new SuggestedFace(corrections, correction);
        var narrowed = face.WithFixed(suggested.ClearSides());
        bool[] basic = [.. Variables.Select(v => narrowed.Lower[v] < narrowed.Upper[v] && (IsInside(v) || suggested.Snapped(v) != 0))];
        return Branch(new ExactSimplex(rows, narrowed.Lower, narrowed.Upper, basic, [.. snapped], context));
    }

    /// <summary>Branches on a doubtful pair only when the exact point violates it.</summary>
    private ExactVector? Branch(ExactSimplex start)
    {
        var nodes = new Stack<ExactSimplex>([start]);
        for (int emptyLeft = IsSmall ? MostEmptyFaces : 1; emptyLeft > 0 && nodes.TryPop(out var node);)
        {
            if (node.FindRay() is not null)
            {
                emptyLeft--;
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
}
