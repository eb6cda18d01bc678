using System.Diagnostics.CodeAnalysis;
using LcpMilp.Conflicts;
using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>
/// Shrinks a conflict until it is irreducible: a member goes if the others still conflict, and stays if they have a checked point.
/// A refutation also drops all that it does not rest on. Pairs are tried first, so one stays only if its signs alone will not do.
/// </summary>
internal sealed class ConflictFilter
{
    private readonly ChoiceSystem whole;
    private readonly SolveContext context;
    private readonly double[] interest;
    private readonly HashSet<Requirement> tried = [];

    /// <summary>The candidates with all rows and bounds.</summary>
    private readonly Predicate<Requirement> fallback;
    private Requirements requirements;
    private bool[] kept;
    private bool isDoubtful;
    private bool trustsSearch = true;

    /// <param name="whole">The system.</param>
    /// <param name="candidates">The requirements to begin with.</param>
    /// <param name="interest">By variable, from 0 to 1: how likely it is to be in the conflict.</param>
    /// <param name="context">The limits.</param>
    public ConflictFilter(ChoiceSystem whole, Predicate<Requirement> candidates, double[] interest, SolveContext context)
    {
        (this.whole, this.interest, this.context) = (whole, interest, context);
        fallback = each => each.Kind is not (ConflictKind.Pair or ConflictKind.Integer) || candidates(each);
        Restart(candidates);
    }

    /// <summary>At first it is on all the candidates. Null where bounds cross.</summary>
    public ConflictSearch? Search { get; private set; }

    /// <summary>The members in their order in the problem, without the signs that its pairs imply.</summary>
    public IEnumerable<Requirement> Members
    {
        get
        {
            bool[] implied = requirements.Implied(kept);
            return requirements.All.Where((_, k) => kept[k] && !implied[k]).OrderBy(each => (each.Kind, each.Index));
        }
    }

    public Lpcc Core() => CoreOf(kept);

    /// <summary>The candidates must be known to conflict. True if what is left is irreducible.</summary>
    public bool Reduce()
    {
        // If the search has no refutation of its own, the solver's word stands for one, and the search gets its turns on smaller sets.
        Search?.Continue(Decider.StepsPerTurn);
        kept = Search?.Refutation is { } first ? requirements.Behind(first, Search.Choices, kept) : kept;
        if (SolverConcurs() && Filter() is var isIrreducible && SolverConcurs())
        {
            return isIrreducible;
        }

        // The conflict is so slight that the solver takes a point within its tolerance, so from here on its verdicts alone count.
        context.Log?.Write("the solver has a point for the conflict, and begins it anew");
        (trustsSearch, isDoubtful) = (false, false);
        tried.Clear();
        Restart(fallback);
        return Filter();
    }

    private bool SolverConcurs() => context.ShouldStop() || Decider.AskSolver(Core(), 1, context, out _).Point is null;

    private bool Filter()
    {
        for (int batch = 1; !context.ShouldStop();)
        {
            if (4 * kept.Count(isKept => isKept) <= 3 * kept.Length)
            {
                Restart(KeptSet().Contains);
            }

            bool[] implied = requirements.Implied(kept);
            int[] next = [.. Enumerable.Range(0, kept.Length).Where(k => kept[k] && !implied[k] && !tried.Contains(requirements.All[k]))
                .Take(batch)];
            if (next.Length == 0)
            {
                return !isDoubtful;
            }

            batch = TryWithout(next);
        }

        return false;
    }

    /// <summary>
    /// Returns how many to drop at once next. Without evidence that grows while they can go, so that few solves find few members.
    /// </summary>
    private int TryWithout(int[] dropped)
    {
        bool[] others = [.. kept];
        Array.ForEach(dropped, k => others[k] = false);
        var system = requirements.SystemOf(others);
        Search?.Restrict(system.Linear, choice => requirements.Keeps(others, choice));

        // Branching on an integer without bounds may go on for ever, as for 2x − 2y = 1.
        bool mayNotEnd = Array.Exists(system.Linear.Integers, j => double.IsInfinity(system.Linear.Upper[j] - system.Linear.Lower[j]));
        var decision = Decider.Decide(() => CoreOf(others), Search, context, mayNotEnd: mayNotEnd);
        if (decision.HasNone)
        {
            kept = Search?.Refutation is { } refutation ? requirements.Behind(refutation, Search.Choices, others) : others;
            context.Log?.Write($"{kept.Count(isKept => isKept)} requirements conflict, after {Counted.Of(context.Nodes, "node")}");
            return Search?.Refutation is null ? 2 * dropped.Length : 1;
        }

        if (dropped is [int only])
        {
            tried.Add(requirements.All[only]);
            isDoubtful |= decision.IsOpen;
        }

        return Math.Max(1, dropped.Length / 2);
    }

    [MemberNotNull(nameof(requirements), nameof(kept))]
    private void Restart(Predicate<Requirement> candidates)
    {
        requirements = new Requirements(whole, candidates);
        kept = requirements.Everything();
        var (system, origin) = (requirements.SystemOf(kept), requirements.Origin);
        double InterestOf(Choice choice) => Math.Max(interest[origin[choice.First.Variable]], interest[origin[choice.Second.Variable]]);
        Search = trustsSearch && system.CrossedVariable() < 0 ? new ConflictSearch(system, context, InterestOf) : null;
    }

    private HashSet<Requirement> KeptSet(bool[]? flags = null) => [.. requirements.All.Where((_, k) => (flags ?? kept)[k])];

    private Lpcc CoreOf(bool[] flags)
    {
        var own = new Requirements(whole, KeptSet(flags).Contains);
        return CoreProblem.Of(own.SystemOf(own.Everything()));
    }
}
