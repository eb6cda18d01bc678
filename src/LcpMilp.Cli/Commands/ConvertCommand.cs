using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class ConvertCommand : LcpCommand
{
    private readonly Argument<string> output = new("OUT") { Description = "A .json, .csv, .tsv, .mtx or .npz file; - is JSON on standard output." };
    private readonly Option<bool> withNames =
        Flag("--with-names", "With -, print the problem inside an object that also has a model's names and sense.");
    private readonly ProblemArguments input;

    public ConvertCommand()
        : base("convert", "Write a problem in another format.", "lcp convert models/contact.json contact.npz",
            "lcp convert M.mtx q.csv problem.json")
    {
        input = new ProblemArguments(this, last: output);
        Add(withNames);
    }

    public override ExitCode Run(Invocation call)
    {
        string path = call.Arguments.GetRequiredValue(output);
        if (!call.Has(withNames))
        {
            call.WriteProblem(input.Read(call), path);
            return ExitCode.Success;
        }

        if (path != "-")
        {
            throw new UsageException("--with-names prints to standard output, so OUT must be -");
        }

        var problem = input.Read(call, out var model);
        using var text = new StringWriter();
        ProblemFile.WriteJson(problem, text);
        JsonOutput.WriteObject(call.Output, json =>
        {
            json.WriteString("kind", ProblemKinds.NameOf(problem));
            json.WriteBoolean("isModel", model is not null);
            json.WriteBoolean("maximise", problem.Stated.Sign < 0);
            json.WriteNumber("constant", problem.Stated.Constant);
            json.WriteStartArray("names");
            problem.Names.Variables.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.WritePropertyName("problem");
            json.WriteRawValue(text.ToString(), skipInputValidation: true);
        });
        return ExitCode.Success;
    }
}
