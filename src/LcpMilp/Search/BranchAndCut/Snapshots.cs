using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Copies of the dense tableau at the last few branchings. Going back to a copy costs about one pivot, and to a basis many.
/// </summary>
internal sealed class Snapshots : IDisposable
{
    /// <summary>Copies of a larger tableau would push it out of the cache.</summary>
    private const long MostEntries = 200_000;
    private const int MostCopies = 12;

    private readonly (IBasicPoint? Copy, OpenNode? Owner)[] places = new (IBasicPoint?, OpenNode?)[MostCopies];

    /// <summary>Keeps the point for the node that waits at this height of the stack.</summary>
    public void Save(IRelaxedPoint point, OpenNode node, int height)
    {
        if (point is IBasicPoint basic && PlaceOf(basic.Tableau, height) is >= 0 and int place)
        {
            var copy = places[place].Copy;
            copy?.CopyFrom(basic);
            places[place] = (copy ?? basic.NewTwin(), node);
        }
    }

    public bool TryRestore(IRelaxedPoint point, OpenNode node, int height)
    {
        if (point is IBasicPoint basic && PlaceOf(basic.Tableau, height) is >= 0 and int place
            && places[place] is ({ } copy, var owner) && ReferenceEquals(owner, node))
        {
            basic.CopyFrom(copy);
            return true;
        }

        return false;
    }

    /// <summary>Forgets all copies. It may be used again, also for another system.</summary>
    public void Dispose()
    {
        Array.ForEach(places, place => place.Copy?.Dispose());
        Array.Clear(places);
    }

    private static int PlaceOf(Tableau tableau, int height)
    {
        bool pays = tableau is DenseTableau && (long)tableau.Rows * tableau.PaddedSlots <= MostEntries;
        return pays ? height % MostCopies : -1;
    }
}
