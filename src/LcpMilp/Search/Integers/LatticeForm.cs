using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Integers;

/// <summary>
/// Aardal, Hurkens and Lenstra's reformulation. The integers x of some equations are written as x₀ + Bz over a reduced basis of their whole
/// solutions, and only z need then be whole. The polytope is thin along z where it is not along x, so that a tree over z is small.
/// </summary>
internal sealed class LatticeForm
{
    private const int MostColumns = 120;
    private const int BlockSize = 16;

    /// <summary>
    /// Where the whole solutions lie closer together than this, branching on x finds them as well, and keeps the rows sparse.
    /// </summary>
    private const double LeastSpacing = 1.5;

    /// <summary>With larger entries, a z that is whole within the tolerance says too little about x.</summary>
    private const long LargestEntry = 1 << 24;

    private readonly PairedSystem model;
    private readonly List<WholeEquation> equations;
    private readonly int[] columns;

    private LatticeForm(PairedSystem model, List<WholeEquation> equations, int[] columns) =>
        (this.model, this.equations, this.columns) = (model, equations, columns);

    /// <summary>Whether no other integer and no pair is left to branch on.</summary>
    public bool CoversAll => model.Pairs.Length == 0 && model.Integers.All(column => model.IsFixed(column) || columns.Contains(column));

    /// <summary>Null unless the model has equations of integers whose solutions lie far apart.</summary>
    public static LatticeForm? Of(PairedSystem model, List<WholeEquation> equations, bool[] isWhole)
    {
        bool IsKnapsack(WholeEquation equation) => equation.Terms.Count(term => BigInteger.Abs(term.Value) > 2) > 2
            && equation.Terms.All(term => isWhole[term.Key] && term.Value.GetBitLength() < 60) && equation.RightSide.GetBitLength() < 60;

        var chosen = equations.FindAll(IsKnapsack).ConvertAll(equation => new WholeEquation(new(equation.Terms), equation.RightSide));
        int[] columns = [.. chosen.SelectMany(equation => equation.Terms.Keys).Distinct().Order()];

        // By Hadamard's inequality, the rows' lengths bound the volume that each solution has to itself.
        double logVolume = chosen.Sum(equation => Math.Log(equation.Terms.Values.Sum(term => (double)term * (double)term)) / 2);
        bool pays = columns.Length is > 0 and <= MostColumns && logVolume >= (columns.Length - chosen.Count) * Math.Log(LeastSpacing);
        return pays ? new LatticeForm(model, chosen, columns) : null;
    }

    /// <summary>The model with z after its own columns, or null if the numbers grow too large or there is no whole solution.</summary>
    public PairedSystem? Restated(SolveContext context)
    {
        try
        {
            var basis = Reduced(context);
            return basis?.LargestEntry < LargestEntry && basis.Origin.All(entry => Math.Abs(entry) < 1L << 50) ? With(basis) : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    /// <summary>The model's point from one of the restated model.</summary>
    public double[] Undone(double[] point)
    {
        double[] own = point[..model.Columns];
        Array.ForEach(columns, column => own[column] = Math.Round(own[column]) + 0.0);
        return own;
    }

    private LatticeBasis? Reduced(SolveContext context)
    {
        var basis = new LatticeBasis(columns.Length);
        var reduction = new BasisReduction(basis, context);
        foreach (var equation in equations)
        {
            int[] places = [.. equation.Terms.Keys.Select(column => Array.BinarySearch(columns, column))];
            if (!reduction.TryRestrict(places, [.. equation.Terms.Values.Select(term => (long)term)], (long)equation.RightSide))
            {
                return null;
            }
        }

        reduction.Reduce();
        reduction.Tour(BlockSize);
        reduction.MoveOriginNear(Array.ConvertAll(columns, column => Math.Min(Math.Max(0, model.Lower[column]), model.Upper[column])));
        return basis;
    }

    /// <summary>The equations stay, though the new rows x − Bz = x₀ imply them.</summary>
    private PairedSystem With(LatticeBasis basis)
    {
        int count = model.Columns + basis.Rank;
        var rows = new MatrixBuilder(model.Rows + columns.Length, model.Matrix.NonzeroCount + (columns.Length * (basis.Rank + 1)));
        for (int row = 0; row < model.Rows; row++)
        {
            rows.AddRowOf(model.Matrix, row);
            rows.EndRow();
        }

        for (int place = 0; place < columns.Length; place++)
        {
            rows.Add(columns[place], 1);
            foreach (int k in Enumerable.Range(0, basis.Rank).Where(k => basis.Vectors[k][place] != 0))
            {
                rows.Add(model.Columns + k, -basis.Vectors[k][place]);
            }

            rows.EndRow();
        }

        double[] origin = Array.ConvertAll(basis.Origin, entry => (double)entry);
        double[] Bounds(double[] own, double free) =>
            [.. own[..model.Columns], .. Enumerable.Repeat(free, basis.Rank), .. own[model.Columns..], .. origin];
        int[] image = [.. Enumerable.Range(0, model.Columns), .. Enumerable.Range(count, model.Rows)];
        var (lower, upper) = (Bounds(model.Lower, double.NegativeInfinity), Bounds(model.Upper, double.PositiveInfinity));
        double[] constant = [.. model.Constant, .. new double[columns.Length]];
        return new PairedSystem(rows.Build(count), constant, lower, upper, Pair.Renamed(model.Pairs, image))
        {
            Cost = model.Cost is null ? null : [.. model.Cost, .. new double[basis.Rank]],
            Quadratic = model.Quadratic is { } quadratic ? Widened(quadratic, count) : null,
            Rounding = model.Rounding,
            Integers = [.. model.Integers.Except(columns), .. Enumerable.Range(model.Columns, basis.Rank)],
        };
    }

    private static ProblemMatrix Widened(ProblemMatrix square, int order) => new(
        order,
        [.. square.RowStart.AsSpan(0, square.RowCount + 1), .. Enumerable.Repeat(square.NonzeroCount, order - square.RowCount)],
        square.Columns,
        square.Values);
}
