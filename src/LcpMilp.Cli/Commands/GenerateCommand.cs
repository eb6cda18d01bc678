using System.CommandLine;
using System.Globalization;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class GenerateCommand : LcpCommand
{
    private const string FormNames = "form1-nsd, form1-ind, form2 or form3";

    private readonly Argument<string> form = new("FORM") { Description = $"The reduction: {FormNames}." };
    private readonly Option<string> size = Valued("--size", "N", "The order of a random problem: items + 2, or 4 items + 2 in form3.");
    private readonly Option<string> fill = Valued("--fill", "F", "The share of the items that make up the target (default 0.5).");
    private readonly Option<string> seed = Valued("--seed", "N", "The seed of the random weights (default 1).");
    private readonly Option<string> weights = Valued("--weights", "A,B,...", "Your own weights, in place of --size.");
    private readonly Option<string> target = Valued("--target", "B", "The sum that your own weights must reach.");
    private readonly Option<string> output = Valued("--output", "FILE", "Write a file in place of JSON on standard output.");

    public GenerateCommand()
        : base(
            "generate",
            "Write a knapsack problem as an LCP.",
            "lcp generate form2 --size 52 --seed 7 --output form2.json",
            "lcp generate form1-nsd --weights 3,5,7 --target 12")
    {
        Add(form);
        AddAll(size, fill, seed, weights, target, output);
    }

    public override ExitCode Run(Invocation call)
    {
        var chosen = ParseForm(call.Arguments.GetRequiredValue(form));
        var problem = (call.Has(weights) || call.Has(target) ? Given(call) : Drawn(call, chosen)).ToLcp(chosen);
        call.WriteProblem(problem, call.Text(output));
        return ExitCode.Success;
    }

    private static KnapsackForm ParseForm(string name) => name.ToLowerInvariant() switch
    {
        "form1-nsd" => KnapsackForm.Form1Nsd,
        "form1-ind" => KnapsackForm.Form1Indefinite,
        "form2" => KnapsackForm.Form2,
        "form3" => KnapsackForm.Form3,
        _ => throw new UsageException($"unknown form '{name}'; use {FormNames}"),
    };

    private static int Weight(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int weight) && weight > 0
        ? weight
        : throw new UsageException($"--weights must be whole numbers from 1 to {int.MaxValue} with commas between, not '{text}'");

    private Knapsack Given(Invocation call)
    {
        if (call.Has(size) || call.Has(fill) || call.Has(seed))
        {
            throw new UsageException("--size, --fill and --seed draw a random knapsack, so they do not go with --weights and --target");
        }

        return call.Text(weights) is { } list && call.Integer(target, 0) is { } sum
            ? Knapsack.FromWeights(list.Split(',').Select(Weight), sum)
            : throw new UsageException("--weights and --target go together");
    }

    private Knapsack Drawn(Invocation call, KnapsackForm chosen)
    {
        int order = (int?)call.Integer(size, chosen == KnapsackForm.Form3 ? 6 : 3, ReadLimits.Order)
            ?? throw new UsageException("give --size, or --weights and --target");
        int items = Knapsack.ItemCount(chosen, order);
        if (chosen == KnapsackForm.Form3 && (4 * items) + 2 is var below && below != order)
        {
            call.Note($"form3 has 4 pairs per item and 2 more, so the order is {below}, not {order}");
        }

        return Knapsack.Random(items, call.Number(fill, 0, 1) ?? 0.5, (int?)call.Integer(seed, 0, int.MaxValue) ?? 1);
    }
}
