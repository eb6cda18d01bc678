using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>Runs transforms one after the other, keeps their ways back, and logs what each did.</summary>
internal sealed class TransformStack(PairedSystem source, SolveContext context)
{
    private const int MostRounds = 4;

    private readonly List<Undo> undos = [];

    /// <summary>The model as it now stands.</summary>
    public PairedSystem Model { get; private set; } = source;

    /// <summary>False if the transform found nothing to do.</summary>
    public bool Apply(string name, Func<PairedSystem, Transform?> transform) => Push(name, transform(Model));

    public bool Push(string name, Transform? done)
    {
        if (done is not null)
        {
            context.Log?.Write($"{name}: {Difference(Model, done.Result)}");
            undos.Add(done.Undo);
            Model = done.Result;
        }

        return done is not null;
    }

    /// <summary>Repeats a round while it says that another may find more.</summary>
    public void Repeat(Func<bool> round)
    {
        for (int left = MostRounds; left > 0 && !context.ShouldStop() && round(); left--)
        {
        }
    }

    /// <summary>The model as it stands, in one block.</summary>
    public Restatement Whole() => In([Block.Whole(Model)]);

    /// <summary>The model as it stands, in these blocks.</summary>
    public Restatement In(Block[] blocks) => new([.. undos], blocks, Model.Columns);

    private static string Difference(PairedSystem before, PairedSystem after)
    {
        static int Bounds(PairedSystem model) => model.Lower.Count(double.IsFinite) + model.Upper.Count(double.IsFinite);
        (int Change, string Noun)[] changes =
        [
            (after.Columns - before.Columns, "variable"),
            (after.Rows - before.Rows, "row"),
            (after.Pairs.Length - before.Pairs.Length, "pair"),
            (after.Integers.Length - before.Integers.Length, "integer"),
            (after.Variables == before.Variables ? Bounds(after) - Bounds(before) : 0, "bound"),
        ];
        string[] phrases = [.. changes.Where(each => each.Change != 0)
            .Select(each => $"{Counted.Of(Math.Abs(each.Change), each.Noun)} {(each.Change < 0 ? "fewer" : "more")}")];
        return phrases.Length == 0 ? "the size is the same" : string.Join(", ", phrases);
    }
}
