using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>Solves a floating-point point again on its piece, with the zero sides exactly zero and the numbers as they were written.</summary>
internal sealed class ExactPiece
{
    /// <summary>Where both sides of pairs seem to hold, this many choices among them are tried.</summary>
    private const int MostChoices = 64;

    /// <summary>More than a search allows a node, so that the point of a node that stayed open is not refused here.</summary>
    private const double SlackFactor = 4;

    /// <summary>A row this near a bound, against its terms, starts on it.</summary>
    private const double OnBound = 1e-15;

    private readonly PairedSystem system;
    private readonly double[] units;
    private readonly double[] values;
    private readonly double[] sizes;

    /// <param name="system">The original system.</param>
    /// <param name="units">The unit of each variable.</param>
    /// <param name="columns">The point.</param>
    public ExactPiece(PairedSystem system, double[] units, ReadOnlySpan<double> columns)
    {
        (this.system, this.units) = (system, units);
        values = [.. columns, .. new double[system.Rows]];
        sizes = new double[values.Length];
        for (int i = 0; i < system.Rows; i++)
        {
            (values[system.Columns + i], sizes[system.Columns + i]) = Residuals.Row(system.Matrix, i, system.Constant[i], columns);
        }
    }

    /// <summary>A cost of the columns to minimise over the piece, from a start that is off all far bounds; or null for any point of it.</summary>
    public double[]? Cost { get; init; }

    /// <summary>Values if the piece has a point, a ray if it has none, and neither if that is open.</summary>
    /// <param name="held">Columns that keep their values.</param>
    /// <param name="seeksSmall">Whether to start from zero in the directions that the tight rows leave free.</param>
    /// <param name="context">The limits, and the tolerance within which a side seems to hold.</param>
    public ExactVerdict Solve(ReadOnlySpan<int> held, bool seeksSmall, SolveContext context)
    {
        var clear = system.Pairs.Where(pair => Math.Max(Gap(pair.First), Gap(pair.Second)) > context.Tolerance).Select(Nearer);
        var face = system.WithFixed([.. clear]);
        foreach (int j in held)
        {
            (face.Lower[j], face.Upper[j]) = (Math.Max(face.Lower[j], values[j]), Math.Min(face.Upper[j], values[j]));
        }

        var node = new WrittenNode(system, units, SlackFactor);
        var faces = new Stack<PairedSystem>([face]);
        for (int left = MostChoices; faces.TryPop(out face); left--)
        {
            var verdict = left > 0 ? Settle(node, face, seeksSmall, context) : ExactVerdict.Undecided;
            if (verdict.Ray is not null)
            {
                continue;
            }

            int violated = verdict.FirstViolated(system);
            if (violated < 0)
            {
                return verdict;
            }

            var pair = system.Pairs[violated];
            faces.Push(Narrowed(face, Nearer(pair) == pair.First ? pair.Second : pair.First));
            faces.Push(Narrowed(face, Nearer(pair)));
        }

        return ExactVerdict.Empty;
    }

    private PairedSystem Narrowed(PairedSystem face, Side side)
    {
        double[] lower = [.. face.Lower], upper = [.. face.Upper];
        (side.IsUpper ? lower : upper)[side.Variable] = system.Anchor(side);
        return face with { Lower = lower, Upper = upper };
    }

    private ExactVerdict Settle(WrittenNode node, PairedSystem face, bool seeksSmall, SolveContext context)
    {
        bool[] basic = new bool[values.Length];
        double[] resting = new double[values.Length];
        for (int v = 0; v < values.Length; v++)
        {
            if (face.Lower[v] > face.Upper[v])
            {
                return ExactVerdict.Empty;
            }

            double near = v < system.Columns ? 0 : (OnBound * sizes[v]) + (Rounding.Margin * Math.Min(sizes[v], Rounding.OrdinarySize));
            double above = values[v] - face.Lower[v], below = face.Upper[v] - values[v];
            basic[v] = Math.Min(above, below) > near;
            resting[v] = basic[v] ? (seeksSmall ? 0 : values[v]) : above <= below ? face.Lower[v] : face.Upper[v];
            if (Cost is not null && Math.Abs(values[v]) > Tolerances.FarBound * units[v])
            {
                (basic[v], resting[v]) = (v >= system.Columns, 0);
            }
        }

        return node.Settle(face.Lower, face.Upper, basic, resting, Cost is null ? [] : [.. Cost, .. new double[system.Rows]], context);
    }

    private Side Nearer(Pair pair) => Gap(pair.First) <= Gap(pair.Second) ? pair.First : pair.Second;

    private double Gap(Side side) => side.Sign * (values[side.Variable] - system.Anchor(side)) / Math.Max(units[side.Variable], sizes[side.Variable]);
}
