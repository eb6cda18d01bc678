using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>
/// An LPCC is unbounded exactly if it has a point x and a direction d of falling cost along which each pair keeps one side.
/// That is a GLCP in (x, d), with each gap replaced by the sum of the gaps of x and of d.
/// </summary>
internal static class RaySystem
{
    /// <summary>The pairs are in the order of the original's.</summary>
    public static PairedSystem Of(PairedSystem system)
    {
        int n = system.Columns;
        var matrix = new MatrixBuilder();
        List<double> lower = [.. system.Lower[..n], .. system.Lower[..n].Select(Recede)], upper = [.. system.Upper[..n], .. system.Upper[..n].Select(Recede)];
        List<double> constants = [];
        int EndRow(double constant, double least, double most)
        {
            matrix.EndRow();
            constants.Add(constant);
            lower.Add(least);
            upper.Add(most);
            return lower.Count - 1;
        }

        for (int i = 0; i < system.Rows; i++)
        {
            matrix.AddRowOf(system.Matrix, i);
            EndRow(system.Constant[i], system.Lower[n + i], system.Upper[n + i]);
            matrix.AddRowOf(system.Matrix, i, shift: n);
            EndRow(0, Recede(system.Lower[n + i]), Recede(system.Upper[n + i]));
        }

        for (int j = 0; j < n; j++)
        {
            matrix.Add(n + j, system.Cost![j]);
        }

        EndRow(0, double.NegativeInfinity, -1);
        Side Summed(Side side)
        {
            int row = side.Variable - n;
            foreach (int shift in (ReadOnlySpan<int>)[0, n])
            {
                if (row < 0)
                {
                    matrix.Add(shift + side.Variable, side.Sign);
                }
                else
                {
                    matrix.AddRowOf(system.Matrix, row, side.Sign, shift);
                }
            }

            return Side.Lower(EndRow(side.Sign * ((row < 0 ? 0 : system.Constant[row]) - system.Anchor(side)), 0, double.PositiveInfinity));
        }

        Pair[] pairs = [.. system.Pairs.Select(pair => new Pair(Summed(pair.First), Summed(pair.Second)))];
        return new PairedSystem(matrix.Build(2 * n), [.. constants], [.. lower], [.. upper], pairs);
    }

    private static double Recede(double bound) => double.IsFinite(bound) ? 0 : bound;
}
