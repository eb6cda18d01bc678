using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>A row, read as an equation, gives one variable from earlier ones, or both variables of a pair.</summary>
/// <param name="Row">The row.</param>
/// <param name="Variable">The variable that it gives; −1 if it gives a pair alone.</param>
internal sealed record Decision(int Row, int Variable)
{
    public Pair? Pair { get; init; }

    /// <summary>
    /// Where the pair makes <see cref="Variable"/> the larger of two terms: the row of its second side. Otherwise the same as <see
    /// cref="Row"/>.
    /// </summary>
    public int SecondRow { get; init; } = Row;
}

/// <summary>The variables that no row decides, and the decisions of the others in their order.</summary>
internal sealed record DecidedModel(int[] Inputs, List<Decision> InOrder);

/// <summary>
/// Finds an order in which a few inputs decide all other variables of a model. It works from the end: a variable, or a pair, that only one
/// row is left to hold is decided by that row, which is then taken away. The variables that no row decides are the inputs.
/// </summary>
internal sealed class DecisionOrder
{
    /// <summary>Each round takes one layer away, and costs a pass over the variables.</summary>
    private const int MostRounds = 2048;
    private const int MostOutputEquations = 8, MostGuesses = 8;

    /// <summary>A row that holds a whole pair is likely to be needed for it, which counts for more than any number of bounds.</summary>
    private const int HoldsPairPenalty = 3;

    private readonly PairedSystem model;
    private readonly List<int> open;
    private readonly List<Decision> decisions = [];
    private readonly int[] partner;
    private readonly bool[] isDecided;
    private readonly bool[] isTaken;
    private readonly int[] pairsHeld;

    /// <summary>By variable: how many rows still hold it, and the exclusive or of their indices, which names the last one.</summary>
    private readonly int[] holders;
    private readonly int[] holderBits;
    private bool hasGuessed;

    private DecisionOrder(PairedSystem model, List<int> pairs, int[] partner)
    {
        (this.model, open, this.partner) = (model, pairs, partner);
        (holders, holderBits, isDecided) = (new int[model.Variables], new int[model.Variables], new bool[model.Variables]);
        (isTaken, pairsHeld) = (new bool[model.Rows], new int[model.Rows]);
        int[] lastRow = new int[model.Variables];
        lastRow.AsSpan().Fill(-1);
        for (int row = 0; row < model.Rows; row++)
        {
            Count(row, 1);
            lastRow[model.Columns + row] = row;
            foreach (int column in model.Matrix.ColumnsOf(row))
            {
                lastRow[column] = row;
                pairsHeld[row] += partner[column] >= 0 && lastRow[partner[column]] == row ? 1 : 0;
            }
        }
    }

    /// <summary>
    /// Each order that it finds. Outputs with two bounds leave it to guess.
    /// </summary>
    public static IEnumerable<DecidedModel> Of(PairedSystem model, int mostInputs)
    {
        int[] partner = new int[model.Variables];
        if (OpenPairs(model, partner) is not { } pairs || pairs.Count > model.Rows
            || Undecided(model, new bool[model.Variables]).Length - model.Rows - pairs.Count > mostInputs)
        {
            yield break;
        }

        for (int guess = 0; guess < MostGuesses; guess++)
        {
            var order = new DecisionOrder(model, [.. pairs], partner);
            if (order.TakeAllRows(guess) && Undecided(model, order.isDecided) is var inputs && inputs.Length <= mostInputs)
            {
                order.decisions.Reverse();
                yield return new DecidedModel(inputs, order.decisions);
            }

            if (!order.hasGuessed)
            {
                break;
            }
        }
    }

    /// <summary>In the equation Constant + Ax − (the row's own variable) = 0.</summary>
    public static double Coefficient(PairedSystem model, int row, int variable)
    {
        if (variable < model.Columns)
        {
            return model.Matrix[row, variable];
        }

        return variable == model.Columns + row ? -1 : 0;
    }

    /// <summary>The pairs that do not hold already, each once, and each variable's partner or −1. Null if a variable has two.</summary>
    private static List<int>? OpenPairs(PairedSystem model, int[] partner)
    {
        List<int> pairs = [];
        int[] sideOf = new int[model.Variables];
        partner.AsSpan().Fill(-1);
        for (int p = 0; p < model.Pairs.Length; p++)
        {
            var (first, second) = model.Pairs[p];
            var (one, other) = (first.Variable, second.Variable);
            bool isRepeated = partner[one] == other && sideOf[one] == first.Code && sideOf[other] == second.Code;
            if (isRepeated || model.IsFixed(one) || model.IsFixed(other))
            {
                continue;
            }

            if (one == other || partner[one] >= 0 || partner[other] >= 0)
            {
                return null;
            }

            (partner[one], partner[other], sideOf[one], sideOf[other]) = (other, one, first.Code, second.Code);
            pairs.Add(p);
        }

        return pairs;
    }

    private static int[] Undecided(PairedSystem model, bool[] isDecided) =>
        Array.FindAll(Indices.Below(model.Variables), variable => !isDecided[variable] && !model.IsFixed(variable));

