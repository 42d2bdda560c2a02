using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A part of the sojourn transform of one job at s, from its components' expansions, with its absolute error.</summary>
internal delegate (Complex Value, double Error) TransformPart(Complex s, in PoleExpansion main, in PoleExpansion others);

/// <summary>
/// The sojourn transform Nⁿ/Zⁿ⁺¹ of a job that needs u, whole or as its series in the delay exp(−su). Term k of that series
/// starts at (k + 1)u, and has no other jump of the job's making.
/// </summary>
internal readonly struct GivenSizeFormula(double service, int found)
{
    /// <summary>The transform of the sojourn time less <paramref name="advance"/>.</summary>
    public TransformPart Whole(double advance)
    {
        (double u, int n) = (service, found);
        return (Complex s, in PoleExpansion main, in PoleExpansion others) =>
        {
            // On a line far to the left the decay would overflow, but only after the rest has underflowed.
            Complex rise = (s + main.RootOffset) * u, decay = Complex.Exp(new Complex(Math.Min(-rise.Real, 700), -rise.Imaginary));
            Complex divisor = main.Residue + main.Remainder * decay;
            double phase = Estimate.Epsilon * (1 + s.Size * u);
            double error = Error(main, decay, phase) / divisor.Size;
            Complex exponent = s * (advance - u) - main.RootOffset * u;
            if (n > 0)
            {
                Complex top = others.Residue + others.Remainder * decay;
                exponent += n * Complex.Log(top / divisor);
                error += n * (error + Error(others, decay, phase) / top.Size);
            }

            Complex value = Complex.Exp(exponent) / divisor;
            return (value, value.Size * (error + Estimate.Epsilon * (2 + s.Size * Math.Abs(advance - u) / 2)));
        };
    }

    /// <summary>
    /// The terms from <paramref name="first"/> up to but not <paramref name="end"/>, with the delay of the first taken out, for
    /// n = 0.
    /// </summary>
    public TransformPart Terms(long first, long end) => Geometric(service, first, end);

    private static double Error(in PoleExpansion expansion, Complex decay, double phase) =>
        expansion.Precision * expansion.Residue.Size + (expansion.RoundOff + phase * expansion.Remainder.Size) * decay.Size;

    // 1/Z = head · exp(−su)/(1 − ratio · exp(−su)).
    private static TransformPart Geometric(double u, long first, long end) => (Complex s, in PoleExpansion main, in PoleExpansion _) =>
    {
        Complex head = main.Head, ratio = -main.Remainder * head;
        Complex before = first == 0 ? head : head * ratio.Power(first - 1), value = first == 0 ? head : before * ratio;
        double ratioError = main.RoundOff * head.Size + (main.Precision + Estimate.Epsilon) * ratio.Size;
        double error = value.Size * main.Precision + first * before.Size * ratioError;
        if (end - first == 1)
        {
            return (value, error);
        }

        Complex delay = main.Delay, step = ratio * delay, last = step.Power(end - first), gap = 1 - step;
        double inverse = 1 / (gap.Real * gap.Real + gap.Imaginary * gap.Imaginary);
        Complex sum = (1 - last) * Complex.Conjugate(gap) * inverse;
        double stepError = ratioError * delay.Size + Estimate.Epsilon * (1 + s.Size * u) * step.Size;
        double sumError =
            (stepError * (sum.Size + (end - first) * last.Size / (step.Size + 1e-300)) + Estimate.Epsilon) * gap.Size * inverse;
        return (value * sum, error * sum.Size + value.Size * sumError);
    };
}
