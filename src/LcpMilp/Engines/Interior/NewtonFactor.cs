using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Factorises M plus one positive diagonal after another: dense with row exchanges, or sparse on one analysis.</summary>
internal abstract class NewtonFactor : IDisposable
{
    private const int AlwaysDenseOrder = 60;
    private const double DenseShare = 0.25;
    private const long FillLimit = 150_000_000;

    /// <summary>Roughly the nanoseconds of one factorisation.</summary>
    public abstract double FactorEffort { get; }

    /// <summary>Roughly the nanoseconds of one solve.</summary>
    public abstract double SolveEffort { get; }

    /// <summary>Whether a pivot of the last factorisation was lost to rounding.</summary>
    public virtual bool HasCancelled => false;

    /// <summary>That of the last factorisation, where it is known.</summary>
    public virtual int DeterminantSign => 1;

    /// <summary>Null if the factors would be too large, or the solve must stop.</summary>
    public static NewtonFactor? For(ProblemMatrix matrix, SaddleStructure structure, SolveContext context, int factorisations = 20)
    {
        double n = matrix.RowCount;
        if (n <= AlwaysDenseOrder || (matrix.NonzeroCount >= DenseShare * n * n && !(structure.HasTwoSides && structure.IsSymmetric)))
        {
            return new Dense(matrix, context);
        }

        var analysis = SparseAnalysis.Of(matrix, context, factorisations);
        return analysis is not null && analysis.Entries * (structure.IsSymmetric ? 1 : 2) <= FillLimit
            ? new Sparse(matrix, structure, analysis, context)
            : null;
    }

    /// <summary>
    /// The same for a matrix that is not monotone. A row without a diagonal entry waits for its neighbours that have one.
    /// The entries are read anew for each factorisation.
    /// </summary>
    public static NewtonFactor? WithConstraintsLate(ProblemMatrix matrix, SolveContext context)
    {
        if (SparseAnalysis.Of(matrix, context) is not { Entries: <= FillLimit / 3 } first)
        {
            return null;
        }

        double[] diagonal = matrix.Diagonal(), turns = new double[diagonal.Length];
        int[] sequence = [.. first.Sequence], stepOf = new int[sequence.Length];
        for (int step = 0; step < sequence.Length; step++)
        {
            stepOf[sequence[step]] = step;
        }

        for (int step = 0; step < sequence.Length; step++)
        {
            int i = sequence[step], last = step;
            foreach (int j in diagonal[i] > 0 ? [] : matrix.ColumnsOf(i))
            {
                last = diagonal[j] > 0 ? Math.Max(last, stepOf[j]) : last;
            }

            turns[step] = diagonal[i] > 0 ? step : last + ((i + 1.0) / (sequence.Length + 1));
        }

        Array.Sort(turns, sequence);
        var analysis = SparseAnalysis.InOrder(matrix, sequence);
        return analysis.Entries <= FillLimit / 3
            ? new Sparse(matrix, SaddleStructure.None(matrix), analysis, context) { AllowsAnySign = true }
            : null;
    }

    /// <summary>False if the factorisation broke down, or the solve must stop.</summary>
    public abstract bool Factorize(double[] diagonal);

    /// <summary>Replaces a right-hand side with the solution.</summary>
    public abstract void Solve(double[] values);

    public virtual void Dispose()
    {
    }

    private sealed class Dense(ProblemMatrix matrix, SolveContext context) : NewtonFactor
    {
        private readonly PrincipalSolver solver = PrincipalSolver.For(matrix, FillLimit, context);
        private readonly int[] all = Indices.Below(matrix.RowCount);

        public override double FactorEffort => SolveEffort * (2 + (all.Length / 12.0));

        public override double SolveEffort => all.Length * (10 + (0.25 * all.Length));

        public override bool Factorize(double[] diagonal) => solver.Factorize(new PrincipalBlock(all, diagonal));

        public override void Solve(double[] values) => solver.Solve(values);

        public override void Dispose()
        {
            solver.Dispose();
            base.Dispose();
        }
    }

    /// <summary>A monotone matrix plus a positive diagonal needs no pivoting. If signs make it symmetric, LDLᵀ serves.</summary>
    private sealed class Sparse : NewtonFactor
    {
        /// <summary>A pivot this small against its terms has cancelled.</summary>
        private const double Cancelled = 5e-16;

        private const double LeastPivot = 1e-16;

        private readonly SparseFactor factor;
        private readonly sbyte[]? signs;
        private readonly double[] entries;
        private readonly double[] shift;

        public Sparse(ProblemMatrix matrix, SaddleStructure structure, SparseAnalysis analysis, SolveContext context)
        {
            factor = new SparseFactor(analysis, structure.IsSymmetric, context);
            signs = structure.IsSymmetric && structure.HasTwoSides ? structure.Signs : null;
            entries = signs is null ? matrix.Values : matrix.Values[..matrix.NonzeroCount];
            shift = new double[signs?.Length ?? 0];
            for (int i = 0; signs is not null && i < signs.Length; i++)
            {
                for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
                {
                    entries[k] *= signs[i];
                }
            }

            FactorEffort = analysis.Nanoseconds(structure.IsSymmetric);
            SolveEffort = (10.0 * matrix.RowCount) + (1.0 * analysis.Entries);
        }

        public override double FactorEffort { get; }

        public override double SolveEffort { get; }

        public override bool HasCancelled => factor.Replaced > 0;

        public override int DeterminantSign => factor.DeterminantSign;

        public bool AllowsAnySign { get; init; }

        public override bool Factorize(double[] diagonal)
        {
            if (signs is not null)
            {
                diagonal.CopyTo(shift, 0);
                ApplySigns(shift);
            }

            var rule = AllowsAnySign
                ? new PivotRule(new sbyte[diagonal.Length], Least: LeastPivot, Replacement: 1e3 * LeastPivot)
                : new PivotRule(signs) { NoiseShare = Cancelled };
            return factor.Factorize(entries, signs is null ? diagonal : shift, rule);
        }

        public override void Solve(double[] values)
        {
            ApplySigns(values);
            factor.Solve(values);
        }

        private void ApplySigns(double[] values)
        {
            for (int i = 0; signs is not null && i < signs.Length; i++)
            {
                values[i] *= signs[i];
            }
        }
    }
}
