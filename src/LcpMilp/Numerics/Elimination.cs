namespace LcpMilp.Numerics;

/// <summary>A multiple of an unknown.</summary>
internal readonly record struct Term(int Unknown, double Factor);

/// <summary>
/// Solves sparse linear equations as they come, by Gauss-Jordan elimination: every unknown is free, or a sum of free ones. The unknown
/// <see cref="One"/> stands for the number one. Sums that nearly cancel are taken for zero, so what rests on the result must be checked.
/// </summary>
/// <param name="unknowns">Their number.</param>
/// <param name="cancelled">A sum this small against its terms is what rounding left of zero.</param>
internal sealed class Elimination(int unknowns, double cancelled)
{
    /// <summary>A pivot is at least this share of the largest factor that could be one.</summary>
    private const double LeastPivot = 0.01;

    private readonly Term[]?[] definitions = new Term[unknowns + 1][];

    /// <summary>For each free unknown, those whose definitions hold it or once did.</summary>
    private readonly HashSet<int>?[] users = new HashSet<int>[unknowns + 1];
    private readonly double[] sums = new double[unknowns + 1], sizes = new double[unknowns + 1];
    private readonly List<int> touched = [];

    public int One => unknowns;

    /// <summary>By unknown: the lower, the sooner it is solved for. One with infinity stays free.</summary>
    public double[] Reluctance { get; } = new double[unknowns];

    /// <summary>The terms that have been added up.</summary>
    public long Work { get; private set; }

    public bool IsFree(int unknown) => definitions[unknown] is null;

    /// <summary>The value that an unknown has when the free ones are zero.</summary>
    public double ValueOf(int unknown) => definitions[unknown] is [.., var last] && last.Unknown == One ? last.Factor : 0;

    /// <summary>The same sum in free unknowns, in ascending order.</summary>
    public Term[] Reduce(params ReadOnlySpan<Term> terms)
    {
        foreach (var (unknown, factor) in terms)
        {
            if (definitions[unknown] is not { } definition)
            {
                Gather(unknown, factor);
                continue;
            }

            foreach (var term in definition)
            {
                Gather(term.Unknown, factor * term.Factor);
            }
        }

        touched.Sort();
        int count = 0;
        foreach (int unknown in touched)
        {
            count += Survives(unknown) ? 1 : 0;
        }

        Term[] reduced = count == 0 ? [] : new Term[count];
        count = 0;
        foreach (int unknown in touched)
        {
            if (Survives(unknown))
            {
                reduced[count++] = new Term(unknown, sums[unknown]);
            }

            sums[unknown] = sizes[unknown] = 0;
        }

        touched.Clear();
        return reduced;
    }

    /// <summary>Takes in that a sum is zero. False if that contradicts the others, or ties unknowns that are to stay free.</summary>
    public bool Add(params ReadOnlySpan<Term> equation)
    {
        var reduced = Reduce(equation);
        double largest = 0, leastFill = double.PositiveInfinity;
        foreach (var (unknown, factor) in reduced)
        {
            largest = unknown != One && double.IsFinite(Reluctance[unknown]) ? Math.Max(largest, Math.Abs(factor)) : largest;
        }

        int pivot = -1;
        foreach (var (unknown, factor) in reduced)
        {
            bool isFit = unknown != One && Math.Abs(factor) >= LeastPivot * largest;
            if (isFit && Reluctance[unknown] + (users[unknown]?.Count ?? 0) is var fill && fill < leastFill)
            {
                (pivot, leastFill) = (unknown, fill);
            }
        }

        if (pivot >= 0)
        {
            SolveFor(pivot, reduced);
        }

        return pivot >= 0 || reduced.Length == 0;
    }

    /// <summary>Whether a sum is zero but for rounding, whatever the free unknowns are.</summary>
    public bool Implies(ReadOnlySpan<Term> equation) => Reduce(equation).Length == 0;

    /// <summary>Frees an unknown, and solves its definition for one of the free unknowns in it.</summary>
    public void Exchange(int defined, int free)
    {
        Term[] definition = definitions[defined] ?? [];
        definitions[defined] = null;
        SolveFor(free, Reduce([.. definition, new(defined, -1)]));
    }

    private bool Survives(int unknown) => !(Math.Abs(sums[unknown]) <= cancelled * sizes[unknown]);

    private void Gather(int unknown, double value)
    {
        if (value != 0 && sizes[unknown] == 0)
        {
            touched.Add(unknown);
        }

        sums[unknown] += value;
        sizes[unknown] += Math.Abs(value);
        Work++;
    }

    private void SolveFor(int pivot, Term[] equation)
    {
        double factor = Array.Find(equation, term => term.Unknown == pivot).Factor;
        var others = Array.FindAll(equation, term => term.Unknown != pivot);
        Define(pivot, Array.ConvertAll(others, term => term with { Factor = -term.Factor / factor }), others);
        foreach (int user in users[pivot] ?? [])
        {
            if (definitions[user] is { } definition)
            {
                Define(user, Reduce(definition), others);
            }
        }

        users[pivot] = null;
    }

    private void Define(int unknown, Term[] definition, Term[] newcomers)
    {
        definitions[unknown] = definition;
        foreach (var term in newcomers)
        {
            (users[term.Unknown] ??= []).Add(unknown);
        }
    }
}
