namespace LcpMilp.Transforms;

/// <summary>Records the steps of a <see cref="Recovery"/>, in the order in which a transform takes things out.</summary>
internal sealed class RecoveryBuilder
{
    private readonly List<RecoveryStep> steps = [];
    private readonly MatrixBuilder terms = new();

    /// <summary>Adds a step whose equation is a row of a matrix, times a factor.</summary>
    public void Add(RecoveryStep step, ProblemMatrix matrix, int row, double factor = 1)
    {
        terms.AddRowOf(matrix, row, factor);
        Add(step);
    }

    /// <summary>Adds a step whose equation has these terms.</summary>
    public void Add(RecoveryStep step, params ReadOnlySpan<(int Entry, double Factor)> equation)
    {
        foreach (var (entry, factor) in equation)
        {
            terms.Add(entry, factor);
        }

        terms.EndRow();
        steps.Add(step);
    }

    public Recovery Build(int length, double[] start, int[] places, double[]? factors = null) =>
        new(length, start, places, factors ?? [], [.. steps], terms.Build(start.Length));
}
