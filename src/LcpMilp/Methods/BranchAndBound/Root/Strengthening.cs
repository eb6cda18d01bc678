using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>
/// Raises the root's bound with cuts, lifting and bounds from linear programs. Cuts and lifting are undone unless they pay.
/// </summary>
internal sealed class Strengthening(Root plain) : IDisposable
{
    private const int CutRounds = 200;
    private const int MostPasses = 6;

    /// <summary>Another pass of linear programs follows one that closed this share of the gap.</summary>
    private const double PassGain = 0.15;

    /// <summary>Cuts that double the rows must close this share of the gap, and fewer cuts less in proportion.</summary>
    private const double GainPerDoubling = 0.2;
    private const double LeastGain = 0.02;

    /// <summary>Lifting makes every pivot far dearer, so it must close this share of the gap.</summary>
    private const double LiftingGain = 0.5;
    private const int ProductsPerAttempt = 4;

    private readonly CutLoop loop = new(plain.Search, CutKind.FromBounds);

    /// <summary>The kinds of the cuts that were ever kept.</summary>
    private readonly HashSet<CutKind?> paid = [];
    private int openAtFirst;
    private NodeLp lp = new(plain.Search, plain.Relaxation, stream: 0);
    private NodeResult result;

    /// <summary>A checked lower bound on every solution that beats the incumbent.</summary>
    public double Bound => result.Bound;

    /// <summary>Whether any cut was kept or any pair decided.</summary>
    public bool HasChanged =>
        lp.Relaxation.Cuts.Length > 0 || result.Kind is NodeKind.Closed or NodeKind.Infeasible || OpenPairs < openAtFirst;

    private bool IsOpen => result.Kind is NodeKind.Violated or NodeKind.Branch && !plain.Search.Context.ShouldStop();

    private int OpenPairs => lp.Search.System.Pairs.Count(pair => Pieces.IsOpen(lp.Vertex, pair));

    /// <summary>Propagation, and the cuts that follow from its bounds.</summary>
    public void Cheaply()
    {
        (result, openAtFirst) = (lp.Solve(), OpenPairs);
        Tighten(byPrograms: false);
        TryCuts(loop);
    }

    /// <summary>Lifting, or else passes of linear programs and then cuts from the tableau.</summary>
    public void Thoroughly()
    {
        if (TryLifting())
        {
            return;
        }

        for (int pass = 0; pass < MostPasses && IsOpen; pass++)
        {
            double before = result.Bound;
            Tighten(byPrograms: true);
            TryCuts(loop);
            if (double.IsFinite(before) && Closed(before, result.Bound) < PassGain)
            {
                break;
            }
        }

        TryCuts(new CutLoop(lp.Search, CutKind.All));
    }

    /// <summary>The root as it stands, given another bound that is known.</summary>
    public Root ToRoot(double bound)
    {
        var start = new WarmStart(lp.Relaxation, new SavedBasis(lp.Vertex));
        var kinds = plain.Search.Settings.ForcesCuts ? CutKind.All : Array.FindAll(CutKind.FromBounds, paid.Contains);
        return new Root(lp.Search, plain.Search, start, Math.Max(bound, result.Bound)) { TreeKinds = kinds };
    }

    public void Dispose() => lp.Dispose();

    /// <summary>The share of the gap that lies between two bounds.</summary>
    private double Closed(double before, double after) => (after - before) / plain.Search.GapAbove(before);

    private void Tighten(bool byPrograms)
    {
        if (!IsOpen)
        {
            return;
        }

        var node = new NodeBounds(lp.Search);
        if (!node.Propagate(lp) || (byPrograms && !node.TightenByPrograms(lp)))
        {
            result = NodeResult.Infeasible;
            return;
        }

        Replace(lp.MovedTo(lp.Relaxation.With(node.Bounds, lp.Search.Integers, all: true)));
        result = lp.Solve();
    }

    private void TryCuts(CutLoop cuts)
    {
        var after = result;
        var cut = cuts.Run(lp, ref after, CutRounds);
        double growth = ((double)cut.Engine.System.Rows / Math.Max(1, lp.Engine.System.Rows)) - 1;
        Adopt(cut, after, Math.Max(LeastGain, Math.Min(GainPerDoubling, GainPerDoubling * growth)));
    }

    private bool TryLifting()
    {
        if (!IsOpen || Lifting.Of(lp.Search, lp.Relaxation) is not var (search, relaxation))
        {
            return false;
        }

        SeekPoints(search.Products.Length / ProductsPerAttempt);
        using var lifted = new NodeLp(search, relaxation, stream: 0);
        var after = lifted.Solve();
        var cut = new CutLoop(search, CutKind.FromBounds).Run(lifted, ref after, CutRounds);
        return cut != lifted && Adopt(cut, after, LiftingGain);
    }

    /// <summary>The lifted program takes long, and a limit may end the solve there, so the heuristic first gets a share of that work.</summary>
    private void SeekPoints(int attempts)
    {
        using var finisher = new PointFinisher(plain.Search, stream: 0);
        var descent = new PenaltyDescent(finisher);
        for (; attempts > 0 && !plain.Search.Settings.ForcesCuts && !plain.Search.Context.ShouldStop(); attempts--)
        {
            descent.Run(lp);
        }
    }

    /// <summary>Goes on with the other program if it closes this share of the gap.</summary>
    private bool Adopt(NodeLp next, NodeResult after, double leastGain)
    {
        if (next == lp)
        {
            return false;
        }

        bool pays = Closed(result.Bound, after.Bound) >= leastGain || plain.Search.Settings.ForcesCuts;
        if (pays)
        {
            Replace(next);
            result = after;
            paid.UnionWith(lp.Relaxation.Cuts.Select(cut => cut.Kind));
        }
        else
        {
            next.Dispose();
        }

        return pays;
    }

    private void Replace(NodeLp next)
    {
        lp.Dispose();
        lp = next;
    }
}
