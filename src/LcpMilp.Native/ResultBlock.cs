using System.Runtime.InteropServices;
using System.Text;

namespace LcpMilp.Native;

/// <summary>Fills one block of unmanaged memory with a result, then its vectors, then its text, so that one call frees it all.</summary>
internal unsafe struct ResultBlock
{
    private double* next;

    /// <summary>Allocates a result with room for this many numbers in its vectors.</summary>
    public ResultBlock(in Summary summary, long numbers)
    {
        string message = summary.Detail ?? "", status = Names.Of(summary.Status), reason = Names.Of(summary.Reason) ?? "";
        int textBytes = Encoding.UTF8.GetMaxByteCount(message.Length + status.Length + reason.Length + summary.Method.Length + 4);
        Result = (CResult*)NativeMemory.Alloc(checked((nuint)(sizeof(CResult) + (numbers * sizeof(double)) + textBytes)));
        next = (double*)(Result + 1);
        byte* text = (byte*)(next + numbers), end = text + textBytes;
        *Result = new CResult
        {
            Status = summary.Status,
            Reason = (int?)summary.Reason + 1 ?? 0,
            Proven = summary.Proven ? 1 : 0,
            Message = Write(message, ref text, end),
            StatusName = Write(status, ref text, end),
            ReasonName = Write(reason, ref text, end),
            Method = Write(summary.Method, ref text, end),
            Residual = summary.Residual ?? double.NaN,
            Objective = double.NaN,
            Bound = double.NaN,
            Gap = double.NaN,
            Seconds = summary.Elapsed.TotalSeconds,
            Pivots = summary.Pivots,
            Nodes = summary.Nodes,
            Finite = -1,
            NearestResidual = summary.Nearest?.Residual ?? double.NaN,
        };
    }

    public CResult* Result { get; }

    /// <summary>Copies a vector in, and returns where it is; null if it is empty.</summary>
    public double* Add(ReadOnlySpan<double> vector)
    {
        double* start = next;
        vector.CopyTo(new Span<double>(start, vector.Length));
        next += vector.Length;
        return vector.IsEmpty ? null : start;
    }

    /// <summary>Copies in one vector of each point, one after the other.</summary>
    public double* AddEach<T>(List<T> points, Func<T, double[]> vector)
    {
        double* start = next;
        foreach (var point in points)
        {
            Add(vector(point));
        }

        return next == start ? null : start;
    }

    private static byte* Write(string value, ref byte* text, byte* end)
    {
        byte* start = text;
        text += Encoding.UTF8.GetBytes(value, new Span<byte>(start, (int)(end - start)));
        *text++ = 0;
        return start;
    }
}
