using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class VerifyCommand : LcpCommand
{
    private const int OpeningLength = 1024;

    private readonly Argument<string> evidence = new("ANSWER_OR_PROOF") { Description = "A proof, an answer as JSON or CSV, or a bare vector z; - is standard input." };
    private readonly Option<string> tolerance = Valued("--tolerance", "T", "The largest residual that a plain answer may have (default 1e-9).");
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");
    private readonly ProblemArguments input;

    public VerifyCommand()
        : base("verify", "Check a proof exactly, or an answer to a tolerance.", "lcp verify models/no-solution.json proof.jsonl", "lcp verify M.csv q.csv answer.csv")
    {
        AddAll(tolerance, json);
        input = new ProblemArguments(this, last: evidence);
    }

    public override ExitCode Run(Invocation call)
    {
        var verdict = Check(input.Read(call, out var model), model, call.Arguments.GetRequiredValue(evidence), call);
        if (call.Has(json))
        {
            JsonOutput.WriteObject(call.Output, writer =>
            {
                writer.WriteBoolean("holds", verdict.Holds);
                writer.WriteBoolean("exact", verdict.IsExact);
                writer.WriteString("claim", Names.Of(verdict.Claim));
                writer.WriteString("message", verdict.Message);
            });
        }
        else
        {
            call.Output.WriteLine($"{(verdict.Holds ? "verified" : "rejected")}: {verdict.Message}");
        }

        return verdict.Holds ? ExitCode.Success : ExitCode.Failed;
    }

    /// <summary>Looks at the start of a stream and rewinds it. A proof with a damaged header still counts as one.</summary>
    private static bool IsProof(Stream stream)
    {
        char[] opening = new char[OpeningLength];
        using var reader = new StreamReader(stream, leaveOpen: true);
        string text = new(opening, 0, reader.ReadBlock(opening));
        stream.Position = 0;
        return text.Length == 0 || Array.Exists(["\"format\"", "\"claim\"", "\"branch\"", "\"farkas\""], key => text.Contains(key, StringComparison.Ordinal));
    }

    private Verification Check(Problem problem, ImportedModel? model, string path, Invocation call)
    {
        double limit = call.Number(tolerance, 0, 1e-2) ?? new SolveOptions().Tolerance;

        // A proof on disk is streamed, as it may be larger than memory.
        using var stream = path == ProblemArguments.StandardInput ? new MemoryStream(ProblemArguments.Load(call, path).Bytes) : InputFile.OpenSeekable(path);
        if (!IsProof(stream))
        {
            var answer = AnswerFile.Read(InputFile.Load(stream, path), input.Options(call));
            return model is null ? AnswerVerifier.Check(problem, answer, limit) : ModelVerifier.Check(model, answer, limit);
        }

        using var proof = new StreamReader(stream);
        return Verifier.CheckProof(problem, proof, call.Cancellation);
    }
}
