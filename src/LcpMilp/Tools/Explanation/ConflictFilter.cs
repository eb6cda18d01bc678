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
    private const long FirstSteps = 500;

    private readonly ChoiceSystem whole;
    private readonly SolveContext context;
    private readonly double[] interest;
    private readonly HashSet<Requirement> tried = [];

    /// <summary>The candidates with all rows and bounds.</summary>
    private readonly Predicate<Requirement> fallback;
    private Requirements requirements;
    private bool[] kept;

    /// <summary>By pair: how often the last refutation names it.</summary>
    private Dictionary<int, int> uses = [];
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
    /// <param name="mostSteps">The pivots and nodes after which to stop.</param>
    public bool Reduce(long mostSteps)
    {
        long lastStep = context.Pivots + context.Nodes + mostSteps;

        // If the search has no refutation of its own, the solver's word stands for one, and the search gets its turns on smaller sets.
        Search?.Continue(Decider.StepsPerTurn);
        Keep(kept);
        if (SolverConcurs() && Filter(lastStep) is var isIrreducible && SolverConcurs())
        {
            return isIrreducible;
        }

        // The conflict is so slight that the solver takes a point within its tolerance, so from here on its verdicts alone count.
        context.Log?.Write("the solver has a point for the conflict, and begins it anew");
        (trustsSearch, isDoubtful) = (false, false);
        tried.Clear();
        Restart(fallback);
        return Filter(lastStep);
    }

    private bool SolverConcurs() => context.ShouldStop() || Decider.AskSolver(Core(), 1, context, out _).Point is null;

    /// <summary>
    /// A test is far harder while much is kept that will go. So one that outlasts its steps is put off to the next pass, which has more.
    /// Pairs go in batches, the least used first.
    /// </summary>
    private bool Filter(long lastStep)
    {
        HashSet<Requirement> putOff = [];
        long steps = FirstSteps;
        int batch = Math.Max(1, Untried(putOff).Count(IsPair) / 2);
        while (!context.ShouldStop() && context.Pivots + context.Nodes < lastStep)
        {
            if (4 * kept.Count(isKept => isKept) <= 3 * kept.Length)
            {
                Restart(KeptSet().Contains);
            }

            int[] next = [.. Untried(putOff).Take(batch)];
            if (next.Length == 0 && putOff.Count == 0)
            {
                return !isDoubtful;
            }

            if (next.Length == 0)
            {
                putOff.Clear();
                steps *= Decider.Growth;
                continue;
            }

            var decision = TryWithout(next, steps, out bool isLastTry);
            if (next is [int only] && !decision.HasNone)
            {
                (decision.IsOpen && !isLastTry ? putOff : tried).Add(requirements.All[only]);
                isDoubtful |= decision.IsOpen && isLastTry;
            }

            // Without evidence the batch grows while it can go, so that few solves find few members.
            bool grows = decision.HasNone && Search?.Refutation is null;
            batch = grows ? 2 * next.Length : Math.Max(1, next.Length / 2);
        }

        return false;
    }

    private bool IsPair(int k) => requirements.All[k].Kind == ConflictKind.Pair;

    private IEnumerable<int> Untried(HashSet<Requirement> putOff)
    {
        bool[] implied = requirements.Implied(kept);
        var open = Enumerable.Range(0, kept.Length)
            .Where(k => kept[k] && !implied[k] && !tried.Contains(requirements.All[k]) && !putOff.Contains(requirements.All[k]));
        return open.TakeWhile(IsPair).OrderBy(k => uses.GetValueOrDefault(requirements.All[k].Index)).Concat(open.SkipWhile(IsPair));
    }

    private Decision TryWithout(int[] dropped, long steps, out bool isLastTry)
    {
        bool[] others = [.. kept];
        Array.ForEach(dropped, k => others[k] = false);
        var linear = requirements.SystemOf(others).Linear;
        Search?.Restrict(linear, choice => requirements.Keeps(others, choice));
        Search?.Continue(steps);

        // The solver joins in once the search has had a turn of its usual length, or cannot go on.
        long turn = steps / Decider.StepsPerTurn;
        var decision = new Decision(Search?.Point, Search?.Refutation is not null);
        bool isCutShort = true, isStuck = Search is null or { IsStuck: true };
        if (decision.IsOpen && (turn > 0 || isStuck))
        {
            decision = Decider.AskSolver(CoreOf(others), Math.Max(1, turn), context, out isCutShort);
        }

        // Branching on an integer without bounds may go on for ever, as for 2x − 2y = 1.
        bool mayNotEnd = Array.Exists(linear.Integers, j => double.IsInfinity(linear.Upper[j] - linear.Lower[j]));
        isLastTry = (isStuck && !isCutShort) || (mayNotEnd && turn > 1);
        if (decision.HasNone)
        {
            Keep(others);
        }

        return decision;
    }

    /// <summary>Keeps what the search's refutation of these rests on, or all of them if it has none.</summary>
    private void Keep(bool[] conflicting)
    {
        kept = Search?.Refutation is { } refutation ? requirements.Behind(refutation, Search.Choices, conflicting) : conflicting;
        if (Search?.Refutation is { } shown)
        {
            uses = shown.Derivation().SelectMany(nogood => nogood.Literals).CountBy(literal => Search.Choices[literal / 2].Pair)
                .ToDictionary();
        }

        context.Log?.Write($"{kept.Count(isKept => isKept)} requirements conflict, after {Counted.Of(context.Nodes, "node")}");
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
