using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Block Gauss-Seidel: each force in turn, or the tangents of one contact together, yields to its velocity.</summary>
internal sealed class ContactSweeps
{
    private const int Skipped = int.MinValue;
    private const int EntriesPerLook = 1 << 18;

    private readonly ContactForm form;
    private readonly SolveContext context;

    /// <summary>A force, or the complement of a cone's index.</summary>
    private readonly int[] turns;

    /// <summary>For each cone, a step that is safe however its tangents are coupled.</summary>
    private readonly double[] lengths;
    private readonly double[] before, wanted;

    public ContactSweeps(ContactForm form, SolveContext context)
    {
        (this.form, this.context) = (form, context);
        int[] all = Indices.Below(form.Count);
        lengths = new double[form.Cones.Length];
        int most = 0;
        for (int c = 0; c < lengths.Length; c++)
        {
            var tangents = form.Cones[c].Tangents;
            for (int k = 0; k < tangents.Length; k++)
            {
                all[tangents[k].Force] = k == tangents.Length - 1 ? ~c : Skipped;
            }

            (lengths[c], most) = (SafeLength(tangents), Math.Max(most, tangents.Length));
        }

        turns = Array.FindAll(all, turn => turn != Skipped);
        (before, wanted) = (new double[most], new double[most]);
    }

    /// <summary>Roughly the nanoseconds of one sweep.</summary>
    public double Effort => form.W.NonzeroCount + (15.0 * form.Count);

    /// <summary>Makes at least one sweep, and returns the length of the last one's change.</summary>
    public double Run(double[] x, Role[] roles, int count)
    {
        int sweepsPerLook = 1 + (EntriesPerLook / form.W.NonzeroCount);
        double squares = Sweep(x, roles);
        for (int sweep = 1; sweep < count && squares > 0 && (sweep % sweepsPerLook != 0 || !context.ShouldStop()); sweep++)
        {
            squares = Sweep(x, roles);
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Gauss-Seidel bears steps of nearly twice the exact one, and Gershgorin's circles bound that.</summary>
    private double SafeLength(Tangent[] tangents)
    {
        const double overshoot = 1.7;
        double widest = 0;
        foreach (var row in tangents)
        {
            double sum = 0;
            foreach (var column in tangents)
            {
                sum += Math.Abs(form.W[row.Force, column.Force]);
            }

            widest = Math.Max(widest, sum);
        }

        return Math.Min(1, overshoot / widest);
    }

    private double Sweep(double[] x, Role[] roles)
    {
        double[] q = form.Q, lower = form.Lower, upper = form.Upper;
        double squares = 0;
        foreach (int i in turns)
        {
            if (i < 0)
            {
                squares += Relax(form.Cones[~i], lengths[~i], x, roles);
                continue;
            }

            double old = x[i];
            (x[i], roles[i]) = ConeProjection.IntoBounds(old - q[i] - form.RowTimes(i, x), lower[i], upper[i]);
            squares += (x[i] - old) * (x[i] - old);
        }

        return squares;
    }

    private double Relax(FrictionCone cone, double length, double[] x, Role[] roles)
    {
        var tangents = cone.Tangents;
        bool isOpen = cone.Limit(x) <= 0;
        for (int k = 0; k < tangents.Length; k++)
        {
            int i = tangents[k].Force;
            (before[k], wanted[k]) = (x[i], isOpen ? 0 : x[i] - (length * (form.Q[i] + form.RowTimes(i, x))));
        }

        for (int k = 0; k < tangents.Length; k++)
        {
            int i = tangents[k].Force;
            (x[i], roles[i]) = ConeProjection.IntoBounds(wanted[k], form.Lower[i], form.Upper[i]);
        }

        ConeProjection.IntoCone(cone, x, roles);
        double squares = 0;
        for (int k = 0; k < tangents.Length; k++)
        {
            double change = x[tangents[k].Force] - before[k];
            squares += change * change;
        }

        return squares;
    }
}
