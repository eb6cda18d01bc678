namespace LcpMilp.Transforms;

/// <summary>Records the steps of a <see cref="Recovery"/>, in the order in which a transform takes things out.</summary>
internal sealed class RecoveryBuilder
{
    private static readonly ProblemMatrix NoTerms = new MatrixBuilder().Build(0);

    private RecoveryStep[]? steps;
    private int count;
    private MatrixBuilder? terms;

    /// <summary>Adds a step whose equation is a row of a matrix, times a factor.</summary>
    public void Add(RecoveryStep step, ProblemMatrix matrix, int row, double factor = 1)
    {
        (terms ??= new()).AddRowOf(matrix, row, factor);
        Add(step);
    }

    /// <summary>Adds a step whose equation has these terms.</summary>
    public void Add(RecoveryStep step, params ReadOnlySpan<(int Entry, double Factor)> equation)
    {
        terms ??= new();
        foreach (var (entry, factor) in equation)
        {
            terms.Add(entry, factor);
        }

        terms.EndRow();
        if (steps is null || count == steps.Length)
        {
            Array.Resize(ref steps, (2 * count) + 4);
        }

        steps[count++] = step;
    }

    public Recovery Build(int length, double[] start, int[] places, double[]? factors = null) =>
        new(length, start, places, factors ?? [], steps.AsMemory(0, count), terms?.Build(start.Length) ?? NoTerms);
}
