using System.Runtime.InteropServices;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>
/// Reads expression trees without recursion, folds their constants and finds their degree. Defined variables stay shared.
/// </summary>
/// <param name="input">The file.</param>
/// <param name="header">Its header.</param>
/// <param name="constants">The values of the variables that count as constants, or null.</param>
internal sealed class NlExpressions(NlInput input, NlHeader header, Dictionary<int, double>? constants)
{
    private const string NotFinite = "a constant that is not finite";

    private readonly List<NlNode> nodes = [];
    private readonly Stack<(int Node, long Missing)> open = new();

    /// <summary>For each defined variable, one more than its root; zero until its segment is read.</summary>
    private readonly int[] definitions = new int[header.DefinedVariables];
    private readonly Dictionary<int, string> functions = [];

    /// <summary>The nodes of the defined variables, which come first and are kept.</summary>
    private int shared;

    public Span<NlNode> Nodes => CollectionsMarshal.AsSpan(nodes);

    /// <summary>Reads the rest of an F segment, so that a refusal can name the function.</summary>
    public void ReadFunction()
    {
        int index = input.Integer("the index of a function");
        input.Integer("the type of a function");
        input.Integer("the number of arguments");
        functions[index] = input.Name("the name of a function");
        input.EndRecord();
    }

    /// <summary>Reads the rest of a V segment: linear terms, and a tree to add to them. Returns its root.</summary>
    public int ReadDefinition()
    {
        int index = input.Index("the index of a named expression", header.Variables + definitions.Length) - header.Variables;
        if (index < 0 || definitions[index] != 0)
        {
            throw input.Error($"v{index + header.Variables} is defined twice");
        }

        int terms = input.Count("the number of linear terms");
        input.Integer("the use of a named expression");
        input.EndRecord();
        int root = Begin();
        nodes.Add(new NlNode { Code = NlOperator.Sum });
        for (int k = 0; k < terms; k++)
        {
            AddVariable(ReadVariableIndex(), input.Finite("a coefficient"));
            input.EndRecord();
        }

        ReadTree();
        Close(root);
        (definitions[index], shared) = (root + 1, nodes.Count);
        return root;
    }

    /// <summary>Reads the tree of a row or an objective, and returns its root. It lasts until the next one is read.</summary>
    public int Read()
    {
        int root = Begin();
        ReadTree();
        return root;
    }

    private int Begin()
    {
        CollectionsMarshal.SetCount(nodes, shared);
        return shared;
    }

    private void ReadTree()
    {
        do
        {
            int node = nodes.Count;
            long operands = ReadNode();
            input.EndRecord();
            if (operands > 0)
            {
                open.Push((node, operands));
                continue;
            }

            if (nodes[node].End == 0)
            {
                Close(node);
            }

            while (open.TryPop(out var parent))
            {
                if (parent.Missing > 1)
                {
                    open.Push((parent.Node, parent.Missing - 1));
                    break;
                }

                Close(parent.Node);
            }
        }
        while (open.Count > 0);
    }

    /// <summary>Returns the number of operands that follow.</summary>
    private long ReadNode()
    {
        ReadLimits.RequireEntries(nodes.Count, "an expression");
        switch (input.Key("an expression"))
        {
            case 'n':
                AddConstant(input.Real("a constant"));
                return 0;
            case 's':
                AddConstant(input.Short("a constant"));
                return 0;
            case 'l':
                AddConstant(input.Integer("a constant"));
                return 0;
            case 'v':
                AddVariable(ReadVariableIndex(), 1);
                return 0;
            case 'h':
                input.SkipString();
                nodes.Add(new NlNode { Code = NlNode.Call, Obstacle = "a string" });
                return 0;
            case 'f':
                string name = functions.GetValueOrDefault(input.Integer("the index of a function"), "?");
                nodes.Add(new NlNode { Code = NlNode.Call, Obstacle = $"the imported function {TextError.Quote(name)}" });
                return input.Count("the number of arguments");
            case 'o':
                return ReadOperator();
            case var other:
                throw input.Error($"an expression cannot start with {TextError.Quote([other])}");
        }
    }

    private long ReadOperator()
    {
        int code = input.Integer("an operator");
        var known = NlOperator.Find(code) ?? throw input.Error($"o{code} is no known operator");
        nodes.Add(new NlNode { Code = code });
        if (known.Arity != NlOperator.Listed)
        {
            return known.Arity;
        }

        // A piecewise-linear term gives its number of slopes. The breakpoints between them and the argument follow as well.
        input.EndRecord();
        return input.Count("the number of operands") * (code == NlOperator.PiecewiseLinear ? 2L : 1L);
    }

