using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace LcpMilp;

/// <summary>The linear complementarity problem: find z ≥ 0 with w = q + Mz ≥ 0 and zᵀw = 0.</summary>
/// <remarks>Every factory copies its input, and throws <see cref="InvalidProblemException"/> on wrong sizes or numbers that are not finite.</remarks>
public sealed class Lcp : Problem
{
    private Lcp(ProblemMatrix m, ImmutableArray<double> q)
    {
        M = m;
        Q = q;
    }

    /// <summary>The square matrix M.</summary>
    public ProblemMatrix M { get; }

    /// <summary>The vector q.</summary>
    public ImmutableArray<double> Q { get; }

    /// <summary>The number of complementary pairs.</summary>
    public int Order => Q.Length;

    internal override string Kind => "an LCP";

    private protected override string Size => $"of order {Order} with {Counted.Of(M.NonzeroCount, "nonzero")}";

    /// <summary>Makes a problem from a matrix, which is shared as it cannot change.</summary>
    public static Lcp FromMatrix(ProblemMatrix m, IEnumerable<double> q)
    {
        ArgumentNullException.ThrowIfNull(m);
        var constants = ProblemData.Finite(q, nameof(q));
        RequireShape(m, constants.Length);
        return new Lcp(m, constants);
    }

    /// <summary>Makes a problem from the rows of M.</summary>
    public static Lcp FromRows(IReadOnlyList<IReadOnlyList<double>> rows, IEnumerable<double> q) => FromMatrix(ProblemMatrix.FromRows(rows), q);

    /// <summary>Makes a problem from a rectangular array.</summary>
    public static Lcp FromArray(double[,] m, IEnumerable<double> q) => FromMatrix(ProblemMatrix.FromArray(m), q);

    /// <summary>Makes a problem from a dense or sparse Math.NET matrix. A Math.NET vector serves as q.</summary>
    public static Lcp FromMathNet(Matrix<double> m, IEnumerable<double> q) => FromMatrix(ProblemMatrix.FromMathNet(m), q);

    /// <summary>Makes a problem of q's order from the nonzeros of M. Repeats are summed.</summary>
    public static Lcp FromEntries(IEnumerable<MatrixEntry> entries, IEnumerable<double> q)
    {
        var constants = ProblemData.Finite(q, nameof(q));
        return new Lcp(ProblemMatrix.FromEntries(constants.Length, constants.Length, entries), constants);
    }

    /// <summary>The same M with another q, for a sequence of nearby problems.</summary>
    public Lcp WithQ(IEnumerable<double> q) => FromMatrix(M, q);

    /// <summary>The mixed problem with these bounds on z, which may be infinite.</summary>
    /// <param name="lower">The lower bounds, or null for zeros.</param>
    /// <param name="upper">The upper bounds, or null for none.</param>
    public MixedLcp WithBounds(IEnumerable<double>? lower, IEnumerable<double>? upper)
    {
        var bounds = ProblemData.Bounds(lower, upper, Order, 0, nameof(lower), nameof(upper));
        return new MixedLcp(M, Q, bounds.Lower, bounds.Upper);
    }

    internal static void RequireShape(ProblemMatrix m, int lengthOfQ)
    {
        if (m.RowCount != m.ColumnCount)
        {
            throw new InvalidProblemException(
                $"M is not square: it has {Counted.Of(m.RowCount, "row")} and {Counted.Of(m.ColumnCount, "column")}");
        }

        if (lengthOfQ != m.RowCount)
        {
            throw new InvalidProblemException($"q has {Counted.Of(lengthOfQ, "entry")}, but M has {Counted.Of(m.RowCount, "row")}");
        }
    }

    /// <summary>This problem with its bounds spelt out, for code that serves both kinds.</summary>
    internal MixedLcp AsMixed()
    {
        double[] upper = new double[Order];
        upper.AsSpan().Fill(double.PositiveInfinity);
        return new MixedLcp(M, Q, ProblemData.Freeze(new double[Order]), ProblemData.Freeze(upper));
    }
}
