using LcpMilp.Certify;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Conflicts;

/// <summary>
/// Decides whether a system has a solution, by branching on the choices that its vertex breaks and learning a nogood from each ray.
/// It keeps what each nogood rests on, so a refutation names the bounds and choices that it needs, and can be written as a proof.
/// After <see cref="Restrict"/> it goes on with other bounds and choices, and with the nogoods that still hold.
/// </summary>
internal sealed class ConflictSearch
{
    private const int ConflictsPerRun = 64;
    private const double ActivityGrowth = 1.05;
    private const double LargestActivity = 1e100;

    /// <summary>The effort for a node that floating point cannot settle.</summary>
    private static readonly Budget ExactBudget = Budget.Milliseconds(2000);

    private readonly Region region;
    private readonly SolveContext context;
    private readonly int givenChoices;
    private readonly Dictionary<Choice, int> splits = [];
    private readonly List<double> activity = [];
    private readonly List<Nogood> learnt = [];

    /// <summary>By choice: the literal that held at the last conflict, or −1.</summary>
    private readonly List<int> phases = [];
    private PairedSystem linear;
    private Predicate<Choice> isInForce = _ => true;
    private int[] inForce;
    private Assignment assignment = new();
    private double increment = 1;
    private long runs;
    private long leftInRun;

    /// <param name="system">Its bounds must not cross.</param>
    /// <param name="context">The limits.</param>
    /// <param name="interest">From 0 to 1 for each choice: which to branch on before any conflict has shown that.</param>
    public ConflictSearch(ChoiceSystem system, SolveContext context, Func<Choice, double>? interest = null)
    {
        (linear, this.context, givenChoices) = (system.Linear with { Cost = null }, context, system.Choices.Length);
        region = new Region(linear, context);
        Array.ForEach(system.Choices, choice => Add(choice, interest?.Invoke(choice) ?? 0));
        inForce = [.. Enumerable.Range(0, givenChoices)];
    }

    /// <summary>Those of the system, and then the splits of integers that were made.</summary>
    public List<Choice> Choices { get; } = [];

    /// <summary>The empty nogood, once there is known to be no solution.</summary>
    public Nogood? Refutation { get; private set; }

    /// <summary>The columns of a solution that has passed the check.</summary>
    public double[]? Point { get; private set; }

    /// <summary>Whether floating point failed, so that going on is of no use.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>Starts anew on the same rows with these bounds and integers, and with some of the choices.</summary>
    public void Restrict(PairedSystem bounds, Predicate<Choice> keeps)
    {
        region.WidenTo(0);
        region.Restate(bounds.Lower, bounds.Upper);
        (linear, isInForce, assignment) = (bounds, keeps, new Assignment());
        (Refutation, Point, IsStuck, runs, leftInRun) = (null, null, false, 0, 0);
        Choices.ForEach(_ => assignment.AddChoice());
        inForce = [.. Enumerable.Range(0, givenChoices).Where(k => keeps(Choices[k]))];
        Dictionary<Nogood, bool> stands = [];
        foreach (var nogood in learnt)
        {
            if (Stands(nogood, stands) && !assignment.TryAdd(nogood))
            {
                Refutation = assignment.Learn(nogood);
                return;
            }
        }
    }

    /// <summary>
    /// Searches until it has a point or a refutation, is stuck or stopped, or has branched or learnt this many more times.
    /// </summary>
    public void Continue(long steps)
    {
        while (Refutation is null && Point is null && !IsStuck && steps-- > 0 && !context.ShouldStop())
        {
            if ((assignment.Propagate() ?? Relax()) is { } conflict)
            {
                Learn(conflict);
            }
            else if (!IsStuck && context.TryNode())
            {
                Branch();
            }
        }
    }

    private int Add(Choice choice, double interest)
    {
        Choices.Add(choice);
        activity.Add(interest);
        phases.Add(-1);
        assignment.AddChoice();
        return Choices.Count - 1;
    }

    /// <summary>Premises were learnt earlier or come from rays, so this does not recurse far.</summary>
    private bool Stands(Nogood nogood, Dictionary<Nogood, bool> known)
    {
        if (!known.TryGetValue(nogood, out bool stands))
        {
            known[nogood] = stands = Array.TrueForAll(nogood.Bounds, bound => bound.Excess(linear.Anchor(bound.Side)) <= 0)
                && Array.TrueForAll(nogood.Literals, literal => isInForce(Choices[literal / 2]))
                && nogood.Premises.All(premise => Stands(premise, known));
        }

        return stands;
    }

