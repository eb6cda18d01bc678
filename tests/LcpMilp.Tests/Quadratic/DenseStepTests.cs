using LcpMilp.Quadratics;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Quadratic;

/// <summary>The steps whose work grows with a dense Q give up once the solve must stop.</summary>
public sealed class DenseStepTests
{
    private const int Order = 150;

    private static readonly CancellationToken Set = new(canceled: true);

    [Fact]
    public void MakingTheObjectiveConvexStops()
    {
        var context = new SolveContext();
        var scaled = ScaledProgram.Of(Box(diagonal: 1), context);
        var products = VanishingProducts.Of(scaled, context);
        var factor = products.Factor([0], shift: 10 * Order * products.Size);
        var barrier = new ConvexityBarrier(products, [0], context);
        Assert.NotNull(barrier.Step([0], factor, 1));

        context.Cancellation = Set;

        Assert.Null(barrier.Step([0], factor, 1));
        Assert.Null(products.Factor([0], shift: 10 * Order * products.Size));
        Assert.Null(ConvexMultiples.Find(products, context));
        Assert.Null(VanishingProducts.Of(scaled, context));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void FactorisingAndRestatingStop(bool mustStop)
    {
        var (problem, context) = (Box(diagonal: 10 * Order), new SolveContext { Cancellation = mustStop ? Set : default });
        double[][] matrix = Dense.Zeros(Order, Order);
        foreach (var (row, column, value) in problem.Quadratic.Entries)
        {
            matrix[row][column] = value;
        }

        Assert.Equal(mustStop, MixedAsLcp.Of(KktConditions.AsMixedLcp(problem), context) is null);
        Assert.Equal(mustStop, SemidefiniteFactor.Of(matrix, [.. matrix.Select((row, i) => row[i])], context) is null);
        Assert.Equal(mustStop, KktConditions.Of(problem, context) is null);
    }

    private static Lpcc Box(double diagonal)
    {
        var all = Enumerable.Range(0, Order);
        var entries = all.SelectMany(i => all.Select(j => new MatrixEntry(i, j, i == j ? diagonal : ((i * j) % 7) - 3.5)));
        return Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, Order, []), null, null, [new(0, 1)], upper: all.Select(_ => 1.0))
            .WithQuadratic(ProblemMatrix.FromEntries(Order, Order, entries));
    }
}
