using System.CommandLine;
using LcpMilp.Backends;
using LcpMilp.Formats;
using LcpMilp.Modelling;

namespace LcpMilp.Cli;

internal sealed class EquivalenceCommand : LcpCommand
{
    private const int LargestRandomOrder = 100;
    private const int TableSeconds = 60;

    private readonly ProblemArguments input;
    private readonly LimitOptions limits;
    private readonly Option<string> random = Valued("--random", "COUNT", "Check this many random problems in place of FILE.");
    private readonly Option<string> size = Valued("--size", "N", "The order of the random problems.");
    private readonly Option<string> output = Valued("--output", "FILE", "Write the smallest counterexample among the random problems to a file.");
    private readonly Option<string> backend = Valued("--backend", "BACKEND", "The solver of the model: highs (the default), scip or cbc.");
    private readonly Option<bool> table = Flag("--table", "Give a table even for one problem, as for several files or a folder.");
    private readonly Option<string> csv = Valued("--csv", "FILE", "Also write the table as CSV.");
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");

    public EquivalenceCommand()
        : base(
            "equivalence",
            "Check whether the optimum of the RLT model is zero exactly if a problem has a solution.",
            "lcp equivalence models/no-solution.json",
            "lcp equivalence models/diode.json models/market.json models/contact.json",
            "lcp equivalence --random 2000 --size 4 --output counterexample.json")
    {
        input = new ProblemArguments(this, optional: true);
        AddAll(random, size, output, backend, table, csv, json);
        limits = new LimitOptions(this);
    }

    public override ExitCode Run(Invocation call)
    {
        bool isRandom = input.Path(call) is null;
        if (isRandom ? !call.Has(random) || !call.Has(size) || call.Has(csv) : call.Has(random) || call.Has(size) || call.Has(output))
        {
            throw new UsageException("give either problem files and folders, or --random COUNT and --size N; --output goes with --random");
        }

        var solver = call.Text(backend) is { } name ? BackendCatalog.Create(name) : BackendCatalog.For(Formulation.Rlt);
        if (!isRandom && (call.Has(table) || call.Has(csv) || NamesMany(call)))
        {
            return Tabulate(call, solver);
        }

        return (isRandom ? Sample(call, solver) : Check(call, solver)) ? ExitCode.Success : ExitCode.Unknown;
    }

    private static EquivalenceRow Row(ComparisonProblem entry, IBackend solver, SolveOptions options, Invocation call)
    {
        var row = new EquivalenceRow(entry.Name, null, null, null, null);
        try
        {
            var problem = entry.Load();
            row = row with { Kind = ProblemKinds.NameOf(problem), Size = ComparisonRun.SizeOf(problem) };
            return row with { Report = RltEquivalence.Check(problem, solver, options, call.Cancellation) };
        }
        catch (Exception error) when (error is InvalidProblemException or UnsupportedSolveException or IOException)
        {
            call.Note(row.Kind is null ? error.Message : $"{entry.Name}: {error.Message}");
            return row with { Error = error.Message };
        }
    }

    private bool NamesMany(Invocation call) => input.Paths(call) switch
    {
        [var only] => Directory.Exists(only),
        [var m, var q] => m != "-" && q != "-" && !ComparisonInputs.IsPair(m, q, input.Options(call) with { OnWarning = null }),
        _ => true,
    };

    /// <summary>One problem that cannot be checked, or takes too long, does not cost the others.</summary>
    private ExitCode Tabulate(Invocation call, IBackend solver)
    {
        var options = limits.Read(call, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(TableSeconds) });
        var problems = ComparisonInputs.Find(input.Paths(call), [call.OutputPath(csv)], call.Terminal, input.Options(call));
        _ = Formulation.Rlt.BridgesTo(solver);
        var rows =
            problems.TakeWhile(_ => !call.Cancellation.IsCancellationRequested).Select(entry => Row(entry, solver, options, call)).ToList();
        if (call.Has(json))
        {
            JsonOutput.WriteObject(call.Output, writer => EquivalenceTable.WriteJson(writer, rows));
        }
        else
        {
            EquivalenceTable.WriteText(call.Output, rows);
        }

        call.Output.Flush();
        Invocation.WriteText(call.Text(csv), writer => EquivalenceTable.WriteCsv(writer, rows));
        if (rows.Exists(row => row.Kind is null))
        {
            return ExitCode.BadInput;
        }

        return rows.Count(row => row.Report?.IsEquivalent is not null) == problems.Length ? ExitCode.Success : ExitCode.Unknown;
    }

    private bool Check(Invocation call, IBackend solver)
    {
        var options = limits.Read(call);
        var problem = input.Read(call);
        var report = RltEquivalence.Check(problem, solver, options, call.Cancellation);
        if (call.Has(json))
        {
            JsonOutput.WriteObject(call.Output, writer => EquivalenceOutput.WriteFields(writer, report));
        }
        else
        {
            EquivalenceOutput.Describe(call.Output, report, problem);
        }

        return report.IsEquivalent is not null;
    }

    private bool Sample(Invocation call, IBackend solver)
    {
        int count = (int)call.Integer(random, 1, int.MaxValue)!, order = (int)call.Integer(size, 1, LargestRandomOrder)!;
        string? path = call.OutputPath(output);
        if (path is not null && !ProblemFile.HasKnownExtension(path))
        {
            throw new UsageException($"--output must name a problem file, such as counterexample.json, not '{path}'");
        }

        var progress = call.Terminal.IsInteractive ? new CountLine(call.Terminal.Screen, count) : null;
        var counts = RltEquivalence.Sample(count, order, solver, limits.Read(call), progress, call.Cancellation);
        progress?.Clear();
        if (call.Has(json))
        {
            JsonOutput.WriteObject(call.Output, writer => EquivalenceOutput.WriteFields(writer, counts));
        }
        else
        {
            EquivalenceOutput.Describe(call.Output, counts, order);
        }

        if (path is not null && counts.SmallestCounterexample is { } smallest)
        {
            // What was printed must survive a failure to write.
            call.Output.Flush();
            ProblemFile.Write(smallest, path);
        }

        return counts.Unknown == 0 && counts.Problems == count;
    }

    private sealed class CountLine(TextWriter screen, int total) : IProgress<EquivalenceCounts>
    {
        private const string EraseLine = "\r\e[K";

        public void Report(EquivalenceCounts value) => screen.Write($"{EraseLine}{value.Problems:N0} of {total:N0} problems, {value.Counterexamples:N0} counterexamples");

        public void Clear() => screen.Write(EraseLine);
    }
}
