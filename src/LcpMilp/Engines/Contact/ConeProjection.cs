using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>What determines a force.</summary>
internal enum Role : byte
{
    /// <summary>It rests at its lower bound, or at zero if it is tangential.</summary>
    Resting,
    AtUpper,

    /// <summary>Its velocity is zero.</summary>
    Free,

    /// <summary>It is positive, and has a share in the limit of a contact that slides.</summary>
    Forward,

    /// <summary>The same for a negative force.</summary>
    Backward,
}

/// <summary>
/// Moves forces into their bounds, and then into the cones that their normal forces allow. At a solution it takes x − u to x.
/// </summary>
internal static class ConeProjection
{
    public static void Apply(ContactForm form, double[] x, Role[] roles)
    {
        double[] lower = form.Lower, upper = form.Upper;
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], roles[i]) = IntoBounds(x[i], lower[i], upper[i]);
        }

        foreach (var cone in form.Cones)
        {
            IntoCone(cone, x, roles);
        }
    }

    public static (double Force, Role Role) IntoBounds(double force, double lower, double upper) => force switch
    {
        _ when force <= lower => (lower, Role.Resting),
        _ when force >= upper => (upper, Role.AtUpper),
        _ => (force, Role.Free),
    };

    /// <summary>Shrinks the tangents by one sliding speed until they meet the limit. Those that reach zero drop out (Michelot).</summary>
    public static void IntoCone(FrictionCone cone, double[] x, Role[] roles)
    {
        double limit = cone.Limit(x), speed = 0;
        var tangents = cone.Tangents;
        for (int round = 0; round < tangents.Length && limit > 0; round++)
        {
            double load = 0, relief = 0;
            foreach (ref readonly var tangent in tangents.AsSpan())
            {
                double force = x[tangent.Force];
                var way = tangent.Towards(force);
                if (Math.Abs(force) > speed * Math.Abs(way.Push))
                {
                    (load, relief) = (load + (way.Load * force), relief + (way.Load * way.Push));
                }
            }

            if (load <= limit && round == 0)
            {
                return;
            }

            speed = relief > 0 ? Fast.Max(speed, (load - limit) / relief) : speed;
        }

        foreach (ref readonly var tangent in tangents.AsSpan())
        {
            double force = x[tangent.Force], left = force - (speed * tangent.Towards(force).Push);
            var role = force > 0 ? Role.Forward : Role.Backward;
            (x[tangent.Force], roles[tangent.Force]) = limit > 0 && left * force > 0 ? (left, role) : (0, Role.Resting);
        }
    }
}
