namespace LcpMilp.Engines;

/// <summary>
/// Solves contact with friction from any start. Newton steps with a shift on the diagonal settle the forces that sweeps move slowly, and
/// sweeps mend the roles that a step gets wrong. That is quick however many contacts change. Where it stalls, <see cref="ProximalSteps"/>
/// take a turn, which are slower and surer. Each Newton step counts as a pivot.
/// </summary>
internal sealed class ProximalNewton : IDisposable
{
    public const string Name = "proximal-newton";

    private const double ColdShift = 1e-3, WarmShift = 1e-5;
    private const int LeastSweeps = 5, MostSweeps = 100;

    /// <summary>A Newton step is kept unless the sweeps after it move this many times further than those before it.</summary>
    private const double Setback = 1.5;

    /// <summary>Below this error the roles may well be right, so that it pays to use the same factors again.</summary>
    private const double Close = 1e-4;

    /// <summary>So many subproblems in a row may fail to halve the change of a sweep.</summary>
    private const int ProximalPatience = 4;

    /// <summary>A run may take this many steps times the square of the digits that it has gained, however little it was granted.</summary>
    private const int StepsForDigits = 4;

    private readonly ContactForm form;
    private readonly SolveContext context;
    private readonly RoleSystem system;
    private readonly ContactSweeps sweeps;
    private readonly ContactCandidates candidates;
    private readonly double[] x, trial, u;
    private readonly Role[] roles, trialRoles;
    private ProximalSteps? proximal;
    private double shift, leastChange;
    private long firstPivot;
    private Budget granted;

    public ProximalNewton(ContactForm form, IPointCheck check, SolveContext context)
    {
        (this.form, this.context) = (form, context);
        (system, sweeps, candidates) = (new(form, context), new(form, context), new(form, check, context));
        (x, trial, u) = (new double[form.Count], new double[form.Count], new double[form.Count]);
        (roles, trialRoles) = (new Role[form.Count], new Role[form.Count]);
    }

    private long Steps => context.Pivots - firstPivot;

    private bool IsOver => candidates.Solution is not null || context.ShouldStop() || !IsEarning;

    private bool IsEarning
    {
        get
        {
            double digits = Math.Clamp(Math.Log10(candidates.Scale / leastChange), 1, 10);
            return Steps < Math.Max(StepsForDigits * digits * digits, granted.Steps(system.Effort + (SweepsPerStep * sweeps.Effort)));
        }
    }

    /// <summary>So many sweeps take about as long as a Newton step.</summary>
    private int SweepsPerStep => (int)Math.Clamp(2 * system.Effort / sweeps.Effort, LeastSweeps, MostSweeps);

    /// <summary>The more contacts there are, the longer it takes until all have found their roles.</summary>
    private int Patience => 3 + (int)(Math.Sqrt(form.Count) / 4);

    /// <summary>The point at which a run ends, which is still to be judged.</summary>
    public static double[] BestPoint(ContactForm form, double[]? start, SolveContext context, Budget budget, int rounds)
    {
        using var newton = new ProximalNewton(form, PointCheck.Any, context);
        return newton.Run(start, budget, rounds).Point!;
    }

    /// <summary>Solves the problem or gives up.</summary>
    /// <param name="start">A point of the problem, or null.</param>
    /// <param name="budget">What it may spend even if it makes no progress.</param>
    /// <param name="rounds">How many turns of both methods may fail to halve the error.</param>
    public Outcome Run(double[]? start, Budget budget, int rounds)
    {
        (firstPivot, granted, leastChange) = (context.Pivots, budget, double.PositiveInfinity);
        shift = start is null ? ColdShift : WarmShift;
        (start is null ? new double[x.Length] : form.Forces(start)).CopyTo(x, 0);
        ConeProjection.Apply(form, x, roles);
        for (double before = double.PositiveInfinity; rounds > 0 && !IsOver; before = candidates.BestError)
        {
            SweepAndStep();
            TakeProximalSteps();
            rounds -= candidates.BestError < before / 2 ? 0 : 1;
        }

        if (candidates.Solution is null)
        {
            form.Velocities(x, u);
            candidates.Offer(x, u, roles);
            candidates.JudgeBest();
        }

        if (candidates.Solution is { } solution)
        {
            return Outcome.Solved(solution);
        }

        return context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "its Newton steps stalled");
    }

    public void Dispose() => system.Dispose();

    private double Sweep(double[] forces, Role[] own, int count)
    {
        double change = sweeps.Run(forces, own, count);
        leastChange = change < leastChange ? change : leastChange;
        return change;
    }

    private void SweepAndStep()
    {
        double change = Sweep(x, roles, SweepsPerStep), record = change;
        for (int idle = 0; idle < Patience && !IsOver && context.TryPivot(); idle++)
        {
            double after = TryStep();
            if (after < Setback * change)
            {
                trial.CopyTo(x, 0);
                trialRoles.CopyTo(roles, 0);
                shift = Math.Max(ProximalSteps.LeastShift, shift / (after < change / 10 ? 30 : 3));
                change = after;
            }
            else if (candidates.Solution is null)
            {
                shift = Math.Min(ProximalSteps.MostShift, 5 * shift);
                change = Sweep(x, roles, SweepsPerStep);
            }

            (record, idle) = change < record / 2 ? (change, -1) : (record, idle);
        }
    }

    /// <summary>Takes a Newton step into <see cref="trial"/>, and sweeps. Returns the change of the last sweep, if there is one.</summary>
    private double TryStep()
    {
        if (!system.Prepare(roles, shift))
        {
            return double.PositiveInfinity;
        }

        x.CopyTo(trial, 0);
        double error = double.PositiveInfinity, before;
        do
        {
            trial.CopyTo(u, 0);
            system.Solve(trial, centre: u);
            form.Velocities(trial, u);
            (before, error) = (error, candidates.Offer(trial, u, roles));
        }
        while (candidates.Solution is null && error < Close && error < before / 10);

        if (candidates.Solution is not null)
        {
            return double.PositiveInfinity;
        }

        ConeProjection.Apply(form, trial, trialRoles);
        return Sweep(trial, trialRoles, SweepsPerStep);
    }

    private void TakeProximalSteps()
    {
        double record = double.PositiveInfinity;
        shift = Math.Min(ProximalSteps.MostShift, 10 * shift);
        for (int idle = 0; idle < ProximalPatience && !IsOver; idle++)
        {
            proximal ??= new ProximalSteps(form, system, candidates, context);
            double change = Sweep(x, roles, proximal.TryAdvance(x, roles, ref shift) ? LeastSweeps : SweepsPerStep);
            (record, idle) = change < record / 2 ? (change, -1) : (record, idle);
        }
    }
}
