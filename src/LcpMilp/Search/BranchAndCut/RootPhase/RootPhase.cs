using LcpMilp.Models;
using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Decides which root the tree grows from, on one thread and without a clock. A short trial search on the plain relaxation settles an
/// easy problem, or else finds an incumbent. Then the root is strengthened, first cheaply and then thoroughly. If that gets the bound about
/// as far as the trial did, the tree starts afresh from the stronger root. So it does if many pairs were decided.
/// Otherwise the cuts are dropped and the trial's tree goes on.
/// Where the cheap steps do not pay, that is the likely end, so other threads and ranks work on the trial's tree in the meantime.
/// </summary>
internal sealed class RootPhase(SearchSystem plain) : IDisposable
{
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

    private Groundwork groundwork = new([]);

    /// <summary>Null once the root is decided.</summary>
    private Strengthening? strengthening;

    /// <summary>The root that has superseded the trial's.</summary>
    private Root? stronger;

    /// <summary>The part of the trial that is under way: its number, the work at which it ends, and the bound that it began with.</summary>
    private (int Number, double End, double BoundBefore) part;

    private long Work => plain.Context.Pivots + plain.Context.Nodes;

    /// <summary>A root, and its tree so far. The tree may have ended, or have no open node.</summary>
    public (Root Root, SearchTree Tree) Begin(Groundwork shared)
    {
        (groundwork, part) = (shared, default);
        var (root, draft) = shared.Known.Length == 0 ? new RootState(stronger, null) : RootState.FromBytes(shared.Known, plain);
        if (draft is not null && plain.Context.Sharing is not { Rank: > 0 })
        {
            strengthening = new Strengthening(plain, draft);
            part = part with { Number = draft.Step > 0 || draft.Lifted is not null ? MostParts : 0 };
        }

        if (root is not null)
        {
            return Plant(root);
        }

        return strengthening is null ? Try() : Strengthened(strengthening, double.NegativeInfinity);
    }

    /// <summary>Called by the first thread between its dives. It may end the tree as superseded; <see cref="Begin"/> then has the next.</summary>
    public void Attend(Root root, SearchTree tree)
    {
        if (strengthening is not { } challenger || Work < part.End)
        {
            return;
        }

        double bound = tree.Bound;
        bool goesWell = part.Number == 0 || plain.GapAbove(bound) < GoingWell * plain.GapAbove(part.BoundBefore);
        if (goesWell && part.Number < MostParts)
        {
            part = (part.Number + 1, Work + Allowance(SecondPivots), bound);
            return;
        }

        challenger.Thoroughly(draft => Record(root, draft), isMoot: () => tree.IsOver);
        if (plain.Context.ShouldStop())
        {
            return;
        }

        if ((Pays(challenger, bound) || challenger.HasDecidedMany) && !tree.IsOver)
        {
            stronger = challenger.ToRoot(double.NegativeInfinity);
            tree.End(Stage.Superseded);
        }
        else
        {
            Record(root, null);
        }

        Dispose();
    }

    /// <summary>Takes over what the superseded tree has shown. A run that found that in its checkpoint has not seen the point.</summary>
    public void Inherit(Outcome superseded)
    {
        plain.Incumbent.Adopt(superseded.Point ?? []);
        stronger = stronger is null ? null : stronger with { Bound = Math.Max(stronger.Bound, superseded.Bound ?? stronger.Bound) };
    }

    public void Dispose()
    {
        strengthening?.Dispose();
        strengthening = null;
    }

    /// <summary>Whether some cost points towards a missing bound, which only the pairs may supply.</summary>
    private static bool NeedsBounds(PairedSystem system) => system.Pairs.Length > 0
        && (system.Cost ?? []).Where((cost, j) => cost != 0 && double.IsInfinity((cost > 0 ? system.Lower : system.Upper)[j])).Any();

    /// <summary>The first part of the trial and the cheap strengthening.</summary>
    private (Root, SearchTree) Try()
    {
        var (root, tree) = Root.Plant(plain, takesAllBounds: NeedsBounds(plain.System));
        if (tree.HasEnded || (plain.Settings.HasTrial && new TreePhase(root, tree).Finishes(Allowance(FirstPivots))))
        {
            Record(root, null);
            return (root, tree);
        }

        strengthening = new Strengthening(plain, root.Relaxation);
        if (Pays(strengthening, tree.Bound))
        {
            return Strengthened(strengthening, tree.Bound);
        }

        part = part with { Number = plain.Settings.HasTrial ? 0 : MostParts };
        Record(root, strengthening.Draft);
        return (root, tree);
    }

    private (Root, SearchTree) Strengthened(Strengthening winner, double knownBound)
    {
        winner.Thoroughly(draft => Record(null, draft), isMoot: () => false);
        var root = winner.ToRoot(knownBound);
        Dispose();
        return Plant(root);
    }

    private (Root, SearchTree) Plant(Root root)
    {
        if (strengthening is null)
        {
            Record(root, null);
        }

        return (root, new SearchTree(plain, root.Bound));
    }

    /// <summary>Work that a limit has cut short is not recorded, so that a later run does it in full.</summary>
    private void Record(Root? root, RootDraft? draft)
    {
        if (plain.Context.Stop is null)
        {
            groundwork.Latest = new RootState(root, draft).ToBytes;
        }
    }

    private bool Pays(Strengthening challenger, double trialBound) => plain.Settings.ForcesCuts
        || (challenger.HasChanged && plain.GapAbove(challenger.Bound) <= AboutAsFar * plain.GapAbove(trialBound));

    private double Allowance(int pivotsPerChoice)
    {
        long choices = 1 + Math.Min(plain.System.Pairs.Length, plain.System.Variables) + plain.Integers.Columns.Length;
        return Math.Min(pivotsPerChoice * choices, 1 + (MostEffort / PivotCost.Of(plain.System)));
    }
}
