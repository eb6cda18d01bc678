using System.Numerics;

namespace LcpMilp.Integers;

/// <summary>
/// Decides exactly whether equations have a solution in which some columns are whole, whatever their bounds. Each equation in turn gives
/// one column, which leaves the others. A continuous column always can; among integers, Euclid's algorithm first makes a coefficient one,
/// as for Hermite's normal form. That fails only at an equation whose common factor does not divide its right side.
/// </summary>
internal sealed class Divisibility
{
    /// <summary>In estimated nanoseconds, for each word of a term that is rewritten.</summary>
    private const double TermEffort = 150;

    private readonly bool[] isWhole;
    private readonly SolveContext context;

    /// <summary>By column: the open equations that hold it, and some that no longer do.</summary>
    private readonly Dictionary<int, HashSet<WholeEquation>> holders = [];

    private Divisibility(bool[] isWhole, SolveContext context) => (this.isWhole, this.context) = (isWhole, context);

    /// <summary>False if they have a solution, or if the budget ran out. It uses the equations up.</summary>
    public static bool Refutes(List<WholeEquation> equations, bool[] isWhole, Budget budget, SolveContext context)
    {
        var elimination = new Divisibility(isWhole, context.Within(budget));
        if (equations.Exists(equation => elimination.IsAllWhole(equation) && !equation.TryDivide()))
        {
            return true;
        }

        equations.ForEach(equation => elimination.Note(equation, equation.Terms.Keys));
        return equations.OrderBy(equation => equation.Terms.Count).TakeWhile(_ => elimination.GoesOn).Any(elimination.IsContradiction);
    }

    private bool GoesOn => !context.IsOverBudget && context.Stop is null;

    private bool IsAllWhole(WholeEquation equation) => equation.Terms.Keys.All(column => isWhole[column]);

    private void Note(WholeEquation equation, IEnumerable<int> columns)
    {
        foreach (int column in columns)
        {
            holders.TryAdd(column, []);
            holders[column].Add(equation);
        }
    }

    private bool IsContradiction(WholeEquation equation)
    {
        var terms = equation.Terms;
        if (IsAllWhole(equation) && !equation.TryDivide())
        {
            return true;
        }

        while (terms.Count > 0 && GoesOn)
        {
            int pivot = terms.Keys.MinBy(column => (isWhole[column] ? BigInteger.Abs(terms[column]) : 0, holders[column].Count));
            WholeEquation[] others = [.. holders[pivot].Where(other => other != equation && other.Terms.ContainsKey(pivot))];
            double words = 1 + (terms.Values.Max(term => term.GetBitLength()) / 64);
            if (!context.TrySpend(TermEffort * words * ((terms.Count * (others.Length + 1.0)) + others.Sum(other => other.Terms.Count))))
            {
                break;
            }

            Array.ForEach(others, other => Note(other, terms.Keys));
            if (!isWhole[pivot] || BigInteger.Abs(terms[pivot]).IsOne)
            {
                Array.ForEach(others, other => other.Eliminate(pivot, by: equation));
                terms.Clear();
            }
            else
            {
                Shift(pivot, equation, others);
            }
        }

        return false;
    }

    /// <summary>Lets the pivot stand for itself plus whole multiples of the other columns, which leaves those their remainders.</summary>
    private static void Shift(int pivot, WholeEquation equation, WholeEquation[] others)
    {
        var terms = equation.Terms;
        var quotients = terms.Where(term => term.Key != pivot).Select(term => (term.Key, term.Value / terms[pivot])).ToArray();
        foreach (var (column, times) in quotients)
        {
            foreach (var each in others.Append(equation))
            {
                each.Add(column, -times * each.Terms[pivot]);
            }
        }
    }
}
