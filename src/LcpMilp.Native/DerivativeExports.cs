using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary>The functions of lcpmilp.h for derivatives.</summary>
internal static unsafe class DerivativeExports
{
    private const string Prefix = "lcpmilp_engine_";

    [UnmanagedCallersOnly(EntryPoint = Prefix + "new_derivative")]
    public static CResult* New(CMatrix* m, double* q, double* z, double* lower, double* upper, nint* handle)
    {
        try
        {
            *(handle is null ? throw Input.Missing("derivative") : handle) = 0;
            var problem = Input.ReadLcp(m, q, lower, upper);
            int order = problem is Lcp lcp ? lcp.Order : ((MixedLcp)problem).Order;
            var derivative = Derivative.At(problem, Input.Required(z, order, nameof(z)).ToArray());
            var result = Of(derivative, []);
            *handle = GCHandle<Derivative>.ToIntPtr(new GCHandle<Derivative>(derivative));
            return result;
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "jvp")]
    public static CResult* Forward(nint handle, double* dq, CMatrix* dM)
    {
        try
        {
            var derivative = Behind(handle);
            double[] direction = Input.Required(dq, derivative.Order, nameof(dq)).ToArray();
            return Of(derivative, derivative.Forward(direction, dM is null ? null : CMatrix.Read(dM, nameof(dM))).AsSpan());
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "vjp")]
    public static CResult* Backward(nint handle, double* g)
    {
        try
        {
            var derivative = Behind(handle);
            return Of(derivative, derivative.GradientOfQ(Input.Required(g, derivative.Order, nameof(g)).ToArray()));
        }
        catch (Exception error)
        {
            return Results.Of(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "free_derivative")]
    public static void Free(nint handle)
    {
        if (handle != 0)
        {
            using var own = GCHandle<Derivative>.FromIntPtr(handle);
            own.Target.Dispose();
        }
    }

    private static Derivative Behind(nint handle) => handle != 0
        ? GCHandle<Derivative>.FromIntPtr(handle).Target
        : throw new InvalidProblemException("derivative is NULL, or was made before a fork");

    private static CResult* Of(Derivative derivative, ReadOnlySpan<double> product)
    {
        var result = Results.Of(new Summary(SolveStatus.Solved, "derivative", 0, 0, TimeSpan.Zero), product, []);
        result->OneSided = derivative.IsOneSided ? 1 : 0;
        return result;
    }
}
