using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Measures the iterates of a contact problem, keeps the best, and takes to the check those that are worth it.</summary>
internal sealed class ContactCandidates(ContactForm form, IPointCheck check, SolveContext context)
{
    /// <summary>An error that rounding explains. A larger one is judged only once it has stopped falling fast.</summary>
    private const double Rounding = 1e-13;

    private const double FastFall = 10;

    /// <summary>After a refusal, the error must fall by this factor.</summary>
    private const double RetryFall = 3;

    private readonly double[] moved = new double[form.Count], velocities = new double[form.Count];
    private readonly Role[] roles = new Role[form.Count];
    private double judgeBelow = context.Tolerance / 2;
    private double last = double.PositiveInfinity;

    /// <summary>The largest velocity without forces, against which errors are measured.</summary>
    public double Scale { get; } = PowerOfTwo.Largest(form.Q) is > 0 and var largest ? largest : 1;

    public double[] Best { get; } = new double[form.Count];

    public double BestError { get; private set; } = double.PositiveInfinity;

    /// <summary>The point that the check accepted.</summary>
    public double[]? Solution { get; private set; }

    /// <summary>The largest change that projecting x − u makes to x. It writes the roles that the projection gives.</summary>
    public double Error(double[] x, double[] u, Role[] projected)
    {
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] - u[i];
        }

        ConeProjection.Apply(form, moved, projected);
        double error = 0;
        for (int i = 0; i < x.Length; i++)
        {
            error = Math.Max(error, Math.Abs(moved[i] - x[i]));
        }

        return double.IsNaN(error) ? double.PositiveInfinity : error / Scale;
    }

    /// <summary>Takes note of forces that have these velocities and roles, and returns their error.</summary>
    public double Offer(double[] x, double[] u, Role[] own)
    {
        double error = Error(x, u, roles);
        if (error < BestError)
        {
            x.CopyTo(Best, 0);
            BestError = error;
        }

        bool isAsGoodAsAsked = error < Rounding || error > last / FastFall || context.Tolerance > Tolerances.Feasibility;
        if (error < judgeBelow && isAsGoodAsAsked)
        {
            Judge(x, own);
            judgeBelow = error / RetryFall;
        }

        last = error;
        return error;
    }

    /// <summary>Shows the check the best forces, which it may accept after all.</summary>
    public void JudgeBest()
    {
        form.Velocities(Best, velocities);
        var own = new Role[form.Count];
        Error(Best, velocities, own);
        check.Offer(Judge(Best, own));
    }

    private double[] Judge(double[] x, Role[] own)
    {
        x.CopyTo(moved, 0);
        ConeProjection.Apply(form, moved, roles);
        form.Velocities(moved, velocities);
        double[] z = form.Point(moved, velocities, own);
        Solution = check.Accepts(z) ? z : Solution;
        return z;
    }
}
