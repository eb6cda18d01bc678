using LcpMilp;
using LcpMilp.Backends;
using LcpMilp.Formats;

var problem = Lcp.FromRows([[3, -1], [-1, 3]], q: [-36, 16]);
var result = LcpSolver.Solve(problem);
Console.WriteLine($"{result.Status}: z = {string.Join(", ", result.Z)}");

bool allSolved = result.Status == SolveStatus.Solved;
foreach (var method in new[] { Method.Enqp, Method.Milp(Formulation.Rlt, new HighsBackend()), Method.Milp(Formulation.Sos1, new ScipBackend()) })
{
    var answer = LcpSolver.Solve(ProblemFile.Read(args[0]), new SolveOptions { Method = method });
    Console.WriteLine($"{answer.Status} by {answer.Method} {answer.Backend}");
    allSolved &= answer.Status == SolveStatus.Solved;
}

return allSolved ? 0 : 1;
