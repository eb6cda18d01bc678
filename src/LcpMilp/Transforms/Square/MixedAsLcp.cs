using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A mixed LCP as a plain one with the same status, monotone if it is, made without arithmetic on the data. A zᵢ whose lower bound is not zero is
/// the difference of two variables, whose rows wᵢ and −wᵢ make an equation. Each other finite bound is a row, whose variable enters wᵢ.
/// </summary>
internal sealed class MixedAsLcp
{
    private const int EntriesPerLook = 1 << 14;

    private readonly MixedLcp mixed;

    /// <summary>For each zᵢ, the variable of its negative part, or −1.</summary>
    private readonly int[] negativePart;

    public MixedAsLcp(MixedLcp mixed)
        : this(mixed, mixed.M.Entries)
    {
    }

    private MixedAsLcp(MixedLcp mixed, IEnumerable<MatrixEntry> entriesOfM)
    {
        this.mixed = mixed;
        List<double> q = [.. mixed.Q];
        List<MatrixEntry> entries = [];
        negativePart = new int[mixed.Order];
        for (int i = 0; i < mixed.Order; i++)
        {
            negativePart[i] = mixed.Lower[i] == 0 ? -1 : q.Count;
            if (negativePart[i] >= 0)
            {
                q.Add(-q[i]);
            }
        }

        void AddBound(int i, double sign, double bound)
        {
            entries.AddRange(Split(q.Count, i, sign).Concat(Split(i, q.Count, -sign)));
            q.Add(-sign * bound);
        }

        for (int i = 0; i < mixed.Order; i++)
        {
            if (mixed.Lower[i] != 0 && double.IsFinite(mixed.Lower[i]))
            {
                AddBound(i, 1, mixed.Lower[i]);
            }

            if (double.IsFinite(mixed.Upper[i]))
            {
                AddBound(i, -1, mixed.Upper[i]);
            }
        }

        Plain = Lcp.FromEntries(entries.Concat(entriesOfM.SelectMany(entry => Split(entry.Row, entry.Column, entry.Value))), q);
        Undo = new Undo(Differences(isClamped: true), () => Differences(isClamped: false));
    }

    public Lcp Plain { get; }

    public Undo Undo { get; }

    /// <summary>Null if the solve must stop.</summary>
    public static MixedAsLcp? Of(MixedLcp mixed, SolveContext context)
    {
        var made = new MixedAsLcp(mixed, mixed.M.Entries.TakeWhile((_, k) => (k + 1) % EntriesPerLook != 0 || !context.ShouldStop()));
        return context.Stop is null ? made : null;
    }

    /// <summary>Runs a method on the plain problem, with its points judged and returned as the mixed one's.</summary>
    public Outcome Solve(IPointCheck check, Func<Lcp, IPointCheck, Outcome> method)
    {
        var outcome = method(Plain, new PointCheck(z => check.Accepts(Undo.Point(z))));
        return outcome.Point is { } point ? outcome with { Point = Undo.Point(point) } : outcome;
    }

    /// <summary>A variable is the difference of its two parts, and so is its row's multiplier.</summary>
    private Recovery Differences(bool isClamped)
    {
        var steps = new RecoveryBuilder();
        for (int i = 0; i < mixed.Order; i++)
        {
            var step = new RecoveryStep(i, 1, 0);
            step = isClamped ? step with { Lower = mixed.Lower[i], Upper = mixed.Upper[i] } : step;
            steps.Add(step, negativePart[i] < 0 ? [] : [(negativePart[i], 1)]);
        }

        return steps.Build(mixed.Order, new double[Plain.Order], Indices.Below(Plain.Order));
    }

    /// <summary>An entry, and its images in the row and the column of the negative parts.</summary>
    private IEnumerable<MatrixEntry> Split(int row, int column, double value) =>
        from i in Parts(row)
        from j in Parts(column)
        select new MatrixEntry(i.Index, j.Index, i.Sign * j.Sign * value);

    private (int Index, int Sign)[] Parts(int index) =>
        index < negativePart.Length && negativePart[index] >= 0 ? [(index, 1), (negativePart[index], -1)] : [(index, 1)];
}
