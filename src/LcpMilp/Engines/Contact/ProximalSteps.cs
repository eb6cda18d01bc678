namespace LcpMilp.Engines;

/// <summary>
/// The proximal point method: each subproblem adds shift × (x − centre) to the velocities, which makes redundant contacts regular, and
/// its solution is the next centre. Newton's method solves it. The shift falls while that is easy, and rises where it fails.
/// </summary>
internal sealed class ProximalSteps(ContactForm form, RoleSystem system, ContactCandidates candidates, SolveContext context)
{
    public const double LeastShift = 1e-12, MostShift = 0.1;

    private const int EasySteps = 6, MostSteps = 10;

    /// <summary>A subproblem is solved well enough once its error is this share of the problem's.</summary>
    private const double Inexact = 0.3;

    /// <summary>The line search ends when it knows the length to this share.</summary>
    private const double RoughLength = 0.1;
    private const int MostTrials = 30;

    private readonly double[] x = new double[form.Count], u = new double[form.Count], work = new double[form.Count];
    private readonly double[] step = new double[form.Count], stepOfU = new double[form.Count];
    private readonly Role[] next = new Role[form.Count];

    /// <summary>Solves one subproblem and moves the centre there, or fails and leaves it. Each Newton step counts as a pivot.</summary>
    /// <param name="centre">The forces to stay near.</param>
    /// <param name="roles">A guess at the roles, which is overwritten.</param>
    /// <param name="shift">The shift, which is changed for the next subproblem.</param>
    public bool TryAdvance(double[] centre, Role[] roles, ref double shift)
    {
        centre.CopyTo(x, 0);
        for (int steps = 1; steps <= MostSteps && context.TryPivot() && system.Prepare(roles, shift); steps++)
        {
            // The first step goes to where the guess holds, as the velocities at the centre say nothing about a shift this small.
            bool isWhole = Move(centre, shift, searches: steps > 1);
            double error = isWhole ? candidates.Offer(x, u, roles) : 0;
            Respond(centre, shift, length: 0);
            bool isSettled = candidates.Solution is not null || system.Has(next);
            if (isWhole && (isSettled || ErrorOfSubproblem(centre, shift, roles) < Inexact * error))
            {
                x.CopyTo(centre, 0);
                ConeProjection.Apply(form, centre, next);
                shift = Math.Max(LeastShift, shift / Fall(steps));
                return true;
            }

            next.CopyTo(roles, 0);
        }

        shift = Math.Min(MostShift, 10 * shift);
        return false;
    }

    private static double Fall(int steps) => steps switch
    {
        1 => 300,
        <= EasySteps => 10,
        _ => 3,
    };

    /// <summary>Takes a Newton step, and says whether it took all of it.</summary>
    private bool Move(double[] centre, double shift, bool searches)
    {
        x.CopyTo(step, 0);
        system.Solve(step, centre);
        double length = searches ? Search(centre, shift) : 1;
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = length == 1 ? step[i] : x[i] + (length * (step[i] - x[i]));
        }

        form.Velocities(x, u);
        return length == 1;
    }

    /// <summary>
    /// Without friction the subproblem minimises a convex function of the velocities, and this finds where its slope along the step
    /// turns. With friction there is no such function, but the same slope stops the step where it would overturn many roles.
    /// </summary>
    private double Search(double[] centre, double shift)
    {
        form.Velocities(step, stepOfU);
        for (int i = 0; i < x.Length; i++)
        {
            stepOfU[i] -= u[i];
        }

        if (Slope(centre, shift, 0) >= 0 || Slope(centre, shift, 1) <= 0)
        {
            return 1;
        }

        double low = 0, high = 1;
        for (int trial = 0; trial < MostTrials && high - low > RoughLength * high; trial++)
        {
            double length = low == 0 ? high / 4 : (low + high) / 2;
            (low, high) = Slope(centre, shift, length) > 0 ? (low, length) : (length, high);
        }

        return high;
    }

    private double Slope(double[] centre, double shift, double length)
    {
        Respond(centre, shift, length);
        double slope = 0;
        for (int i = 0; i < x.Length; i++)
        {
            slope += stepOfU[i] * (x[i] + (length * (step[i] - x[i])) - work[i]);
        }

        return slope;
    }

    /// <summary>The forces and roles with which contacts as soft as the shift answer the velocities this far along the step.</summary>
    private void Respond(double[] centre, double shift, double length)
    {
        double stiffness = 1 / shift;
        for (int i = 0; i < x.Length; i++)
        {
            work[i] = centre[i] - (stiffness * (length == 0 ? u[i] : u[i] + (length * stepOfU[i])));
        }

        ConeProjection.Apply(form, work, next);
    }

    private double ErrorOfSubproblem(double[] centre, double shift, Role[] roles)
    {
        for (int i = 0; i < x.Length; i++)
        {
            work[i] = u[i] + (shift * (x[i] - centre[i]));
        }

        return candidates.Error(x, work, roles);
    }
}
