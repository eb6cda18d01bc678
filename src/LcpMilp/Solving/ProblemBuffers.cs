namespace LcpMilp;

/// <summary>The numbers of a <see cref="ReusableSolver"/>'s problems of one order, which each solve validates and overwrites.</summary>
internal sealed class ProblemBuffers(int order, ProblemBuffers? earlier = null)
{
    /// <summary>A dense M with up to so many entries gets room for all, so that no change of its zeros makes a step allocate.</summary>
    private const int AmpleEntries = 1 << 18;

    private readonly double[] q = new double[order];
    private readonly double[] lower = new double[order];
    private readonly double[] upper = Unbounded(order);

    // They outlive a change of the order, which comes with every contact that opens or closes.
    private int[] denseColumns = earlier?.denseColumns ?? [];
    private double[] denseValues = earlier?.denseValues ?? [];
    private ProblemMatrix? denseMatrix;
    private bool isMixed;

    public int Order => order;

    /// <summary>The point to start from, if <see cref="HasStart"/>.</summary>
    public double[] Start { get; } = new double[order];

    public bool HasStart { get; set; }

    public double[] Z { get; } = new double[order];

    public double[] W { get; } = new double[order];

    /// <summary>Copies a dense M into a matrix of its own, which is the same object for as long as it has room.</summary>
    public ProblemMatrix LoadMatrix(ReadOnlySpan<double> entries, out bool hasChanged)
    {
        if (entries.Length != (long)order * order)
        {
            throw new InvalidProblemException(
                $"M has {Counted.Of(entries.Length, "entry")}, but q has {order}, so it needs {(long)order * order}");
        }

        int count = DenseEntries.CountNonzeros(entries);
        if (count < 0)
        {
            throw DenseEntries.NotFinite(entries, order, byColumns: false, "M");
        }

        if (denseValues.Length < count)
        {
            int room = (int)Math.Min(entries.Length, Math.Max(AmpleEntries, 2L * count));
            (denseColumns, denseValues) = (GC.AllocateUninitializedArray<int>(room), GC.AllocateUninitializedArray<double>(room));
            denseMatrix = null;
        }

        denseMatrix ??= new ProblemMatrix(order, new int[order + 1], denseColumns, denseValues);
        hasChanged = denseMatrix.NonzeroCount != count || !HasEntries(denseMatrix, entries);
        if (hasChanged)
        {
            DenseEntries.Overwrite(denseMatrix, entries);
        }

        return denseMatrix;
    }

    /// <summary>Empty bounds are those of a plain LCP.</summary>
    public void LoadVectors(ReadOnlySpan<double> newQ, ReadOnlySpan<double> newLower, ReadOnlySpan<double> newUpper, bool movesStart)
    {
        ProblemData.RequireFinite(newQ, "q");
        newQ.CopyTo(q);
        if (!isMixed && newLower.IsEmpty && newUpper.IsEmpty)
        {
            return;
        }

        ProblemData.RequireLength(newLower.IsEmpty ? order : newLower.Length, order, "lower");
        ProblemData.RequireLength(newUpper.IsEmpty ? order : newUpper.Length, order, "upper");
        isMixed = !newLower.IsEmpty || !newUpper.IsEmpty;
        for (int i = 0; i < order; i++)
        {
            double low = newLower.IsEmpty ? 0 : newLower[i], high = newUpper.IsEmpty ? double.PositiveInfinity : newUpper[i];

            // A variable that rested at a bound moves with it, as the bounds of friction do from step to step.
            if (movesStart && (Start[i] == lower[i] || Start[i] == upper[i]))
            {
                double moved = Start[i] == lower[i] ? low : high;
                Start[i] = double.IsFinite(moved) ? moved : Start[i];
            }

            (lower[i], upper[i]) = (low, high);
        }

        ProblemData.RequireBounds(lower, upper, "lower", "upper");
    }

    /// <summary>A problem that changes with these buffers, and so must not be kept by anything that derives data from it.</summary>
    public MixedLcp View(ProblemMatrix m) => new(m, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));

    /// <summary>The problem as it stands, for one ordinary solve.</summary>
    public Problem Current(ProblemMatrix m, ReadOnlySpan<int?> frictionIndex)
    {
        if (!frictionIndex.IsEmpty)
        {
            return new FrictionLcp(View(m), [.. frictionIndex]);
        }

        return isMixed ? View(m) : Lcp.FromMatrix(m, q);
    }

    private static double[] Unbounded(int count)
    {
        double[] bounds = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(bounds, double.PositiveInfinity);
        return bounds;
    }

    private static bool HasEntries(ProblemMatrix m, ReadOnlySpan<double> entries)
    {
        for (int i = 0; i < m.RowCount; i++)
        {
            var row = entries.Slice(i * m.RowCount, m.RowCount);
            for (int k = m.RowStart[i], end = m.RowStart[i + 1]; k < end; k++)
            {
                if (row[m.Columns[k]] != m.Values[k])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
