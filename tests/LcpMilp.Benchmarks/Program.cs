using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using LcpMilp.Benchmarks;
using Perfolizer.Horology;

if (args is ["factor", var path, var repeats, var threads])
{
    FactorTiming.Run(path, int.Parse(repeats, CultureInfo.InvariantCulture), int.Parse(threads, CultureInfo.InvariantCulture));
    return;
}

if (args is ["scaling", var problem])
{
    ScalingReport.Print(problem);
    return;
}

// In process and with short iterations, so that the whole set takes under a minute.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(120));
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).HideColumns(Column.Error);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
