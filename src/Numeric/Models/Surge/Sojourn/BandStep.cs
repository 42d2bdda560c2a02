using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>A band's terms summed as they are, under the lowest filter that has them, and under the next.</summary>
internal readonly record struct BandSums(Complex Whole, Complex Inner, Complex Outer)
{
    public static BandSums operator +(BandSums a, BandSums b) => new(a.Whole + b.Whole, a.Inner + b.Inner, a.Outer + b.Outer);

    public static BandSums operator *(Complex factor, BandSums a) => new(factor * a.Whole, factor * a.Inner, factor * a.Outer);

    public static BandSums operator *(double factor, BandSums a) => new(factor * a.Whole, factor * a.Inner, factor * a.Outer);

    /// <summary>The sum under the filter so many levels above the lowest that has this band.</summary>
    public Complex Filtered(int levelsAbove) => levelsAbove switch { < 0 => 0, 0 => Inner, 1 => Outer, _ => Whole };
}

/// <summary>A band over one step of time: exp(−Shift τ) Σ Series[k] τᵏ, for τ from 0 to 1.</summary>
/// <param name="Start">The time since the job arrived at which the step starts.</param>
/// <param name="End">When it ends; never, for a band that has died out.</param>
/// <param name="Shift">The exponent taken out of the series.</param>
/// <param name="Series">The Taylor coefficients.</param>
/// <param name="Dropped">A bound on what the states dropped so far would add.</param>
/// <param name="RateError">What the rates' errors have done so far.</param>
/// <param name="Work">The band's work so far.</param>
internal sealed record BandStep(
    double Start, double End, Complex Shift, BandSums[] Series, double Dropped, PathError RateError, double Work)
{
    public double Length { get; init; } = double.PositiveInfinity;

    public double Rounding { get; init; }

    public BandSums At(double time)
    {
        double share = Share(time);
        BandSums sum = default;
        for (int k = Series.Length - 1; k >= 0; k--)
        {
            sum = share * sum + Series[k];
        }

        return Complex.Exp(-share * Shift) * sum;
    }

    /// <summary>The integral of the weight's density, over the part of the step that lies in its range.</summary>
    public BandSums Integral(MomentWeight weight) => Series.Length == 0 || Length == 0
        ? default
        : Integral(weight, Share(weight.To)) + (weight.From > Start ? -1.0 * Integral(weight, Share(weight.From)) : default);

    /// <summary>
    /// Iₖ = ∫ σᵏ exp(−cσ) dσ over [0, 1], by c Iₖ = k Iₖ₋₁ − exp(−c), which is stable upward below |c| and downward above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PowerIntegrals(Complex shift, Span<Complex> integrals)
    {
        int count = integrals.Length;
        Complex last = Complex.Exp(-shift), value = 0;
        int turn = (int)Math.Min(count, shift.Magnitude);
        Complex inverse = turn > 0 ? 1 / shift : 0;
        for (int k = 0; k < turn; k++)
        {
            integrals[k] = ((k == 0 ? 1 : k * integrals[k - 1]) - last) * inverse;
        }

        for (int k = turn < count ? count + 20 + (int)(10 * Math.Sqrt(shift.Magnitude)) : 0; k > turn; k--)
        {
            value = (shift * value + last) * (1.0 / k);
            if (k <= count)
            {
                integrals[k - 1] = value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BandSums Integral(MomentWeight weight, double share)
    {
        // With t = Start + σ · share · Length, the density is a polynomial in σ.
        int order = weight.Order;
        double from = (Start - weight.Origin) / weight.Unit, width = share * Length / weight.Unit, binomial = 1;
        Span<Complex> integrals = stackalloc Complex[Series.Length + order];
        PowerIntegrals(share * Shift, integrals);
        BandSums sum = default;
        for (int m = 0; m < order; m++)
        {
            double factor = order * binomial * Math.Pow(from, order - 1 - m) * Math.Pow(width, m + 1);
            for (int k = 0; k < Series.Length; k++, factor *= share)
            {
                sum += factor * integrals[k + m] * Series[k];
            }

            binomial *= (order - 1.0 - m) / (m + 1);
        }

        return sum;
    }

    private double Share(double time) => Length > 0 ? Math.Clamp((time - Start) / Length, 0, 1) : 0;
}
