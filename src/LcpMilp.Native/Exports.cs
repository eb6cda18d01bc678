using System.Reflection;
using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary>The functions of lcpmilp.h, as the loader finds them in an engine. An exception that left one would end the process.</summary>
internal static unsafe class Exports
{
    private const string Prefix = "lcpmilp_engine_";

    private static nint version;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "version")]
    public static nint Version() => version != 0 ? version : version = Marshal.StringToCoTaskMemUTF8(Release());

    [UnmanagedCallersOnly(EntryPoint = Prefix + "init_options")]
    public static void InitOptions(COptions* options, nuint size)
    {
        if (options is not null)
        {
            COptions.Initialize(options, size);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "free_result")]
    public static void FreeResult(CResult* result)
    {
        Results.Free(result);
        Garbage.CollectIfWorthIt();
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "solve_lcp")]
    public static CResult* SolveLcp(CMatrix* m, double* q, double* lower, double* upper, COptions* options)
    {
        try
        {
            return Calls.Solve(Input.ReadLcp(m, q, lower, upper), COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "list_solutions")]
    public static CResult* ListSolutions(CMatrix* m, double* q, double* lower, double* upper, long most, COptions* options)
    {
        try
        {
            return Calls.List(Input.ReadLcp(m, q, lower, upper), most, COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "check_proof")]
    public static CResult* CheckProof(CMatrix* m, double* q, byte* path, COptions* options)
    {
        try
        {
            return Calls.CheckProof(Input.ReadLcp(m, q), Input.TextOrNull(path) ?? throw Input.Missing("path"), COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "solve_lpcc")]
    public static CResult* SolveLpcc(CLpcc* problem, COptions* options)
    {
        try
        {
            return Calls.Solve(CLpcc.Read(problem), COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "solve_game")]
    public static CResult* SolveGame(CMatrix* a, CMatrix* b, COptions* options)
    {
        try
        {
            return Calls.Solve(Input.ReadGame(a, b), COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "list_equilibria")]
    public static CResult* ListEquilibria(CMatrix* a, CMatrix* b, long most, COptions* options)
    {
        try
        {
            return Calls.List(Input.ReadGame(a, b), most, COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "new_solver")]
    public static nint NewSolver()
    {
        try
        {
            return GCHandle<SolverHandle>.ToIntPtr(new GCHandle<SolverHandle>(new SolverHandle()));
        }
        catch (OutOfMemoryException)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "solve_next")]
    public static CResult* SolveNext(nint solver, CMatrix* m, double* q, double* lower, double* upper, COptions* options)
    {
        try
        {
            var handle = solver == 0 ? throw Input.Missing(nameof(solver)) : GCHandle<SolverHandle>.FromIntPtr(solver).Target;
            return handle.Solve(m, q, lower, upper, COptions.Read(options));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "free_solver")]
    public static void FreeSolver(nint solver)
    {
        if (solver != 0)
        {
            using var handle = GCHandle<SolverHandle>.FromIntPtr(solver);
            handle.Target.Dispose();
        }
    }

    private static string Release() =>
        typeof(LcpSolver).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? "";
}
