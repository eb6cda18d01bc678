namespace LcpMilp.Numerics;

/// <summary>
/// Orders a separator last and each side before it in the same way. Small pieces go to minimum degree, with their borders.
/// </summary>
internal sealed class NestedDissection
{
    private const int SmallestPiece = 160;

    /// <summary>Nearly all the work lies in the separators of the first levels.</summary>
    private const int MostPieces = 512;

    /// <summary>Down to this depth both kinds of separator are tried, and below it the kind that won last.</summary>
    private const int DepthOfRivalry = 2;

    /// <summary>
    /// The multilevel search is the dearer, so it goes on only where its separator costs less than this share of the other.
    /// </summary>
    private const double ClearWin = 0.95;

    private readonly Graph whole;
    private readonly SolveContext context;
    private readonly int[] sequence;

    /// <summary>For the piece at hand, each vertex's place in it, from one.</summary>
    private readonly int[] placeOf;
    private double workLeft;

    private NestedDissection(Graph whole, double workToBeat, SolveContext context)
    {
        (this.whole, workLeft, this.context) = (whole, workToBeat, context);
        (sequence, placeOf) = (Indices.Below(whole.Order), new int[whole.Order]);
    }

    /// <summary>Null if the separators alone would take more than <paramref name="workToBeat"/>, or the solve must stop.</summary>
    public static int[]? Order(Graph graph, double workToBeat, SolveContext context)
    {
        var dissection = new NestedDissection(graph, workToBeat, context);
        return dissection.Dissect(graph, 0, 0, useLevels: true) ? dissection.sequence : null;
    }

    /// <summary>Reorders the part of the sequence from <paramref name="first"/> on that holds the piece's vertices.</summary>
    private bool Dissect(Graph piece, int first, int depth, bool useLevels)
    {
        var vertices = sequence.AsSpan(first, piece.Order);
        if (context.ShouldStop())
        {
            return false;
        }

        if (piece.Order <= Math.Max(SmallestPiece, whole.Order / MostPieces))
        {
            return OrderByDegree(vertices);
        }

        var bisection = LevelSeparator.BetweenComponents(piece, out int remote) ?? Separate(piece, remote, depth++, ref useLevels);
        int one = bisection.SizeOf(0), other = bisection.SizeOf(1), separator = bisection.SizeOf(Bisection.Separator);
        if (separator > Math.Min(one, other))
        {
            return piece != whole && OrderByDegree(vertices);
        }

        // A separator's own triangle takes a sixth of its cube, and the updates from the two sides at least as much again.
        if ((workLeft -= Math.Pow(separator, 3) / 3) < 0)
        {
            return false;
        }

        int[] bySide = new int[piece.Order], next = [0, one, one + other];
        for (int vertex = 0; vertex < bySide.Length; vertex++)
        {
            bySide[next[bisection.Sides[vertex]]++] = vertex;
        }

        Permute(vertices, bySide);
        return Dissect(piece.Induced(bySide.AsSpan(0, one)), first, depth, useLevels)
            && Dissect(piece.Induced(bySide.AsSpan(one, other)), first + one, depth, useLevels);
    }

    private Bisection Separate(Graph piece, int remote, int depth, ref bool useLevels)
    {
        if (depth >= DepthOfRivalry && !useLevels)
        {
            return MultilevelSeparator.Of(piece);
        }

        Bisection there = LevelSeparator.From(piece, null, ref remote), back = LevelSeparator.From(piece, null, ref remote);
        var byLevels = there.Cost <= back.Cost ? there : back;
        if (depth >= DepthOfRivalry || context.ShouldStop())
        {
            return byLevels;
        }

        var multilevel = MultilevelSeparator.Of(piece);
        useLevels = multilevel.Cost > ClearWin * byLevels.Cost;
        return multilevel.Cost < byLevels.Cost ? multilevel : byLevels;
    }

    private bool OrderByDegree(Span<int> vertices)
    {
        if (MinimumDegree.Order(WithBorder(vertices), vertices.Length, context) is not { } order)
        {
            return false;
        }

        Permute(vertices, order);
        return true;
    }

    /// <summary>The piece, then its neighbours in the separators, without the edges among those.</summary>
    private Graph WithBorder(ReadOnlySpan<int> vertices)
    {
        List<int> all = [.. vertices], neighbours = [], start = [0];
        for (int k = 0; k < vertices.Length; k++)
        {
            placeOf[vertices[k]] = k + 1;
        }

        for (int k = 0; k < all.Count; k++)
        {
            foreach (int other in whole.Around(all[k]))
            {
                if (k < vertices.Length && placeOf[other] == 0)
                {
                    all.Add(other);
                    placeOf[other] = all.Count;
                }

                if (k < vertices.Length || (placeOf[other] > 0 && placeOf[other] <= vertices.Length))
                {
                    neighbours.Add(placeOf[other] - 1);
                }
            }

            start.Add(neighbours.Count);
        }

        all.ForEach(vertex => placeOf[vertex] = 0);
        return new Graph([.. start], [.. neighbours]);
    }

    private static void Permute(Span<int> vertices, int[] order)
    {
        int[] before = [.. vertices];
        for (int k = 0; k < order.Length; k++)
        {
            vertices[k] = before[order[k]];
        }
    }
}
