using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.BranchAndCut;

/// <summary>Choices that only tests change, so that small problems reach the code that large ones need.</summary>
internal sealed record SearchSettings
{
    public Func<PairedSystem, Tableau> NewTableau { get; init; } = Tableau.For;

    /// <summary>Further threads start only once the search has lasted this long, so that small problems do not pay for them.</summary>
    public TimeSpan AloneFor { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>Whether the root phase begins with a trial search, which settles any small problem.</summary>
    public bool HasTrial { get; init; } = true;

    /// <summary>
    /// Whether to cut with every kind at every node and keep the cuts, whether or not they pay. No heuristic then hides a wrong cut.
    /// </summary>
    public bool ForcesCuts { get; init; }
}