    /// <param name="guess">
    /// Zero always makes the likeliest choice. Any other takes only the candidate of that number where it is first in doubt.
    /// </param>
    private bool TakeAllRows(int guess)
    {
        for (int round = 0, outputEquations = 0; round < MostRounds && outputEquations <= MostOutputEquations; round++)
        {
            if (open.RemoveAll(TryTakePair) > 0)
            {
                continue;
            }

            if (!isTaken.Contains(false))
            {
                return open.Count == 0;
            }

            var (chosen, isInDoubt) = Definitions();
            if (isInDoubt && guess > 0 && !hasGuessed)
            {
                chosen.AddRange(OutputEquations());
                chosen = guess <= chosen.Count ? [chosen[guess - 1]] : [];
            }
            else if (chosen.Count == 0)
            {
                chosen = OutputEquations() is [int likeliest, ..] ? [likeliest] : [];
                outputEquations++;
            }

            if (chosen.Count == 0)
            {
                break;
            }

            hasGuessed |= isInDoubt;
            foreach (int variable in chosen)
            {
                if (holders[variable] == 1)
                {
                    Take(new Decision(holderBits[variable], variable));
                }
            }
        }

        return false;
    }

    private bool TryTakePair(int index)
    {
        var pair = model.Pairs[index];
        var (first, second) = (pair.First.Variable, pair.Second.Variable);
        if (holders[first] != 1 || holders[second] != 1)
        {
            return false;
        }

        var (row, other) = (holderBits[first], holderBits[second]);
        int shared = row == other ? -1 : SharedVariable(row, other);
        if (row != other && shared < 0)
        {
            return false;
        }

        // One side must take up what is positive and the other what is negative, or the pair is a choice and not a function.
        int agreement =
            Math.Sign(Coefficient(model, row, first) * pair.First.Sign) * Math.Sign(Coefficient(model, other, second) * pair.Second.Sign);
        agreement *= shared < 0 ? 1 : -Math.Sign(model.Matrix[row, shared]) * Math.Sign(model.Matrix[other, shared]);
        if (agreement >= 0)
        {
            return false;
        }

        Take(new Decision(row, shared) { Pair = pair, SecondRow = other });
        isDecided[first] = isDecided[second] = true;
        return true;
    }

    /// <summary>An unpaired column that these two rows alone still hold, or −1. An input has bounds, so one without goes first.</summary>
    private int SharedVariable(int row, int other)
    {
        int best = -1;
        foreach (int column in model.Matrix.ColumnsOf(row))
        {
            bool isShared = holders[column] == 2 && holderBits[column] == (row ^ other) && IsPlain(column);
            best = isShared && (best < 0 || BoundCount(column) < BoundCount(best)) ? column : best;
        }

        return best;
    }

    /// <summary>
    /// Of the unpaired variables that one row holds, those that look least like inputs. With two bounds they may well be inputs.
    /// </summary>
    private (List<int> Variables, bool IsInDoubt) Definitions()
    {
        var (variables, least) = (new List<int>(), int.MaxValue);
        for (int variable = model.Variables - 1; variable >= 0; variable--)
        {
            if (holders[variable] != 1 || !IsPlain(variable))
            {
                continue;
            }

            int likeness = BoundCount(variable) + (pairsHeld[holderBits[variable]] > 0 ? HoldsPairPenalty : 0);
            if (likeness < least)
            {
                (variables, least) = ([], likeness);
            }

            if (likeness == least)
            {
                variables.Add(variable);
            }
        }

        return (variables, least >= 2);
    }

    /// <summary>
    /// The equations that may hold among decided variables, as their own fixed variables, whose bounds then restrict the inputs. The
    /// likeliest holds several pairs, as a sum of other rows does, or else no pair and variables that few other rows hold, as at the end of
    /// the order.
    /// </summary>
    private int[] OutputEquations()
    {
        int[] Moving(int row) => Array.FindAll([.. model.Matrix.ColumnsOf(row)], column => !model.IsFixed(column));
        int[] rows = Array.FindAll(Indices.Below(model.Rows), row =>
            !isTaken[row] && model.IsFixed(model.Columns + row) && !Array.Exists(Moving(row), column => holders[column] == 1));
        return rows.Length == 0 ? [] : [
            .. from row in rows
               let columns = Moving(row)
               let averageHolders = columns.Select(column => holders[column]).DefaultIfEmpty().Average()
               orderby pairsHeld[row] <= 1, pairsHeld[row], Array.Exists(columns, model.IsFree), averageHolders
               select model.Columns + row];
    }

    private bool IsPlain(int variable) => partner[variable] < 0 && !model.IsFixed(variable);

    private int BoundCount(int variable) =>
        (double.IsFinite(model.Lower[variable]) ? 1 : 0) + (double.IsFinite(model.Upper[variable]) ? 1 : 0);

    private void Take(Decision decision)
    {
        decisions.Add(decision);
        foreach (int row in (ReadOnlySpan<int>)[decision.Row, decision.SecondRow])
        {
            if (!isTaken[row])
            {
                Count(row, -1);
                isTaken[row] = true;
            }
        }

        if (decision.Variable >= 0)
        {
            isDecided[decision.Variable] = true;
        }
    }

    private void Count(int row, int change)
    {
        var columns = model.Matrix.ColumnsOf(row);
        var values = model.Matrix.ValuesOf(row);
        for (int k = 0; k <= columns.Length; k++)
        {
            if (k == columns.Length || values[k] != 0)
            {
                int variable = k == columns.Length ? model.Columns + row : columns[k];
                holders[variable] += change;
                holderBits[variable] ^= row;
            }
        }
    }
}
