using Microsoft.Win32.SafeHandles;

namespace LcpMilp.Backends;

/// <summary>Owns one instance of a native solver.</summary>
internal sealed class NativeHandle : SafeHandleZeroOrMinusOneIsInvalid
{
    private readonly Action<nint> release;

    public NativeHandle(nint instance, Action<nint> release)
        : base(ownsHandle: true)
    {
        this.release = release;
        SetHandle(instance);
    }

    protected override bool ReleaseHandle()
    {
        release(handle);
        return true;
    }
}
