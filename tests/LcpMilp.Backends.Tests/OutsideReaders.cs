using System.Runtime.InteropServices;
using LcpMilp.Backends.Highs;
using LcpMilp.Backends.Scip;

namespace LcpMilp.Backends.Tests;

/// <summary>The optimum of an LP or MPS file as HiGHS or SCIP reads it, or null if it is infeasible.</summary>
internal static class OutsideReaders
{
    public static unsafe double? SolveWithHighs(string path)
    {
        using var highs = HighsApi.Create();
        Assert.Equal(0, HighsApi.Highs_setStringOptionValue(highs, "output_flag", "false"));
        Assert.Equal(0, HighsApi.Highs_setStringOptionValue(highs, "mip_rel_gap", "0"));
        fixed (byte* name = System.Text.Encoding.UTF8.GetBytes(path + '\0'))
        {
            var read = (delegate* unmanaged<nint, byte*, int>)Function(NativeLibraries.Highs, "Highs_readModel");
            Assert.Equal(0, read(highs.DangerousGetHandle(), name));
        }

        Assert.Equal(0, HighsApi.Highs_run(highs));
        HighsApi.Highs_resetGlobalScheduler(blocking: 1);
        Assert.Equal(0, HighsApi.Highs_getDoubleInfoValue(highs, "objective_function_value", out double value));
        return HighsApi.Highs_getModelStatus(highs) == HighsApi.ModelStatus.Infeasible ? null : value;
    }

    public static unsafe double? SolveWithScip(string path)
    {
        using var log = new GCHandle<TextWriter>(null);
        using var scip = ScipApi.Create();
        ScipMessages.Route(scip, log);
        ScipException.ThrowIfFailed(ScipApi.SCIPincludeDefaultPlugins(scip));
        fixed (byte* name = System.Text.Encoding.UTF8.GetBytes(path + '\0'))
        {
            var read = (delegate* unmanaged<nint, byte*, nint, int>)Function(NativeLibraries.Scip, "SCIPreadProb");
            ScipException.ThrowIfFailed(read(scip.DangerousGetHandle(), name, 0));
        }

        ScipException.ThrowIfFailed(ScipApi.SCIPsolve(scip));
        return ScipApi.SCIPgetStatus(scip) == ScipApi.Status.Infeasible ? null : ScipApi.SCIPgetDualbound(scip);
    }

    private static nint Function(string library, string name) => NativeLibrary.GetExport(NativeLibraries.Require(library, name), name);
}
