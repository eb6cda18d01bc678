using System.Runtime.InteropServices;

namespace LcpMilp;

/// <summary>The numbers of a <see cref="ReusableSolver"/>'s problems of one order, which each solve validates and overwrites.</summary>
internal sealed class ProblemBuffers(int order)
{
    private readonly double[] q = new double[order];
    private readonly double[] lower = new double[order];
    private readonly double[] upper = [.. Enumerable.Repeat(double.PositiveInfinity, order)];
    private double[] denseEntries = [];
    private ProblemMatrix? denseMatrix;
    private bool isMixed;

    public int Order => order;

    /// <summary>The point to start from, if <see cref="HasStart"/>.</summary>
    public double[] Start { get; } = new double[order];

    public bool HasStart { get; set; }

    public double[] Z { get; } = new double[order];

    public double[] W { get; } = new double[order];

    /// <summary>Copies a dense M into a matrix of its own, which is the same object each time.</summary>
    public ProblemMatrix LoadMatrix(ReadOnlySpan<double> entries, out bool hasChanged)
    {
        if (entries.Length != (long)order * order)
        {
            throw new InvalidProblemException(
                $"M has {Counted.Of(entries.Length, "entry")}, but q has {order}, so it needs {(long)order * order}");
        }

        hasChanged = denseMatrix is null || !Bits(entries).SequenceEqual(Bits(denseEntries));
        if (hasChanged && DenseEntries.CountNonzeros(entries) < 0)
        {
            throw DenseEntries.NotFinite(entries, order, byColumns: false, "M");
        }

        if (denseMatrix is null)
        {
            denseEntries = new double[entries.Length];
            denseMatrix = new ProblemMatrix(order, new int[order + 1], new int[entries.Length], new double[entries.Length]);
        }

        if (hasChanged)
        {
            entries.CopyTo(denseEntries);
            DenseEntries.Overwrite(denseMatrix, denseEntries);
        }

        return denseMatrix;
    }

    /// <summary>Empty bounds are those of a plain LCP.</summary>
    public void LoadVectors(ReadOnlySpan<double> newQ, ReadOnlySpan<double> newLower, ReadOnlySpan<double> newUpper)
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
            double moved = Start[i] == lower[i] ? low : Start[i] == upper[i] ? high : Start[i];
            Start[i] = double.IsFinite(moved) ? moved : Start[i];
            (lower[i], upper[i]) = (low, high);
        }

        ProblemData.RequireBounds(lower, upper, "lower", "upper");
    }

    /// <summary>A problem that changes with these buffers, and so must not be kept by anything that derives data from it.</summary>
    public MixedLcp View(ProblemMatrix m) => new(m, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));

    /// <summary>The problem as it stands, for one ordinary solve.</summary>
    public Problem Current(ProblemMatrix m)
    {
        int count = m.NonzeroCount;
        var own = m == denseMatrix ? new ProblemMatrix(order, [.. m.RowStart], m.Columns[..count], m.Values[..count]) : m;
        return isMixed ? View(own) : Lcp.FromMatrix(own, q);
    }

    /// <summary>Whole numbers are compared many at a time, which doubles are not.</summary>
    private static ReadOnlySpan<long> Bits(ReadOnlySpan<double> numbers) => MemoryMarshal.Cast<double, long>(numbers);
}
