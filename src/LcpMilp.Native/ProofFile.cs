namespace LcpMilp.Native;

/// <summary>Checks a proof file. The checker counts no work, so the clock and the callback are served whenever it reads.</summary>
internal sealed class ProofFile(string path, SolveContext context) : FileStream(path, FileMode.Open, FileAccess.Read)
{
    public static Summary Check(Lcp problem, string path, SolveContext context)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new IOException($"'{path}' is not a file");
        }

        var summary = new Summary(SolveStatus.Unknown, "proof-check", 0, 0, TimeSpan.Zero);
        try
        {
            using var proof = new StreamReader(new ProofFile(path, context));
            var verdict = Verifier.CheckProof(problem, proof, context.Cancellation);
            var status = verdict.Holds ? verdict.Claim : SolveStatus.Unknown;
            return summary with { Status = status, Proven = verdict.Holds, Detail = verdict.Message, Elapsed = context.Elapsed };
        }
        catch (OperationCanceledException)
        {
            return summary with { Reason = context.Stopped.Reason, Detail = "the check was stopped", Elapsed = context.Elapsed };
        }
    }

    // In a derived class, the other ways to read all come here.
    public override int Read(byte[] buffer, int offset, int count) =>
        context.ShouldStop() ? throw new OperationCanceledException() : base.Read(buffer, offset, count);
}
