using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Solves Q = ∫₀ʸ exp(−σx) dB(x) + z B̄(y) exp(−σy) with σ = s + λ(1 − Q) (Yashkov and Yashkova, 2004, (2.6)) for the gap 1 − Q.
/// The integral is a Taylor series about one centre, whose coefficients accumulate along y and serve every z: for ages within a factor of
/// two, σy moves by no more than about 3.
/// </summary>
/// <param name="s">The variable of time.</param>
/// <param name="arrivalRate">λ.</param>
/// <param name="centre">The gap about which the series is taken.</param>
/// <param name="scale">The greatest age that it will serve. Its variable is (σ − σ at the centre) times this.</param>
internal sealed class CutBusyPeriod(Complex s, double arrivalRate, Complex centre, double scale)
{
    public const int Terms = 36;

    private const double Radius = 5;

    public Complex Centre => centre;

    public double Scale => scale;

    /// <summary>Writes the series of mass · (1 − exp(−σx)) for one point of the law.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Series(WeightedPoint point, Span<Complex> series)
    {
        (Complex kept, Complex lost, _) = Elementary.Decay((s + arrivalRate * centre) * point.Position);
        series[0] = point.Weight * lost;
        Complex term = -point.Weight * kept;
        double ratio = -point.Position / scale, factor = 1;
        for (int k = 1; k < Terms; k++)
        {
            factor *= ratio * (1.0 / k);
            series[k] = term * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<Complex> sums, ReadOnlySpan<Complex> series, double factor)
    {
        Span<Vector256<double>> target = MemoryMarshal.Cast<Complex, Vector256<double>>(sums);
        ReadOnlySpan<Vector256<double>> source = MemoryMarshal.Cast<Complex, Vector256<double>>(series);
        for (int k = 0; k < target.Length; k++)
        {
            target[k] += source[k] * factor;
        }
    }

    /// <summary>
    /// Moves <paramref name="gap"/> from a guess to the root, and gives z ∂Q/∂z there with the equation's slope. Returns false if it
    /// finds no root; the right one is the only one where the slope has a positive real part.
    /// </summary>
    public bool Solve<T>(ReadOnlySpan<Complex> series, double age, double tail, in T z, ref T gap, out T marked, out T slope)
        where T : unmanaged, IMarks<T>
    {
        if (Newton(series, age, tail, z, ref gap, out marked, out slope))
        {
            return true;
        }

        gap = T.From(centre + 2 / (arrivalRate * scale));
        return Newton(series, age, tail, z, ref gap, out marked, out slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Newton<T>(ReadOnlySpan<Complex> series, double age, double tail, in T z, ref T gap, out T marked, out T slope)
        where T : unmanaged, IMarks<T>
    {
        T one = T.From(1), exponent = T.From(-s * age);
        (marked, slope) = (default, default);
        bool settled = false;
        for (int iteration = 0; iteration < 80; iteration++)
        {
            T variable = (gap - T.From(centre)) * (arrivalRate * scale);

            // Term k is at most |variable|^k/k! of the law's mass.
            double reach = variable.Range.Greatest;
            (T integral, T derivative) = T.Polynomial(series[..(reach < 4 ? 11 + (int)(12 * Math.Sqrt(reach)) : Terms)], variable);
            (T kept, T lost) = T.Exp(exponent - gap * (arrivalRate * age));
            T alive = z * kept * tail;
            slope = one - derivative * (arrivalRate * scale) - alive * (arrivalRate * age);
            T inverse = one / slope;
            if (settled)
            {
                marked = alive * inverse;
                return slope.IsInRightHalf && reach < 1.5 * Radius;
            }

            T step = (gap - integral - (one - z - z * lost) * tail) * inverse;
            gap -= step;
            settled = T.IsSmall(step, gap, 2e-8, 1e-15 * (centre.Size + Math.Abs(tail)) + 1e-300);
        }

        return false;
    }
}
