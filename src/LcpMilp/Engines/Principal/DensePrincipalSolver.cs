using System.Buffers;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Works on a dense copy of the matrix, in pooled memory.</summary>
internal sealed unsafe class DensePrincipalSolver : PrincipalSolver
{
    private readonly int order;
    private readonly double[] entries;
    private readonly DenseFactor factor;

    public DensePrincipalSolver(ProblemMatrix matrix, SolveContext context)
    {
        order = matrix.RowCount;
        entries = ArrayPool<double>.Shared.Rent(order * order);
        factor = new DenseFactor(order, context);
        TryReload(matrix);
    }

    public override bool TryReload(ProblemMatrix matrix)
    {
        for (int i = 0; i < order; i++)
        {
            Expand(matrix.ColumnsOf(i), matrix.ValuesOf(i), entries.AsSpan(i * order, order));
        }

        MayBeDefinite = IsSymmetric();
        return true;
    }

    public override void Reserve() => factor.Reserve(order + DenseKernels.PanelWidth);

    public override double RowTimes(int row, double[] x)
    {
        fixed (double* left = &entries[row * order], right = x)
        {
            return DenseKernels.Dot(left, right, order);
        }
    }

    public override bool FactorizeDefinite(in PrincipalBlock block) => factor.Factorize(entries, block, symmetric: true);

    public override void Solve(Span<double> values) => factor.Solve(values);

    public override void SolveTransposed(Span<double> values) => factor.SolveTransposed(values);

    public override void Dispose()
    {
        ArrayPool<double>.Shared.Return(entries);
        factor.Dispose();
        base.Dispose();
    }

    protected override bool FactorizeAny(in PrincipalBlock block) => factor.Factorize(entries, block, symmetric: false);

    private static void Expand(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, Span<double> row)
    {
        if (values.Length == row.Length)
        {
            values.CopyTo(row);
            return;
        }

        row.Clear();
        for (int k = 0; k < columns.Length; k++)
        {
            row[columns[k]] = values[k];
        }
    }

    private bool IsSymmetric()
    {
        fixed (double* a = entries)
        {
            for (nint i = 1, n = order; i < n; i++)
            {
                for (double* left = a + (i * n), above = a + i; left != above; left++, above += n)
                {
                    if (*left != *above)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }
}
