using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>
/// The work before the tree phase, on one thread and without a clock. A short trial search on the plain relaxation settles an easy
/// problem, or else finds an incumbent. Then the root is strengthened, first cheaply and then thoroughly. If that gets the bound about as
/// far as the trial did, the tree starts afresh from the stronger root. Otherwise the cuts are dropped and the trial's tree goes on.
/// </summary>
internal static class RootPhase
{
    private const int PropagationRounds = 20;

    /// <summary>The trial's pivots for each pair or integer before the cheap strengthening.</summary>
    private const int FirstPivots = 60;

    /// <summary>Its further pivots before the thorough strengthening, which takes about as many.</summary>
    private const int SecondPivots = 300;

    /// <summary>While such a part leaves less than this share of the gap, the trial gets another, as it may soon be done.</summary>
    private const double GoingWell = 0.6;
    private const int MostParts = 3;

    /// <summary>Roughly the nanoseconds that each part of the trial takes at most.</summary>
    private const double MostEffort = 3e8;

    /// <summary>A stronger root is taken if its gap is at most this many times the trial's.</summary>
    private const double AboutAsFar = 1.1;

    /// <summary>The root, and its tree so far. The tree may have ended, or have no open node.</summary>
    public static (Root Root, SearchTree Tree) Run(Incumbent incumbent, SolveContext context, SearchSettings settings)
    {
        var search = new SearchSystem(Scaling.Of(incumbent.System), incumbent, context, settings);
        var bounds = search.NewPropagation();
        bounds.RoundIntegers();
        bool isPossible = bounds.Run(PropagationRounds);
        var relaxation = Relaxation.Of(search.System).With(bounds, search.Integers, all: NeedsBounds(search.System));
        var root = new Root(search, search, new WarmStart(relaxation, null), double.NegativeInfinity);
        var tree = new SearchTree(incumbent, context, root.Bound);
        if (!isPossible)
        {
            tree.End(Outcome.NoSolution);
            return (root, tree);
        }

        var stronger = StrongerRoot(root, tree);
        return stronger is null ? (root, tree) : (stronger, new SearchTree(incumbent, context, stronger.Bound));
    }

    /// <summary>Null if the trial ends the search, or beats the strengthening.</summary>
    private static Root? StrongerRoot(Root root, SearchTree tree)
    {
        bool isForced = root.Search.Settings.ForcesCuts;
        using var diver = new Diver(root, tree, stream: 0);
        if (Finishes(root, tree, diver, FirstPivots))
        {
            return null;
        }

        using var strengthening = new Strengthening(root);
        bool Pays() => isForced
            || (strengthening.HasChanged && root.Search.GapAbove(strengthening.Bound) <= AboutAsFar * root.Search.GapAbove(tree.Bound));
        strengthening.Cheaply();
        bool goesWell = !Pays();
        for (int part = 0; part < MostParts && goesWell; part++)
        {
            double before = tree.Bound;
            if (Finishes(root, tree, diver, SecondPivots))
            {
                return null;
            }

            goesWell = root.Search.GapAbove(tree.Bound) < GoingWell * root.Search.GapAbove(before);
        }

        strengthening.Thoroughly();
        return Pays() ? strengthening.ToRoot(tree.Bound) : null;
    }

    /// <summary>Whether some cost points towards a missing bound, which only the pairs may supply.</summary>
    private static bool NeedsBounds(PairedSystem system) => system.Pairs.Length > 0
        && (system.Cost ?? []).Where((cost, j) => cost != 0 && double.IsInfinity((cost > 0 ? system.Lower : system.Upper)[j])).Any();

    /// <summary>Searches for a while. True if the search is over.</summary>
    private static bool Finishes(Root root, SearchTree tree, Diver diver, int pivotsPerChoice)
    {
        if (!root.Search.Settings.HasTrial)
        {
            return false;
        }

        var (system, context) = (root.Search.System, root.Search.Context);
        long choices = 1 + Math.Min(system.Pairs.Length, system.Variables) + root.Search.Integers.Columns.Length;
        double last = context.Pivots + context.Nodes + Math.Min(pivotsPerChoice * choices, 1 + (MostEffort / Tableau.PivotEffort(system)));
        while (context.Pivots + context.Nodes < last)
        {
            if (!diver.TryDive())
            {
                return true;
            }
        }

        return tree.HasEnded || tree.Bound >= root.Cutoff;
    }
}
