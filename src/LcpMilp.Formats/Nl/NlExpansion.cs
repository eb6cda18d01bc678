using System.Runtime.InteropServices;
using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// Multiplies out a tree of degree 2 or less. Weights pass from the root to the leaves in one sweep, so depth costs nothing.
/// A defined variable first gathers the weights of all its uses, and is then swept once.
/// </summary>
internal sealed class NlExpansion(NlExpressions expressions)
{
    /// <summary>Shared expressions and products can make a small file stand for any amount of work.</summary>
    private const long MostSteps = 10L * ReadLimits.Entries;

    private readonly Dictionary<int, double> pendingWeights = [];
    private readonly PriorityQueue<int, int> pendingRoots = new();
    private readonly List<(int Variable, double Coefficient)> terms = [];
    private NlExpansion? left;
    private NlExpansion? right;
    private long steps;

    public double Constant { get; private set; }

    /// <summary>The linear terms of the last expansion. A variable may have several.</summary>
    public Span<(int Variable, double Coefficient)> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>The quadratic terms of all expansions.</summary>
    public QuadraticTerms Products { get; } = new();

    public void Expand(int root)
    {
        terms.Clear();
        Constant = 0;
        Sweep(root, 1);
        while (pendingRoots.TryDequeue(out int definition, out _))
        {
            pendingWeights.Remove(definition, out double weight);
            Sweep(definition, weight);
        }
    }

    private void Spend(long count)
    {
        if ((steps += count) > MostSteps)
        {
            throw new InvalidProblemException($"the expressions multiply out to more than the limit of {MostSteps} terms");
        }
    }

    private void Sweep(int root, double weight)
    {
        var nodes = expressions.Nodes;
        nodes[root].Weight = weight;
        Spend(nodes[root].End - root);
        for (int index = root; index < nodes[root].End;)
        {
            index = Visit(nodes, index);
        }
    }

    /// <summary>Takes a leaf's term, or hands an operator's weight to its operands. Returns the next node to visit.</summary>
    private int Visit(Span<NlNode> nodes, int index)
    {
        ref var node = ref nodes[index];
        int first = index + 1;
        switch (node.Code)
        {
            case NlNode.Constant:
                Constant += node.Weight * node.Value;
                break;
            case NlNode.Variable:
                terms.Add((node.Target, node.Weight * node.Value));
                break;
            case NlNode.Defined:
                Defer(node.Target, node.Weight * node.Value);
                break;
            case NlOperator.Plus or NlOperator.Sum:
                for (int operand = first; operand < node.End; operand = nodes[operand].End)
                {
                    nodes[operand].Weight = node.Weight;
                }

                break;
            case NlOperator.Negate:
                nodes[first].Weight = -node.Weight;
                break;
            case NlOperator.Minus:
                (nodes[first].Weight, nodes[nodes[first].End].Weight) = (node.Weight, -node.Weight);
                break;
            default:
                return VisitProduct(nodes, index);
        }

        return first;
    }

    /// <summary>A product, quotient or power. A constant operand goes into the other's weight, and gets none itself.</summary>
    private int VisitProduct(Span<NlNode> nodes, int index)
    {
        ref var node = ref nodes[index];
        ref var first = ref nodes[index + 1];
        if (node.Degree == 2 && first.Degree == 1)
        {
            Multiply(index + 1, node.Code == NlOperator.Times ? first.End : index + 1, node.Weight);
            return node.End;
        }

        ref var second = ref nodes[first.End];
        (first.Weight, second.Weight) = node.Code switch
        {
            NlOperator.Times when first.Degree == 0 => (0, node.Weight * first.Value),
            NlOperator.Times => (node.Weight * second.Value, 0),
            NlOperator.Divide => (node.Weight / second.Value, 0),
            _ => (node.Weight, 0.0),
        };
        return index + 1;
    }

    /// <summary>A definition uses only earlier ones, so the latest that is pending has all of its weight.</summary>
    private void Defer(int definition, double weight)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(pendingWeights, definition, out bool isPending) += weight;
        if (!isPending)
        {
            pendingRoots.Enqueue(definition, -definition);
        }
    }

    private void Multiply(int firstRoot, int secondRoot, double weight)
    {
        var first = (left ??= new NlExpansion(expressions)).AsFactor(firstRoot);
        var second = secondRoot == firstRoot ? first : (right ??= new NlExpansion(expressions)).AsFactor(secondRoot);
        Spend(ReadLimits.RequireEntries((long)first.terms.Count * second.terms.Count, "a product in the objective"));
        Constant += weight * first.Constant * second.Constant;
        AddTerms(first, weight * second.Constant);
        AddTerms(second, weight * first.Constant);
        foreach (var (i, a) in first.Terms)
        {
            foreach (var (j, b) in second.Terms)
            {
                Products.Add(i, j, weight * a * b);
            }
        }
    }

    private void AddTerms(NlExpansion factor, double weight)
    {
        foreach (var (variable, coefficient) in weight == 0 ? [] : factor.Terms)
        {
            terms.Add((variable, weight * coefficient));
        }
    }

    /// <summary>Expands a linear tree, with one term for each variable.</summary>
    private NlExpansion AsFactor(int root)
    {
        Expand(root);
        var all = Terms;
        all.Sort();
        int count = 0;
        foreach (var term in all)
        {
            if (count > 0 && all[count - 1].Variable == term.Variable)
            {
                all[count - 1].Coefficient += term.Coefficient;
            }
            else
            {
                all[count++] = term;
            }
        }

        CollectionsMarshal.SetCount(terms, count);
        return this;
    }
}
