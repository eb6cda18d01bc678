using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>An arc between two of a traveller's nodes.</summary>
/// <param name="Tail">Where it begins.</param>
/// <param name="Head">Where it ends.</param>
/// <param name="Flow">Its column, and the value of that where the traveller takes the arc.</param>
/// <param name="Row">The row of its reduced cost.</param>
/// <param name="Length">Its length is this plus its tolls.</param>
/// <param name="Tolls">Terms in other columns.</param>
/// <param name="Least">The least length within those columns' bounds. It is not negative.</param>
/// <param name="Cost">What taking it adds to the model's objective.</param>
internal sealed record Arc(int Tail, int Head, Term Flow, int Row, double Length, Term[] Tolls, double Least, double Cost);

/// <summary>
/// A follower who takes a shortest path, as a model states it by its optimality conditions: a flow that is conserved, a free potential
/// for each node, and pairs that allow flow only where an arc's length is the rise in potential along it.
/// </summary>
/// <param name="Arcs">The network.</param>
/// <param name="Origin">The node where the path begins.</param>
/// <param name="Destination">The one where it ends.</param>
/// <param name="Potentials">By node: the term that is its potential. At most one end of the path has none, and then has zero.</param>
/// <param name="Balances">The rows that conserve the flow.</param>
internal sealed record Traveller(Arc[] Arcs, int Origin, int Destination, Term[][] Potentials, int[] Balances);
