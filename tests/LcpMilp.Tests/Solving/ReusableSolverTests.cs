namespace LcpMilp.Tests.Solving;

public sealed class ReusableSolverTests
{
    private static readonly double[] Definite = [2, 1, 1, 2];

    [Fact]
    public void TheLoopOfTheManualRuns()
    {
        var solver = new ReusableSolver();
        double[] m = [3, -1, -1, 3], q = [-36, 16];
        for (int step = 0; step < 1000; step++)
        {
            q[1] -= 0.01;
            if (solver.Solve(m, q) == SolveStatus.Solved)
            {
                ReadOnlySpan<double> forces = solver.Z;
                Assert.Equal(Math.Max(0, (36 - (3 * q[1])) / 8), forces[1], 1e-9);
            }

            Assert.Equal(SolveStatus.Solved, solver.Status);
        }
    }

    /// <summary>One solver meets changing orders, kinds and outcomes, so that anything left over from the last would show.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.1, 0.001)]
    [InlineData(1e-6, 1e5)]
    public void ASequenceOfAnyProblemsAgreesWithBruteForce(double scaleOfM, double scaleOfQ)
    {
        var (random, solver) = (new Random(1), new ReusableSolver(new SolveOptions { Threads = 1 }));
        for (int k = 0; k < 400; k++)
        {
            int order = 1 + (k / 20 % 5);
            var whole = k % 3 == 0 ? RandomProblems.NextMixedLcp(random, order) : RandomProblems.NextLcp(random, order).AsMixed();
            double[] m = Scaled(Dense(whole.M), scaleOfM), q = Scaled(whole.Q, scaleOfQ);
            double[] lower = Scaled(whole.Lower, scaleOfQ / scaleOfM), upper = Scaled(whole.Upper, scaleOfQ / scaleOfM);
            var problem = Lcp.FromRows([.. m.Chunk(order)], q).WithBounds(lower, upper);

            var status = (k % 3, k % 2) switch
            {
                (2, _) => solver.Solve(m, q),
                (_, 0) => solver.Solve(m, q, lower, upper),
                _ => solver.Solve(problem.M, q, lower, upper),
            };

            Assert.True(BruteForce.Status(whole) == status, RandomProblems.Describe(problem));
            Assert.Equal(status == SolveStatus.Solved ? order : 0, solver.Z.Length);
            Assert.True(solver.Z.IsEmpty || Verifier.CheckPoint(problem, solver.Z.ToArray()).Holds, RandomProblems.Describe(problem));
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void AWarmContactSolveAllocatesNothing(bool matrixMoves, bool hasBounds)
    {
        const int order = 12;
        var random = new Random(2);
        double[] rest = Contact(random, order), m = [.. rest], q = new double[order], upper = new double[hasBounds ? order : 0];
        var solver = new ReusableSolver(new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1) });
        long allocated = 0, pivots = 0;
        for (int step = 0; step < 500; step++)
        {
            for (int i = 0; i < order; i++)
            {
                q[i] = 10 * Math.Sin((i * i) + (0.01 * step));
                m[i * (order + 1)] = rest[i * (order + 1)] + (matrixMoves ? 0.001 * step : 0);
            }

            Array.Fill(upper, 2 + Math.Sin(0.02 * step));
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Solve(m, q, upper: upper);
            allocated += step > 0 ? GC.GetAllocatedBytesForCurrentThread() - before : 0;
            pivots += step > 0 ? solver.Pivots : 0;

            var expected = LcpSolver.Solve(Lcp.FromRows([.. m.Chunk(order)], q).WithBounds(null, hasBounds ? upper : null));
            Assert.Equal(expected.Z, solver.Z.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.Equal(expected.W, solver.W.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
        }

        Assert.InRange(pivots, 5, 100);
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void ALargeSparseMatrixIsSolvedAgainAndAgain()
    {
        const int order = 600;
        var beside = Enumerable.Range(1, order - 1).SelectMany(i => new MatrixEntry[] { new(i, i - 1, -1), new(i - 1, i, -1) });
        var m = ProblemMatrix.FromEntries(order, order, [.. beside, .. Enumerable.Range(0, order).Select(i => new MatrixEntry(i, i, 2.1))]);
        var solver = new ReusableSolver();
        for (int step = 0; step < 30; step++)
        {
            double[] q = [.. Enumerable.Range(0, order).Select(i => Math.Sin((0.1 * i) + (0.0005 * step)))];

            Assert.Equal(SolveStatus.Solved, step % 10 < 7 ? solver.Solve(m, q) : solver.Solve(Scaled(Dense(m), 1), q));
            Assert.True(Verifier.CheckPoint(Lcp.FromMatrix(m, q), solver.Z.ToArray()).Holds);
            Assert.True(step == 0 || solver.Pivots < 10);
        }
    }

    [Fact]
    public void TheStartOutlivesAFailureAndCanBeReplaced()
    {
        var solver = new ReusableSolver(new SolveOptions { Start = [1, 1] });
        Assert.Equal((SolveStatus.Solved, 0), (solver.Solve(Definite, [-5, -6]), solver.Pivots));

        Assert.Equal(SolveStatus.Infeasible, solver.Solve([-1, 0, 0, -1], [-5, -6]));
        Assert.Throws<InvalidProblemException>(() => solver.Solve(Definite, [-5, -6], lower: [double.NaN, 0]));
        Assert.Equal((SolveStatus.Unknown, 0), (solver.Status, solver.W.Length));
        Assert.Equal((SolveStatus.Solved, 0), (solver.Solve(Definite, [-5, -6]), solver.Pivots));
        Assert.Equal("solved: z = (1.33333, 2.33333)", solver.ToString());

        solver.StartFrom([]);
        Assert.Equal((SolveStatus.Solved, 2), (solver.Solve(Definite, [-5, -6]), solver.Pivots));
    }

    [Fact]
    public void LimitsAndCancellationApplyToEachSolve()
    {
        var solver = new ReusableSolver(new SolveOptions { PivotLimit = 1, Start = [1, 1] });
        solver.Solve(Definite, [-5, -6]);

        Assert.Equal(SolveStatus.Unknown, solver.Solve(Definite, [-5, 6], cancellation: new(canceled: true)));
        Assert.Equal(StopReason.Cancelled, solver.Reason);
        Assert.Equal((SolveStatus.Solved, 1), (solver.Solve(Definite, [-5, 6]), solver.Pivots));
        Assert.Equal((SolveStatus.Unknown, StopReason.PivotLimit), (solver.Solve(Definite, [5, -6]), solver.Reason));
        Assert.Equal((SolveStatus.Solved, 1), (solver.Solve(Definite, [-5, -6]), solver.Pivots));
    }

    [Fact]
    public void AMethodWithoutStartsSolvesFromScratch()
    {
        var solver = new ReusableSolver(new SolveOptions { Method = Method.Lemke() });
        solver.Solve(Definite, [-5, -6]);

        Assert.Equal((SolveStatus.Solved, "lemke"), (solver.Solve(Definite, [-5, -7]), solver.Method));
        solver.StartFrom(solver.Z);
        Assert.Throws<UnsupportedSolveException>(() => solver.Solve(Definite, [-5, -6]));
    }

    [Fact]
    public void ACheckpointIsRefused() =>
        Assert.Throws<UnsupportedSolveException>(() => new ReusableSolver(new SolveOptions { CheckpointPath = "unused.state" }));

    [Fact]
    public void BadDataIsRefusedWithItsPlace()
    {
        var solver = new ReusableSolver();
        static void Refused(string phrase, Action call) => Assert.Contains(phrase, Assert.Throws<InvalidProblemException>(call).Message);

        Refused("M has 3 entries, but q has 2", () => solver.Solve([1, 2, 3], [1, 2]));
        Refused("M[1, 0] is NaN", () => solver.Solve([1, 2, double.NaN, 4], [1, 2]));
        Refused("q[1] is infinite", () => solver.Solve(Definite, [1, double.PositiveInfinity]));
        Refused("upper has 1 entry", () => solver.Solve(Definite, [1, 2], upper: [1]));
        Refused("lower[0] = 0 is above upper[0] = -1", () => solver.Solve(Definite, [1, 2], upper: [-1, 1]));
        Refused("not square", () => solver.Solve(ProblemMatrix.FromRows([[1, 2]]), [1]));
        solver.StartFrom([1]);
        Refused("the start has 1 entry", () => solver.Solve(Definite, [1, 2]));
    }

    [Fact]
    public void DenseEntriesOfAnyShapeAreCompressed()
    {
        var random = new Random(3);
        for (int k = 0; k < 300; k++)
        {
            int rows = random.Next(1, 14), columns = random.Next(1, 14);
            double fill = random.NextDouble() * 1.3;
            double Next(int place) => random.NextDouble() < fill ? random.NextDouble() - 0.5 : -0.0;
            double[] entries = [.. Enumerable.Range(0, rows * columns).Select(Next)];
            var expected = ProblemMatrix.FromRows([.. entries.Chunk(columns)]);

            Assert.Equal(expected.Entries, DenseEntries.ToMatrix(entries, rows, columns, byColumns: false, "M").Entries);
            Assert.Equal(expected.Transpose().Entries, DenseEntries.ToMatrix(entries, columns, rows, byColumns: true, "M").Entries);
            entries[random.Next(entries.Length)] = k % 2 == 0 ? double.NaN : double.NegativeInfinity;
            Assert.Equal(-1, DenseEntries.CountNonzeros(entries));
        }
    }

    /// <summary>JJᵀ + I for a random J.</summary>
    private static double[] Contact(Random random, int order)
    {
        double[][] j = [.. Enumerable.Range(0, order * order).Select(_ => random.NextDouble() - 0.5).Chunk(order)];
        return [.. j.SelectMany(a => j.Select(b => a.Zip(b, (x, y) => x * y).Sum() + (a == b ? 1 : 0)))];
    }

    private static IEnumerable<double> Dense(ProblemMatrix m) =>
        Enumerable.Range(0, m.RowCount * m.ColumnCount).Select(k => m[k / m.ColumnCount, k % m.ColumnCount]);

    /// <summary>The products as someone would type them.</summary>
    private static double[] Scaled(IEnumerable<double> values, double factor) =>
        [.. values.Select(value => double.IsFinite(value) ? (double)((decimal)value * (decimal)factor) : value)];
}
