using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>A mixed LCP in other units. A unit may be negative if that of its row is too, which turns the variable round.</summary>
internal static class SquareScaling
{
    /// <param name="problem">The problem.</param>
    /// <param name="units">For each zᵢ: original value = scaled value × unit.</param>
    /// <param name="rowUnits">The same for each wᵢ.</param>
    public static SquareTransform Of(MixedLcp problem, double[] units, double[] rowUnits)
    {
        var (m, n) = (problem.M, problem.Order);
        double[] values = GC.AllocateUninitializedArray<double>(m.NonzeroCount);
        double[] q = new double[n], lower = new double[n], upper = new double[n], inverses = new double[n];
        for (int i = 0; i < n; i++)
        {
            double inverse = inverses[i] = 1 / rowUnits[i];
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                values[k] = m.Values[k] * inverse * units[m.Columns[k]];
            }

            double first = (problem.Lower[i] / units[i]) + 0.0, second = (problem.Upper[i] / units[i]) + 0.0;
            (q[i], lower[i], upper[i]) = (problem.Q[i] * inverse, Fast.Min(first, second), Fast.Max(first, second));
        }

        var matrix = new ProblemMatrix(n, m.RowStart, m.Columns, values);
        var scaled = new MixedLcp(matrix, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));
        Recovery Times(double[] factors) => new RecoveryBuilder().Build(n, new double[n], Indices.Below(n), factors);
        return new SquareTransform(scaled, new Undo(Times(units), () => Times(inverses)));
    }
}
