using System.Runtime.InteropServices;

namespace LcpMilp.Transforms;

/// <summary>
/// Gives each free variable of a square model an equation, and each equation a sign. Every choice has the same solutions, but the fast
/// methods need the one that shows M to be symmetric or monotone. There a variable's row mirrors its column: that of a multiplier with
/// the opposite sign, and often with nothing on the diagonal. The work is a bounded number of passes over the matrix.
/// </summary>
internal sealed class EquationMatching
{
    private const int Unmatched = -1;

    /// <summary>Each round tells apart the neighbours of what the last one matched.</summary>
    private const int MostRounds = 6;

    private readonly ProblemMatrix rows;
    private readonly ProblemMatrix columns;
    private readonly int[] rowOf;
    private readonly int[] variableOf;
    private readonly List<int> equations;
    private readonly List<int> variables;

    private EquationMatching(ProblemMatrix rows, ProblemMatrix columns, int[] given, int[] equations, int[] variables)
    {
        (this.rows, this.columns, rowOf) = (rows, columns, [.. given]);
        (this.equations, this.variables) = ([.. equations], [.. variables]);
        variableOf = new int[rows.RowCount];
        variableOf.AsSpan().Fill(Unmatched);
        for (int j = 0; j < given.Length; j++)
        {
            if (given[j] != Unmatched)
            {
                variableOf[given[j]] = j;
            }
        }
    }

    /// <summary>Fills in the row of each free variable, and returns the sign of every variable's row.</summary>
    /// <param name="matrix">The rows.</param>
    /// <param name="rowOf">By variable.</param>
    /// <param name="equations">At least as many as there are free variables. Those that fit least are left over.</param>
    /// <param name="free">The variables that need one.</param>
    /// <param name="looksAtEntries">Whether an equation that mirrors no column goes to a variable that it holds, if it can.</param>
    public static double[] Complete(ProblemMatrix matrix, int[] rowOf, int[] equations, int[] free, bool looksAtEntries)
    {
        if (free.Length > 0)
        {
            var columns = matrix.Transpose();
            EquationMatching inOrder = new(matrix, columns, rowOf, equations, free), byShape = new(matrix, columns, rowOf, equations, free);
            inOrder.MatchInOrder();
            byShape.MatchByShape(looksAtEntries);
            (byShape.Symmetry(free) > inOrder.Symmetry(free) ? byShape : inOrder).rowOf.CopyTo(rowOf, 0);
        }

        return Signs(matrix, rowOf, free);
    }

    /// <summary>A diagonal entry is made positive. From the rows with a sign, the others get the one that makes M skew there.</summary>
    private static double[] Signs(ProblemMatrix matrix, int[] rowOf, int[] free)
    {
        double[] signs = new double[rowOf.Length];
        signs.AsSpan().Fill(1);
        Array.ForEach(free, j => signs[j] = Math.Sign(matrix[rowOf[j], j]));
        Queue<int> settled =
            new(Enumerable.Range(0, free.Length > 0 ? signs.Length : 0).Where(j => signs[j] != 0 && rowOf[j] != Unmatched));
        foreach (int seed in free)
        {
            while (settled.TryDequeue(out int i))
            {
                foreach (int j in matrix.ColumnsOf(rowOf[i]))
                {
                    if (signs[j] == 0 && matrix[rowOf[j], i] is not 0 and double mirror)
                    {
                        signs[j] = -signs[i] * Math.Sign(matrix[rowOf[i], j]) * Math.Sign(mirror);
                        settled.Enqueue(j);
                    }
                }
            }

            if (signs[seed] == 0)
            {
                signs[seed] = 1;
                settled.Enqueue(seed);
            }
        }

        return signs;
    }

    /// <summary>A hash of a row or column that is the same for its mirror image. Zero says nothing.</summary>
    private static ulong Signature(ProblemMatrix lines, int line, Func<int, int> partnerOf, bool withValues)
    {
        ulong sum = 0;
        for (int k = lines.RowStart[line]; k < lines.RowStart[line + 1]; k++)
        {
            int partner = partnerOf(lines.Columns[k]);
            if (withValues || partner != Unmatched)
            {
                ulong size = withValues ? BitConverter.DoubleToUInt64Bits(Math.Abs(lines.Values[k])) : 0;
                sum += Scramble(Scramble((ulong)(partner + 2)) ^ size);
            }
        }

        return sum;
    }

