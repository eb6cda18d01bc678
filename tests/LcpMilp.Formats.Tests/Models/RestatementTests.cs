using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Tests;

/// <summary>
/// Holds the problem that a model becomes against the model itself, which is solved as one linear program for each piece.
/// </summary>
public class RestatementTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    [InlineData(1e3)]
    public void ARandomModelKeepsItsAnswer(double unit)
    {
        HashSet<string> seen = [];
        Assert.All(Enumerable.Range(0, 400), seed =>
        {
            var source = RandomModel(new Random(seed), unit, isSquare: seed % 3 == 0);
            var model = new ImportedModel(source);
            var result = model.Solve();
            double best = Pieces(source).Select(Minimum).DefaultIfEmpty(Infinity).Min();
            seen.UnionWith([model.Problem.GetType().Name, $"{result.Status}"]);
            Assert.Equal(best == Infinity, result.Status is SolveStatus.Infeasible or SolveStatus.NoSolution);
            Assert.Equal(best == -Infinity, result.Status == SolveStatus.Unbounded);
            if (double.IsFinite(best))
            {
                double[] x = [.. model.ValuesOf(result)];
                Assert.Contains(Pieces(source), piece => Verifier.CheckPoint(piece, x).Holds);
                Assert.Null(ModelCheck.Fault(source, x, 1e-9));
                Assert.True(Verifier.CheckPoint(model.Problem, model.ToProblem(x, "x", 1e-9)).Holds);
                Assert.Equal(model.InOwnTerms(best) ?? 0, model.ObjectiveOf(result) ?? 0, 1e-7 * Math.Max(1, Math.Abs(best)));
            }
        });
        Assert.Superset(new HashSet<string> { "Lcp", "MixedLcp", "Lpcc", "Optimal", "Unbounded", "Infeasible", "NoSolution" }, seen);
    }

    /// <summary>The optimality conditions of a convex QP with equations, whose rows are shuffled and given any sign.</summary>
    [Fact]
    public void EquationsAreMatchedSoThatAMonotoneModelStaysMonotone() => Assert.All(Enumerable.Range(0, 100), seed =>
    {
        var random = new Random(seed);
        int primal = random.Next(6, 30), order = primal + random.Next(1, primal / 2);
        bool IsFree(int j) => j >= primal || j % 3 == 0;
        double[,] m = new double[order, order];
        for (int i = 0; i < order; i++)
        {
            m[i, i] = i < primal ? 5 + random.NextDouble() : 0;
            for (int k = 0; k < 2 && i > 0; k++)
            {
                int j = random.Next(Math.Min(i, primal));
                m[i, j] = random.NextDouble() - 0.5;
                m[j, i] = i < primal ? m[i, j] : -m[i, j];
            }
        }

        int[] rows = [.. Enumerable.Range(0, order)];
        random.Shuffle(rows);
        double[] signs = [.. rows.Select(i => IsFree(i) && random.Next(2) == 0 ? -1.0 : 1)];
        var matrix =
            ProblemMatrix.FromRows([.. rows.Select((i, row) => Enumerable.Range(0, order).Select(j => signs[row] * m[i, j]).ToArray())]);
        double[] Sides(double none) => [.. rows.Select((i, row) => IsFree(i) ? -signs[row] * i : none)];
        double[] lower = [.. Enumerable.Range(0, order).Select(j => IsFree(j) ? -Infinity : 0)], upper = [.. lower.Select(_ => Infinity)];
        var source = new AlgebraicModel(matrix, Sides(-Infinity), Sides(Infinity), lower, upper)
        {
            Conditions =
                [.. rows.Index().Where(row => !IsFree(row.Item)).Select(row => new Condition(row.Index, row.Item, row.Item, true, false))],
        };
        Sample.AssertSame(Lcp.FromArray(m, rows.Order().Select(i => (double)i)).WithBounds(lower, upper),
            new ImportedModel(source).Problem);
    });

    [Fact]
    public void PairsOfAnLpFileWithTheirEquationsAreAnLcp()
    {
        const string Text = "min\nst\n 2 a - b - u = 1\n v - 4 a - 3 b = 8\nsos\n S1:: a:1 u:2\n S1:: v:1 b:2\nend";
        Sample.AssertSame(Lcp.FromRows([[2, -1], [4, 3]], [-1, 8]), ModelSample.Read(Text).Problem);
    }

    /// <summary>Pyomo makes the second variable of complements(z ≥ 0, w ≥ 0) that of the condition, and the first its function.</summary>
    [Fact]
    public void APairThatIsTheWrongWayRoundIsStillAnLcp()
    {
        var matrix = ProblemMatrix.FromRows([[2, -1, -1, 0], [-4, -3, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]]);
        double[] lower = [-Infinity, 0, 0, 0], upper = [Infinity, Infinity, Infinity, Infinity];
        var model = new ImportedModel(new AlgebraicModel(matrix, [1, 8, -Infinity, -Infinity], [1, 8, Infinity, Infinity], lower, upper)
        {
            Conditions = [new(2, 0, 2, AtLower: true, AtUpper: false), new(3, 0, 3, AtLower: true, AtUpper: false)],
        });
        Sample.AssertSame(Lcp.FromRows([[2, -1], [4, 3]], [-1, 8]), model.Problem);
        Assert.Equal([0.5, 0, 0, 10], model.ValuesOf(model.Solve()).ToArray());
    }

    [Fact]
    public void ALargeSetTakesLinearRoom()
    {
        string members = string.Concat(Enumerable.Range(0, 2000).Select(j => $" x{j}:{j}"));
        var problem = Assert.IsType<Lpcc>(ModelSample.Read($"max x0\nsos\n S1::{members}\nend").Problem);
        Assert.Equal(1999, problem.Pairs.Length);
    }

    /// <summary>The optimum of a linear program is convex in its right-hand sides, and the duals are a subgradient.</summary>
    [Fact]
    public void DualsBoundTheOptimumOfEveryShiftedProgram()
    {
        int nonzero = 0;
        Assert.All(Enumerable.Range(0, 400), seed =>
        {
            var random = new Random(seed);
            var source = RandomModel(random, seed % 2 == 0 ? 1 : 0.1, isSquare: false) with { Conditions = [], Sets = [] };
            var model = new ImportedModel(source);
            if (model.Solve() is not LpccResult { Status: SolveStatus.Optimal } result)
            {
                return;
            }

            double[] duals = [.. model.DualsOf(result).RowDuals];
            nonzero += duals.Count(y => y != 0);
            for (int trial = 0; trial < 4; trial++)
            {
                double[] shift = [.. duals.Select(_ => (random.NextDouble() - 0.5) / 100)];
                double[] Shifted(double[] sides) => [.. sides.Zip(shift, (side, by) => side + by)];
                double shifted =
                    Minimum(Pieces(source with { RowLower = Shifted(source.RowLower), RowUpper = Shifted(source.RowUpper) }).Single());
                Assert.True(shifted >= result.Objective + (source.Objective.Sign * duals.Zip(shift, (y, by) => y * by).Sum()) - 1e-9);
            }
        });
        Assert.InRange(nonzero, 50, int.MaxValue);
    }

    private static double Minimum(Lpcc piece) => LcpSolver.Solve(piece, new SolveOptions { Threads = 1 }) switch
    {
        { Status: SolveStatus.Optimal or SolveStatus.Solved } result => result.Objective ?? 0,
        { Status: SolveStatus.Unbounded } => -Infinity,
        { Status: SolveStatus.Infeasible } => Infinity,
        var other => throw new InvalidOperationException($"a piece ended {other}"),
    };

    /// <summary>The linear programs that together make up a model. In each, rows and variables are narrowed to intervals.</summary>
    private static IEnumerable<Lpcc> Pieces(AlgebraicModel model)
    {
        int rows = model.RowCount;
        IEnumerable<(int Index, double Least, double Most)[]> Choices(Condition c)
        {
            yield return [(c.Row, -c.Constant, -c.Constant)];
            yield return c.AtLower ? [(c.Row, -c.Constant, Infinity), (rows + c.Variable, -Infinity, model.Lower[c.Variable])] : null;
            yield return c.AtUpper ? [(c.Row, -Infinity, -c.Constant), (rows + c.Variable, model.Upper[c.Variable], Infinity)] : null;
        }

        var ofSets = model.Sets.Select(set => set.Select(kept => set.Where(j => j != kept).Select(j => (rows + j, 0.0, 0.0)).ToArray()));
        IEnumerable<(int Index, double Least, double Most)[]> pieces = [[]];
        foreach (var choices in model.Conditions.Select(Choices).Concat(ofSets))
        {
            pieces =
                pieces.SelectMany(piece => choices.Where(choice => choice is not null).Select(choice => piece.Concat(choice).ToArray()));
        }

        foreach (var piece in pieces)
        {
            double[] least = [.. model.RowLower, .. model.Lower], most = [.. model.RowUpper, .. model.Upper];
            Array.ForEach(piece, cut =>
                (least[cut.Index], most[cut.Index]) = (Math.Max(least[cut.Index], cut.Least), Math.Min(most[cut.Index], cut.Most)));
            if (least.Zip(most).All(bounds => bounds.First <= bounds.Second))
            {
                var costs = model.Objective?.Cost.Select(cost => model.Objective.Sign * cost);
                yield return Lpcc.FromMatrix(model.Matrix, least[..rows], most[..rows], [], costs, least[rows..], most[rows..]);
            }
        }
    }

    /// <summary>
    /// Some functions reach their condition through one or two variables that carry them, which may have bounds of their own.
    /// </summary>
    private static AlgebraicModel RandomModel(Random random, double unit, bool isSquare)
    {
        double Number() => random.Next(-3, 4) * unit;
        (double Least, double Most) Interval() => (random.Next(9), Number()) switch
        {
            (0, _) => (-Infinity, Infinity),
            (1, var value) => (value, value + (random.Next(3) * unit)),
            (2, var value) => (-Infinity, value),
            (3, var value) => (value, Infinity),
            (4, _) => (-2 * unit, 3 * unit),
            _ => (0, Infinity),
        };
        int order = random.Next(2, 5);
        List<(double Least, double Most)> bounds = [.. Enumerable.Range(0, order).Select(_ => Interval())], sides = [];
        List<MatrixEntry> entries = [];
        List<Condition> conditions = [];
        for (int j = 0; j < order; j++)
        {
            entries.AddRange(
                Enumerable.Range(0, order).Select(k => new MatrixEntry(sides.Count, k, random.Next(4) == 0 ? 0 : random.Next(-3, 4))));
            if (isSquare ? bounds[j] == (-Infinity, Infinity) : random.Next(2) == 0)
            {
                sides.Add(isSquare && Number() is var side ? (side, side) : Interval());
                continue;
            }

            if (random.Next(6) == 0)
            {
                // The equation defines a new variable, which is that of the condition.
                entries.AddRange(new MatrixEntry(sides.Count, bounds.Count, -1), new MatrixEntry(sides.Count + 1, j, 1));
                conditions.Add(new Condition(sides.Count + 1, 0, bounds.Count, AtLower: true, AtUpper: false));
                sides.AddRange(Number() is var side ? (side, side) : default, (-Infinity, Infinity));
                bounds.Add((0, random.Next(4) == 0 ? unit : Infinity));
                continue;
            }

            for (int carriers = random.Next(3); carriers > 0; carriers--)
            {
                entries.Add(new MatrixEntry(sides.Count, bounds.Count, random.GetItems<double>([1, 1, -1, 2], 1)[0]));
                sides.Add(Number() is var side ? (side, side) : default);
                entries.Add(new MatrixEntry(sides.Count, bounds.Count, random.Next(3) == 0 ? -1 : 1));
                bounds.Add(random.Next(4) == 0 ? Interval() : (-Infinity, Infinity));
            }

            int variable = isSquare || random.Next(2) == 0 ? j : random.Next(order);
            bool Names(double bound) => double.IsFinite(bound) && random.Next(8) > 0;
            conditions.Add(new Condition(sides.Count, random.Next(2) * Number(), variable, Names(bounds[variable].Least),
                Names(bounds[variable].Most)));
            sides.Add((-Infinity, Infinity));
        }

        double[] cost = [.. bounds.Select((_, j) => j < order || random.Next(4) == 0 ? random.Next(-2, 4) : 0.0)];
        var matrix = ProblemMatrix.FromEntries(sides.Count, bounds.Count, entries);
        return new AlgebraicModel(matrix, [.. sides.Select(s => s.Least)], [.. sides.Select(s => s.Most)], [.. bounds.Select(b => b.Least)],
            [.. bounds.Select(b => b.Most)])
        {
            Conditions = [.. conditions],
            Sets = [.. Enumerable.Range(0, isSquare ? 0 : random.Next(3)).Select(_ =>
                Enumerable.Range(0, 4).Select(_ => random.Next(bounds.Count)).Distinct().ToArray())],
            Objective = isSquare || random.Next(4) == 0 ? null : new ModelObjective(cost, null, Number(), IsMaximised: random.Next(2) == 0),
        };
    }
}
