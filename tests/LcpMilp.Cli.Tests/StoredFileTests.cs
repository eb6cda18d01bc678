namespace LcpMilp.Cli.Tests;

/// <summary>Files as version 0.1 writes them. They must open in every later release, so add to this list and never edit it.</summary>
public class StoredFileTests
{
    private const string Solvable = """{"M":[[3,-1],[-1,3]],"q":[-36,16]}""";
    private const string Unsolvable = """{"M":{"entries":[[2,0,1],[2,1,1]]},"q":[1,1,-1]}""";

    [Theory]
    [InlineData(Solvable, "answer.json", """{"status":"solved","proven":false,"z":[12,0],"w":[0,4],"residual":0,"method":"enqp","backend":null,"pivots":1,"nodes":1,"glcps":null,"seconds":0.0004,"reason":null,"detail":null,"bridges":[]}""")]
    [InlineData(Solvable, "answer.csv", "index,z,w\n0,12,0\n1,0,4\n")]
    [InlineData(Solvable, "proof.jsonl", """
        {"format":"lcp-proof/1","claim":"solved"}
        {"z":["12","0"]}
        """)]
    [InlineData(Unsolvable, "proof.jsonl", """
        {"format":"lcp-proof/1","claim":"no-solution"}
        {"branch":1}
        {"branch":0}
        {"farkas":[[2,"1"]]}
        {"farkas":[[0,"-1"]]}
        {"farkas":[[1,"-1"]]}
        """)]
    public void StillVerifies(string problem, string name, string evidence)
    {
        using var folder = new ScratchFolder();

        var run = CliRun.Of("verify", folder.Write("problem.json", problem), folder.Write(name, evidence));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }
}
