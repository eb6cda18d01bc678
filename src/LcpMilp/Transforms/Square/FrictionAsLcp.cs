namespace LcpMilp.Transforms;

/// <summary>
/// A <see cref="FrictionLcp"/> as a mixed LCP, in Stewart and Trinkle's form. A force t with the normal force n becomes a × n + f − b,
/// where a is its coefficient nearest to zero and f, b ≥ 0. A sliding speed s ≥ 0 is added to the rows of both, and is complementary to
/// the room that they leave: r × n − f − (r / r′) b, for the reaches r and r′ of the two bounds from a.
/// A direction without reach is left out.
/// </summary>
internal sealed class FrictionAsLcp
{
    private const int None = -1;

    private readonly FrictionLcp problem;
    private readonly Split?[] splits;

    public FrictionAsLcp(FrictionLcp problem)
    {
        this.problem = problem;
        splits = new Split?[problem.Order];
        int order = problem.Order;
        for (int i = 0; i < splits.Length; i++)
        {
            if (problem.FrictionIndex[i] is { } normal)
            {
                double anchor = Math.Clamp(0, problem.Lower[i], problem.Upper[i]);
                double up = problem.Upper[i] - anchor, down = anchor - problem.Lower[i];
                int backward = up > 0 && down > 0 ? order++ : None, speed = up > 0 || down > 0 ? order++ : None;
                splits[i] = up > 0 ? new(normal, anchor, 1, up, down, backward, speed) : new(normal, anchor, -1, down, 0, backward, speed);
            }
        }

        Restated = Restate(order);
    }

    public MixedLcp Restated { get; }

    /// <summary>A point of the restated problem for any point of the original.</summary>
    public double[] Lift(IReadOnlyList<double> z)
    {
        double[] lifted = [.. z, .. new double[Restated.Order - z.Count]];
        for (int i = 0; i < splits.Length; i++)
        {
            if (splits[i] is { } split)
            {
                double force = split.Sign * (z[i] - (split.Anchor * z[split.Normal]));
                lifted[i] = Math.Max(force, 0);
                if (split.Backward != None)
                {
                    lifted[split.Backward] = Math.Max(-force, 0);
                }
            }
        }

        return lifted;
    }

    /// <summary>The original's point, within its bounds, and exactly on them where a contact slides.</summary>
    public double[] Restore(ReadOnlySpan<double> lifted, double tolerance)
    {
        double[] z = [.. lifted[..splits.Length]];
        for (int i = 0; i < splits.Length; i++)
        {
            if (splits[i] is { } split)
            {
                double normal = z[split.Normal], low = problem.Lower[i] * normal, high = problem.Upper[i] * normal;
                double force = (split.Anchor * normal) + (split.Sign * (lifted[i] - (split.Backward == None ? 0 : lifted[split.Backward])));
                double nearer = high - force < force - low ? high : low;
                bool slides = split.Speed != None && lifted[split.Speed] > 0 && Math.Abs(nearer - force) <= tolerance * (high - low);
                z[i] = (slides ? nearer : Math.Clamp(force, low, high)) + 0.0;
            }
        }

        return z;
    }

    private MixedLcp Restate(int order)
    {
        double[] q = [.. problem.Q, .. new double[order - splits.Length]], lower = new double[order], upper = new double[order];
        Array.Fill(upper, double.PositiveInfinity);
        List<MatrixEntry> entries = new(3 * problem.M.NonzeroCount);
        for (int i = 0; i < splits.Length; i++)
        {
            if (splits[i] is not { } split)
            {
                (lower[i], upper[i]) = (problem.Lower[i], problem.Upper[i]);
                AddRow(entries, i, i, 1);
                continue;
            }

            q[i] *= split.Sign;
            AddRow(entries, i, i, split.Sign);
            if (split.Speed == None)
            {
                upper[i] = 0;
                continue;
            }

            entries.AddRange(new(i, split.Speed, 1), new(split.Speed, i, -1), new(split.Speed, split.Normal, split.Reach));
            if (split.Backward != None)
            {
                q[split.Backward] = -q[i];
                AddRow(entries, split.Backward, i, -1);
                entries.AddRange(new(split.Backward, split.Speed, 1), new(split.Speed, split.Backward, -split.Reach / split.BackwardReach));
            }
        }

        var m = ProblemMatrix.FromEntries(order, order, entries);
        return new MixedLcp(m, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));
    }

    private void AddRow(List<MatrixEntry> entries, int row, int source, double sign)
    {
        for (int k = problem.M.RowStart[source]; k < problem.M.RowStart[source + 1]; k++)
        {
            var (j, value) = (problem.M.Columns[k], sign * problem.M.Values[k]);
            entries.Add(new(row, j, value * (splits[j]?.Sign ?? 1)));
            if (splits[j] is { Backward: not None } split)
            {
                entries.Add(new(row, split.Backward, -value));
            }

            if (splits[j] is { Anchor: not 0 } anchored)
            {
                entries.Add(new(row, anchored.Normal, value * anchored.Anchor));
            }
        }
    }

    /// <summary>The variable itself stands for the direction with the sign, which has the reach.</summary>
    private sealed record Split(int Normal, double Anchor, double Sign, double Reach, double BackwardReach, int Backward, int Speed);
}
