using System.Runtime.InteropServices;

namespace PsSymbolic.Benchmarks;

/// <summary>C source, compiled by gcc and loaded into this process.</summary>
internal static class NativeCode
{
    /// <summary>Reads three columns of n values, and writes n results.</summary>
    public delegate void Loop(double[] columns, double[] results, int n);

    /// <summary>The function <c>void loop(const double *, double *, int)</c> of the source.</summary>
    public static Loop Load(string source, params string[] options)
    {
        string library = Path.Combine(Programs.Scratch, Path.GetRandomFileName());
        Programs.Run("gcc", [.. options, "-shared", "-fPIC", "-xc", "-", "-lm", "-o", library], source);
        nint address = NativeLibrary.GetExport(NativeLibrary.Load(library), "loop");
        File.Delete(library);
        return Marshal.GetDelegateForFunctionPointer<Loop>(address);
    }
}