    private int ReadVariableIndex() => input.Index("the index of a variable", header.Variables + definitions.Length);

    private void AddConstant(double value) => nodes.Add(new NlNode
    {
        Code = NlNode.Constant,
        End = nodes.Count + 1,
        Value = value,
        Reach = NlNode.ReachOf(value),
        Obstacle = double.IsFinite(value) ? null : NotFinite,
    });

    private void AddVariable(int index, double coefficient)
    {
        if (constants is not null && constants.TryGetValue(index, out double value))
        {
            AddConstant(coefficient * value);
            return;
        }

        var node = new NlNode { Code = NlNode.Variable, Target = index, End = nodes.Count + 1, Degree = 1, Value = coefficient };
        node.Reach = NlNode.ReachOf(coefficient);
        if (index >= header.Variables)
        {
            int root = definitions[index - header.Variables] - 1;
            var definition = root >= 0 ? nodes[root] : throw input.Error($"v{index} is used before it is defined");
            if (definition is { Code: NlNode.Constant, Obstacle: null })
            {
                AddConstant(coefficient * definition.Value);
                return;
            }

            (node.Code, node.Target, node.Degree, node.Obstacle) = (NlNode.Defined, root, definition.Degree, definition.Obstacle);
            node.Reach *= definition.Reach;
        }

        nodes.Add(node);
    }

    /// <summary>Settles an operator whose operands are all read.</summary>
    private void Close(int index)
    {
        var all = Nodes;
        ref var node = ref all[index];
        node.End = all.Length;
        for (int operand = index + 1; operand < node.End; operand = all[operand].End)
        {
            node.Degree = Math.Max(node.Degree, all[operand].Degree);
            node.Obstacle ??= all[operand].Obstacle;
            node.Reach += all[operand].Reach;
        }

        if (node.Obstacle is not null)
        {
            return;
        }

        if (node.Degree == 0 && Fold(node.Code, all[(index + 1)..]) is { } value)
        {
            CollectionsMarshal.SetCount(nodes, index);
            AddConstant(value);
            return;
        }

        var first = index + 1 < node.End ? all[index + 1] : default;
        var second = first.End > 0 && first.End < node.End ? all[first.End] : default;
        (node.Degree, node.Obstacle) = Classify(node, first, second);
        node.Reach = node.Code switch
        {
            NlOperator.Plus or NlOperator.Minus or NlOperator.Negate or NlOperator.Sum => node.Reach,
            NlOperator.Times => first.Reach * second.Reach,
            NlOperator.Divide => double.PositiveInfinity,
            _ => first.Reach * first.Reach,
        };
        if (node is { Degree: 0, Obstacle: null })
        {
            // Only x⁰ has a variable and no degree.
            CollectionsMarshal.SetCount(nodes, index);
            AddConstant(1);
        }
    }

    private static (int Degree, string? Obstacle) Classify(in NlNode node, in NlNode first, in NlNode second)
    {
        int? degree = node.Code switch
        {
            NlOperator.Plus or NlOperator.Minus or NlOperator.Negate or NlOperator.Sum => node.Degree,
            NlOperator.Times => first.Degree + second.Degree,
            NlOperator.Square => 2 * first.Degree,
            NlOperator.Divide when second.Degree == 0 => first.Degree,
            NlOperator.Power or NlOperator.PowerWithConstantExponent when second is { Degree: 0, Value: 0 or 1 or 2 } =>
                (int)second.Value * first.Degree,
            _ => null,
        };
        return degree switch
        {
            null => (0, NlOperator.Find(node.Code)!.Name),
            > 2 => (0, "a product of more than two variables"),
            _ when node.Code == NlOperator.Divide && second.Value == 0 => (0, "a division by zero"),
            _ => (degree.Value, null),
        };
    }

    /// <summary>The value of an operator on constants, or null if it is not worked out.</summary>
    private static double? Fold(int code, ReadOnlySpan<NlNode> operands)
    {
        double sum = 0;
        foreach (ref readonly var operand in operands)
        {
            sum += operand.Value;
        }

        return code switch
        {
            NlOperator.Plus or NlOperator.Sum => sum,
            NlOperator.Minus => operands[0].Value - operands[1].Value,
            NlOperator.Times => operands[0].Value * operands[1].Value,
            NlOperator.Divide => operands[0].Value / operands[1].Value,
            NlOperator.Negate => -sum,
            NlOperator.Square => sum * sum,
            NlOperator.Power or NlOperator.PowerWithConstantExponent or NlOperator.PowerOfConstant =>
                Math.Pow(operands[0].Value, operands[1].Value),
            _ => NlOperator.Find(code)!.OfConstant?.Invoke(sum),
        };
    }
}
