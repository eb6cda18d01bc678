namespace LcpMilp.Engines;

/// <summary>
/// The limit that a normal force sets on some tangential ones: Σ load × |tangent| ≤ Base + Friction × normal.
/// In the problem that is the row of a sliding speed, which also pushes on the row of each tangent.
/// </summary>
/// <param name="Speed">The sliding speed, among the problem's variables.</param>
/// <param name="Normal">The normal force, or −1 if the limit is constant.</param>
/// <param name="Friction">The coefficient of the normal force.</param>
/// <param name="Base">The limit without a normal force.</param>
/// <param name="Tangents">The forces that it limits.</param>
internal sealed record FrictionCone(int Speed, int Normal, double Friction, double Base, Tangent[] Tangents)
{
    public double Limit(double[] forces) => Normal < 0 ? Base : Base + (Friction * forces[Normal]);
}

/// <summary>A tangential force. Two opposite directions of the problem are one force with a sign.</summary>
/// <param name="Force">Its place among the forces.</param>
/// <param name="Forward">The direction in which it is positive.</param>
/// <param name="Backward">The opposite one, or <see cref="Direction.None"/>.</param>
internal readonly record struct Tangent(int Force, Direction Forward, Direction Backward)
{
    public Direction Towards(double sign) => sign < 0 ? Backward : Forward;
}

/// <summary>One way in which a tangential force can act. Its load and push have the sign of the force.</summary>
/// <param name="Variable">Its variable in the problem.</param>
/// <param name="Unit">That variable for a force of one.</param>
/// <param name="Load">How much of the cone's limit a force of one takes.</param>
/// <param name="Push">What a sliding speed of one adds to the force's row.</param>
internal readonly record struct Direction(int Variable, double Unit, double Load, double Push)
{
    public static Direction None => new(-1, 0, 0, double.NegativeInfinity);

    public bool Exists => Variable >= 0;
}
