using System.Diagnostics;
using System.Text.Json;
using LcpMilp;
using LcpMilp.Formats;

Console.WriteLine(JsonSerializer.Serialize(args is [var path, ..] ? FirstSolves(path, args is [_, "collect"]) : WarmContact()));

// The seconds of each of 21 solves. The command collects garbage between its repeats, and a user's loop usually does not.
static double[] FirstSolves(string path, bool collects)
{
    var problem = ProblemFile.Read(path);
    var options = new SolveOptions { Threads = 1 };
    double[] seconds = new double[21];
    for (int run = 0; run < seconds.Length; run++)
    {
        var result = LcpSolver.Solve(problem, options);
        seconds[run] = result.Status == SolveStatus.Solved ? result.Elapsed.TotalSeconds : throw new InvalidOperationException($"{result}");
        if (collects)
        {
            GC.Collect();
        }
    }

    return seconds;
}

// The seconds and the bytes of a step of a contact problem of order 12, whose M and q both move.
static double[] WarmContact()
{
    const int order = 12, steps = 200_000;
    double[] m = [.. Enumerable.Range(0, order * order).Select(k => 1.0 / (1 + (k / order) + (k % order)))];
    double[] q = [.. Enumerable.Range(0, order).Select(i => Math.Sin(i * i))];
    for (int i = 0; i < order; i++)
    {
        m[i * (order + 1)] += 1;
    }

    var solver = new ReusableSolver();
    solver.Solve(m, q);
    long bytes = GC.GetAllocatedBytesForCurrentThread(), began = Stopwatch.GetTimestamp();
    for (int step = 0; step < steps; step++)
    {
        m[0] += 1e-6;
        q[step % order] -= 1e-4;
        if (solver.Solve(m, q) != SolveStatus.Solved)
        {
            throw new InvalidOperationException($"{solver}");
        }
    }

    double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds, allocated = GC.GetAllocatedBytesForCurrentThread() - bytes;
    return [seconds / steps, allocated / steps];
}
