using System.Runtime.InteropServices;
using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// Multiplies out a tree of degree 2 or less. Weights pass from the root to the leaves in one sweep, so depth costs nothing.
/// A defined variable first gathers the weights of all its uses, and is then swept once, or taken from its merged form.
/// </summary>
internal sealed class NlExpansion(NlExpressions expressions, NlWork work)
{
    private readonly Dictionary<int, double> pendingWeights = [];
    private readonly PriorityQueue<int, int> pendingRoots = new();
    private readonly List<(int Variable, double Coefficient)> terms = [];
    private readonly Dictionary<(int Root, double Weight, double Constant), ((int, double)[] Terms, double Constant)> sweeps = [];
    private NlExpansion? flattener;
    private NlExpansion? left;
    private NlExpansion? right;
    private long steps;
    private long stepsWithoutForms;

    /// <summary>The first long form that another has led to in this expansion.</summary>
    private int? firstLong;

    public double Constant { get; private set; }

    /// <summary>The linear terms of the last expansion. A variable may have several.</summary>
    public Span<(int Variable, double Coefficient)> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>The quadratic terms of all expansions since it was set.</summary>
    public QuadraticTerms Products { get; set; } = new();

    /// <summary>The least number of terms that the last expansion has without forms. It is counted only with them.</summary>
    public long UnmergedTerms { get; private set; }

    public void Expand(int root)
    {
        Begin(root);
        if (work.Forms is { } forms)
        {
            ExpandForms(root, forms);
        }
        else if (pendingRoots.Count == 1 && expressions.Nodes[root].Degree == 1)
        {
            ExpandLoneDefinition();
        }
        else
        {
            ExpandPending();
        }
    }

    /// <summary>Merges a definition that was just read, if this pass has forms and it is linear.</summary>
    public void Define(int root)
    {
        if (work.Forms is not { } forms || expressions.Nodes[root] is not { Degree: 1, Obstacle: null })
        {
            return;
        }

        Begin(root);
        var cost = LeastCost(root, forms);
        while (TryTake(out int definition, out double weight))
        {
            var form = forms[definition];
            if (!form.IsShort)
            {
                terms.Add((~definition, weight));
                continue;
            }

            Constant += weight * form.Constant;
            foreach (var (target, coefficient) in form.Parts)
            {
                terms.Add((target, weight * coefficient));
            }
        }

        forms[root] = ToForm(cost);
    }

    private void Begin(int root)
    {
        terms.Clear();
        Constant = 0;
        Sweep(root, 1);
    }

    private bool TryTake(out int definition, out double weight)
    {
        weight = 0;
        return pendingRoots.TryDequeue(out definition, out _) && pendingWeights.Remove(definition, out weight);
    }

    private void ExpandPending()
    {
        while (TryTake(out int definition, out double weight))
        {
            if (work.Forms?.GetValueOrDefault(definition) is not { } form)
            {
                Sweep(definition, weight);
            }
            else if (weight != 0)
            {
                AddForm(form, weight);
            }
        }
    }

    /// <summary>Rows that use a definition in the same way round in the same way, so one long sweep serves them all.</summary>
    private void ExpandLoneDefinition()
    {
        var use = (pendingRoots.Peek(), pendingWeights[pendingRoots.Peek()], Constant);
        if (sweeps.TryGetValue(use, out var known))
        {
            TryTake(out _, out _);
            work.Visit(known.Terms.Length);
            terms.AddRange(known.Terms);
            Constant = known.Constant;
            return;
        }

        var (start, first) = (steps, terms.Count);
        ExpandPending();
        if (IsWasteful(steps - start, terms.Count - first))
        {
            sweeps[use] = (Terms[first..].ToArray(), Constant);
        }
    }

    private void ExpandForms(int root, Dictionary<int, NlLinearForm> forms)
    {
        var cost = LeastCost(root, forms);
        UnmergedTerms = cost.Terms;
        work.NeedsForms |= (stepsWithoutForms += cost.Steps) > NlWork.MostSteps;
        (long start, firstLong) = (steps, null);
        ExpandPending();
        NlLinearForm.Merge(terms);

        // Where terms cancel, flattening costs far more than the row did. So it may take only as many steps as the rows have.
        if (firstLong is { } definition && IsWasteful(steps - start, terms.Count) && (flattener?.steps ?? 0) <= steps)
        {
            (flattener ??= new NlExpansion(expressions, work)).Flatten(definition, forms);
        }
    }

    /// <summary>Writes a long form out in variables, if so many of its terms merge that later uses gain.</summary>
    private void Flatten(int definition, Dictionary<int, NlLinearForm> forms)
    {
        terms.Clear();
        Constant = 0;
        long start = steps;
        Defer(definition, 1);
        ExpandPending();
        var flat = ToForm(forms[definition].Cost);
        if (2L * flat.Parts.Length < steps - start)
        {
            forms[definition] = flat;
        }
    }

    private static bool IsWasteful(long steps, int terms) => steps > 8 * (terms + 8L);

    private void AddForm(NlLinearForm form, double weight)
    {
        Spend(form.Parts.Length);
        Constant += weight * form.Constant;
        foreach (var (target, coefficient) in form.Parts)
        {
            if (target >= 0)
            {
                terms.Add((target, weight * coefficient));
            }
            else
            {
                firstLong ??= ~target;
                Defer(~target, weight * coefficient);
            }
        }
    }

    private NlLinearForm ToForm((long Steps, long Terms) cost)
    {
        NlLinearForm.Merge(terms);
        terms.RemoveAll(term => term.Coefficient == 0);
        return new NlLinearForm([.. terms], Constant, cost);
    }

    /// <summary>The tree that was just swept, and the dearest definition that it uses. The others may lie within that one.</summary>
    private (long Steps, long Terms) LeastCost(int root, Dictionary<int, NlLinearForm> forms)
    {
        (long Steps, long Terms) most = default;
        foreach (var (definition, _) in pendingRoots.UnorderedItems)
        {
            var cost = forms.GetValueOrDefault(definition)?.Cost ?? default;
            most = (Math.Max(most.Steps, cost.Steps), Math.Max(most.Terms, cost.Terms));
        }

        return (most.Steps + expressions.Nodes[root].End - root, most.Terms + terms.Count);
    }

    private void Spend(long count)
    {
        if ((steps += count) > NlWork.MostSteps)
        {
            throw new InvalidProblemException($"the expressions multiply out to more than the limit of {NlWork.MostSteps} terms");
        }
    }

    private void Sweep(int root, double weight)
    {
        var nodes = expressions.Nodes;
        nodes[root].Weight = weight;
        Spend(nodes[root].End - root);
        work.Visit(nodes[root].End - root);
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
        var first = (left ??= new NlExpansion(expressions, work)).AsFactor(firstRoot);
        var second = secondRoot == firstRoot ? first : (right ??= new NlExpansion(expressions, work)).AsFactor(secondRoot);
        Spend(ReadLimits.RequireEntries((long)first.terms.Count * second.terms.Count, "a product"));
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
        NlLinearForm.Merge(terms);
        return this;
    }
}
