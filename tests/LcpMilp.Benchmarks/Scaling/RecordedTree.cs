using System.Diagnostics;
using LcpMilp.Certify;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Benchmarks;

/// <summary>The tree of a real refutation, with the seconds that each node took. Nodes are numbered in the order of their visit.</summary>
internal sealed class RecordedTree
{
    public List<double> Seconds { get; } = [];

    public List<List<int>> Children { get; } = [];

    public List<int> Depths { get; } = [];

    /// <summary>What a rank pays to take up a piece: the median time of the first node below the root's basis, at several depths.</summary>
    public double PieceSeconds { get; private set; }

    public static RecordedTree Of(Problem problem)
    {
        var tree = new RecordedTree();
        var context = new SolveContext();
        var engine = new Engine(Scaling.Of(PairedSystem.From(problem)), context);
        using var root = new Vertex(engine.System);
        engine.Restore(root);
        using var search = new Refutation(engine, root.NewTwin(), new AnswerCheck(problem, context));
        var path = new Stack<(int Node, int Depth)>();
        List<double> starts = [];
        for (Outcome outcome = null; outcome is null;)
        {
            int[] codes = search.OpenParts().First().Codes;
            if (tree.Seconds.Count % 1000 == 0)
            {
                starts.Add(TimeToStart(engine, root, codes));
            }

            long before = Stopwatch.GetTimestamp();
            outcome = search.Continue(1);
            while (path.TryPeek(out var above) && above.Depth >= codes.Length)
            {
                path.Pop();
            }

            tree.Add(path.Count > 0 ? path.Peek().Node : -1, path.Count, Stopwatch.GetElapsedTime(before).TotalSeconds);
            path.Push((tree.Seconds.Count - 1, codes.Length));
        }

        tree.PieceSeconds = starts.Order().ElementAt(starts.Count / 2);
        return tree;
    }

    private static double TimeToStart(Engine engine, Vertex root, int[] codes)
    {
        long before = Stopwatch.GetTimestamp();
        using var start = root.NewTwin();
        Array.ForEach(codes, code => start.Fix(new Side(code)));
        new Engine(engine.Scaling, engine.Context).Restore(start);
        return Stopwatch.GetElapsedTime(before).TotalSeconds;
    }

    private void Add(int parent, int depth, double seconds)
    {
        if (parent >= 0)
        {
            Children[parent].Add(Seconds.Count);
        }

        Seconds.Add(seconds);
        Children.Add([]);
        Depths.Add(depth);
    }
}
