using System.Collections.Concurrent;
using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>The rows of a system times a common denominator, which makes them integer. Entries are converted as they are used.</summary>
/// <param name="system">The system.</param>
/// <param name="asWritten">Whether numbers mean the decimals that they were written as, and not the doubles themselves.</param>
internal sealed class IntegerRows(PairedSystem system, bool asWritten = false)
{
    private readonly ConcurrentDictionary<double, BigInteger>? decimals = asWritten ? new(concurrencyLevel: 1, capacity: 16) : null;

    public PairedSystem System => system;

    public Denominator Scale { get; } =
        new Denominator(asWritten).Covering(system.Constant).Covering(system.Matrix.Values.AsSpan(0, system.Matrix.NonzeroCount));

    public ProblemMatrix Transposed => field ??= system.Matrix.Transpose();

    public BigInteger Integer(double entry) =>
        decimals?.GetOrAdd(entry, static (value, scale) => scale.Numerator(value), Scale) ?? Scale.Numerator(entry);

    /// <summary>A row of the scaled matrix times x, plus its scaled constant times a weight.</summary>
    public BigInteger Row(int row, BigInteger[] x, BigInteger weight) => (Integer(system.Constant[row]) * weight) + Product(system.Matrix, row, x);

    /// <summary>A column of the scaled matrix times y.</summary>
    public BigInteger Column(int column, BigInteger[] y) => Product(Transposed, column, y);

    /// <summary>The scaled constants times y.</summary>
    public BigInteger Constant(BigInteger[] y) => system.Constant.Zip(y, (constant, weight) => Integer(constant) * weight).Aggregate(BigInteger.Add);

    /// <summary>All variables, given the columns. A direction leaves out the constants.</summary>
    public ExactVector Complete(ExactVector columns, bool isDirection, SolveContext context)
    {
        var all = new BigInteger[system.Variables];
        for (int j = 0; j < system.Columns; j++)
        {
            all[j] = Scale.Times(columns.Numerators[j]);
        }

        for (int i = 0; i < system.Rows; i++)
        {
            ExactWork.Continue(context, effort: ExactWork.Products(2 + system.Matrix.ColumnsOf(i).Length, columns.Denominator));
            all[system.Columns + i] = Row(i, columns.Numerators, isDirection ? BigInteger.Zero : columns.Denominator);
        }

        return new ExactVector(all, Scale.Times(columns.Denominator)) { AsWritten = asWritten };
    }

    private BigInteger Product(ProblemMatrix matrix, int row, BigInteger[] x)
    {
        var sum = BigInteger.Zero;
        for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
        {
            if (!x[matrix.Columns[k]].IsZero)
            {
                sum += Integer(matrix.Values[k]) * x[matrix.Columns[k]];
            }
        }

        return sum;
    }
}