    private static ulong Scramble(ulong bits)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * GoldenRatio;
        bits = (bits ^ (bits >> 29)) * GoldenRatio;
        return bits ^ (bits >> 32);
    }

    /// <summary>The line that has each signature, or <see cref="Unmatched"/> where several have it.</summary>
    private static Dictionary<ulong, int> Owners(List<int> lines, Func<int, ulong> signatureOf)
    {
        var owners = new Dictionary<ulong, int>(lines.Count);
        foreach (int line in lines)
        {
            ref int owner = ref CollectionsMarshal.GetValueRefOrAddDefault(owners, signatureOf(line), out bool isShared);
            owner = isShared ? Unmatched : line;
        }

        owners.Remove(0);
        return owners;
    }

    private void MatchByShape(bool looksAtEntries)
    {
        for (int round = 0; round < MostRounds && variables.Count > 0; round++)
        {
            if (!MatchMirrors(withValues: true) && !MatchMirrors(withValues: false))
            {
                break;
            }
        }

        MatchLargestEntries();
        MatchMirrors(withValues: true);
        for (int round = 0; round < MostRounds && looksAtEntries && MatchDefinitions(); round++)
        {
        }

        MatchInOrder();
    }

    /// <summary>An equation in which just one variable has no row defines that variable.</summary>
    private bool MatchDefinitions()
    {
        bool[] isOpen = new bool[rowOf.Length];
        variables.ForEach(j => isOpen[j] = true);
        foreach (int row in equations)
        {
            if (Array.FindAll([.. rows.ColumnsOf(row)], j => isOpen[j]) is [int only])
            {
                Match(only, row);
                isOpen[only] = false;
            }
        }

        return DropMatched();
    }

    private bool MatchMirrors(bool withValues)
    {
        Func<int, int> ofColumn = j => rowOf[j] == Unmatched ? Unmatched : j, ofRow = row => variableOf[row];
        var equationWith = Owners(equations, row => Signature(rows, row, ofColumn, withValues));
        foreach (var (signature, variable) in Owners(variables, j => Signature(columns, j, ofRow, withValues)))
        {
            if (variable != Unmatched && equationWith.GetValueOrDefault(signature, Unmatched) is not Unmatched and int row)
            {
                Match(variable, row);
            }
        }

        return DropMatched();
    }

    /// <summary>Puts an entry on the diagonal if it is the largest of its row and of its column, as in a stiffness matrix.</summary>
    private void MatchLargestEntries()
    {
        static int Largest(ProblemMatrix lines, int line)
        {
            var (index, size) = (Unmatched, 0.0);
            for (int k = lines.RowStart[line]; k < lines.RowStart[line + 1]; k++)
            {
                if (Math.Abs(lines.Values[k]) >= size)
                {
                    (index, size) = (Math.Abs(lines.Values[k]) > size ? lines.Columns[k] : Unmatched, Math.Abs(lines.Values[k]));
                }
            }

            return index;
        }

        var largestOf = equations.ToDictionary(row => row, row => Largest(rows, row));
        foreach (int variable in variables)
        {
            int row = Largest(columns, variable);
            if (largestOf.GetValueOrDefault(row, Unmatched) == variable)
            {
                Match(variable, row);
            }
        }

        DropMatched();
    }

    private void MatchInOrder()
    {
        for (int k = 0; k < variables.Count; k++)
        {
            Match(variables[k], equations[k]);
        }
    }

    private void Match(int variable, int row) => (rowOf[variable], variableOf[row]) = (row, variable);

    private bool DropMatched()
    {
        equations.RemoveAll(row => variableOf[row] != Unmatched);
        return variables.RemoveAll(j => rowOf[j] != Unmatched) > 0;
    }

    /// <summary>Counts the entries of the equations that have a mirror image, and twice if it is of their size.</summary>
    private long Symmetry(int[] free)
    {
        long score = 0;
        foreach (int i in free)
        {
            for (int k = rows.RowStart[rowOf[i]]; k < rows.RowStart[rowOf[i] + 1]; k++)
            {
                if (rowOf[rows.Columns[k]] is not Unmatched and int other && rows[other, i] is not 0 and double mirror)
                {
                    score += Math.Abs(mirror) == Math.Abs(rows.Values[k]) ? 2 : 1;
                }
            }
        }

        return score;
    }
}
