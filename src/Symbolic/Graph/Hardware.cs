using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace PsSymbolic.Symbolic;

internal static class Hardware
{
    /// <summary>Whether a·b + c can be rounded once at full speed. A default NativeAOT build for x64 would do it in software.</summary>
    public static bool HasFusedMultiplyAdd
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }
}
