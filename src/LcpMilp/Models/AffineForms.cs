using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>A model's variables, gaps and equations as sums over its columns, for an <see cref="Elimination"/>.</summary>
/// <param name="model">The model.</param>
/// <param name="one">The unknown that stands for the number one.</param>
internal sealed class AffineForms(PairedSystem model, int one)
{
    /// <summary>The terms that an elimination may add up: some tenths of a second.</summary>
    public const long MostWork = 40_000_000;

    private const double LastDigits = 4e-15;

    /// <summary>The share of its terms up to which a sum is taken for zero.</summary>
    public double Margin => model.Rounding.IsFragile && !model.Rounding.IsNoisy ? LastDigits : Rounding.Margin;

    /// <summary>The distance of a side's variable from its bound.</summary>
    public Term[] Gap(Side side) => Of(side.Variable, side.Sign, model.Anchor(side));

    /// <summary>sign × (variable − origin).</summary>
    public Term[] Of(int variable, double sign = 1, double origin = 0)
    {
        int row = variable - model.Columns;
        Term[] terms = row < 0 ? [new(variable, sign)] : Row(model.Matrix, row, sign);
        return [.. terms, new(one, sign * ((row < 0 ? 0 : model.Constant[row]) - origin))];
    }

    public static Term[] Row(ProblemMatrix matrix, int row, double factor = 1)
    {
        var terms = new Term[matrix.ColumnsOf(row).Length];
        for (int k = 0, at = matrix.RowStart[row]; k < terms.Length; k++, at++)
        {
            terms[k] = new Term(matrix.Columns[at], factor * matrix.Values[at]);
        }

        return terms;
    }

    /// <summary>The sums that the fixed columns and rows make zero, the shortest first.</summary>
    public Term[][] Equations() =>
        [.. Enumerable.Range(0, model.Variables).Where(model.IsFixed).Select(v => Gap(Side.Lower(v))).OrderBy(terms => terms.Length)];

    /// <summary>An elimination that would rather solve for a column the fewer equations hold it, which keeps it sparse.</summary>
    public Elimination Unsolved(Term[][] equations)
    {
        var elimination = new Elimination(one, Margin);
        foreach (var term in equations.SelectMany(equation => equation).Where(term => term.Unknown != one))
        {
            elimination.Reluctance[term.Unknown]++;
        }

        return elimination;
    }

    /// <summary>
    /// Adds equations, and checks them all against the result. False if one fails, or the work or the solve is at its limit.
    /// </summary>
    public static bool Solve(Elimination elimination, Term[][] equations, SolveContext context) =>
        Array.TrueForAll(equations, each => elimination.Add(each) && elimination.Work < MostWork && !context.ShouldStop())
        && Array.TrueForAll(equations, each => elimination.Implies(each));
}