    /// <summary>Imposes the literals and moves to a feasible vertex, or returns the nogood that shows there to be none.</summary>
    private Nogood? Relax()
    {
        while (region.Depth < assignment.Trail.Count)
        {
            int literal = assignment.Trail[region.Depth];
            var limit = Choices[literal / 2][literal % 2];
            if (!region.TryNarrow(limit, literal))
            {
                return Blame([limit.Side.Opposite], [literal]);
            }
        }

        var status = region.Engine.Restore(region.Vertex);
        if (status == LpStatus.Infeasible)
        {
            return Blame(region.SidesOfRay(), []);
        }

        return status == LpStatus.Trouble ? BlameExactly() : null;
    }

    /// <summary>Blames every bound of the rows that an exact ray combines, and of their columns.</summary>
    private Nogood? BlameExactly()
    {
        if (region.Engine.SettleExactly(region.Vertex, budget: ExactBudget).Ray is not { } ray)
        {
            IsStuck = true;
            return null;
        }

        var rows = ray.Length > 0 ? ray.Select(term => term.Row) : Enumerable.Range(0, linear.Rows);
        var variables = rows.SelectMany(row => (int[])[linear.Columns + row, .. linear.Matrix.ColumnsOf(row)]).Distinct();
        var sides = variables.SelectMany(v => new[] { Side.Lower(v), Side.Upper(v) });
        return Blame([.. sides.Where(side => double.IsFinite(region.BoundOf(side)))], []);
    }

    private Nogood Blame(List<Side> sides, List<int> literals)
    {
        List<Limit> given = [];
        foreach (var side in sides)
        {
            if (region.SourceOf(side) == Region.Given)
            {
                given.Add(new Limit(side.Variable, side.IsUpper, linear.Anchor(side)));
            }
            else
            {
                literals.Add(region.SourceOf(side));
            }
        }

        return new Nogood([.. literals]) { Bounds = [.. given] };
    }

    private void Learn(Nogood conflict)
    {
        assignment.Trail.ForEach(literal => phases[literal / 2] = literal);
        var nogood = assignment.Learn(conflict);
        learnt.Add(nogood);
        Refutation = nogood.Literals.Length == 0 ? nogood : null;

        // The last literal is the one that the nogood has just forced.
        region.WidenTo(Math.Max(0, assignment.Trail.Count - 1));
        Array.ForEach(nogood.Literals, literal => activity[literal / 2] += increment);
        Array.ForEach(nogood.Steps, step => activity[step.Literal / 2] += increment);
        if ((increment *= ActivityGrowth) > LargestActivity)
        {
            for (int k = 0; k < activity.Count; k++)
            {
                activity[k] /= increment;
            }

            increment = 1;
        }

        if (--leftInRun < 0)
        {
            leftInRun = ConflictsPerRun * Luby.Term(++runs);
            assignment.BackTo(0);
            region.WidenTo(assignment.Trail.Count);
        }
    }

    private void Branch()
    {
        int best = -1;
        void Consider(int k) =>
            best = (best < 0 || activity[k] > activity[best]) && assignment.IsOpen(k) && region.Breaks(Choices[k]) ? k : best;

        Array.ForEach(inForce, Consider);
        foreach (var split in linear.Integers.Select(region.SplitOf).Where(region.Breaks))
        {
            Consider(splits.TryGetValue(split, out int known) ? known : splits[split] = Add(split, increment));
        }

        if (best >= 0)
        {
            int nearer = (2 * best) + (region.Excess(Choices[best].First) <= region.Excess(Choices[best].Second) ? 0 : 1);
            assignment.Decide(phases[best] >= 0 ? phases[best] : nearer);
            return;
        }

        Point = CheckedPoint();
        IsStuck = Point is null;
    }

    private double[]? CheckedPoint()
    {
        var system = new ChoiceSystem(linear, Array.ConvertAll(inForce, k => Choices[k]));
        var piece = system.PieceAt(region.Engine.Scaling.Unscale(region.Basis().Values));
        return region.Engine.Accepted(region.Vertex, new AnswerCheck(piece, context));
    }
}
