using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A part of the sojourn transform of one job at s, from its components' splits, with its absolute error.</summary>
internal delegate (Complex Value, double Error) TransformPart(Complex s, in Split main, in Split others);

/// <summary>
/// The sojourn transform Nⁿ/Zⁿ⁺¹ of a job that needs u, whole or as its series in the delay exp(−su). Term k of that series
/// starts at (k + 1)u, and has no other jump of the job's making.
/// </summary>
internal readonly struct SizedTransform(double service, int found)
{
    /// <summary>Term by term, the others found may cost this many products at each node.</summary>
    public const double MostProducts = 20_000;

    /// <summary>The transform of the sojourn time less <paramref name="advance"/>.</summary>
    public TransformPart Whole(double advance)
    {
        (double u, int n) = (service, found);
        return (Complex s, in Split main, in Split others) =>
        {
            // On a line far to the left the decay would overflow, but only after the rest has underflowed.
            Complex rise = (s + main.Lag) * u, decay = Complex.Exp(new Complex(Math.Min(-rise.Real, 700), -rise.Imaginary));
            Complex divisor = main.Weight + main.Rest * decay;
            double phase = Estimate.Epsilon * (1 + s.Size * u);
            double error = Error(main, decay, phase) / divisor.Size;
            Complex exponent = s * (advance - u) - main.Lag * u;
            if (n > 0)
            {
                Complex top = others.Weight + others.Rest * decay;
                exponent += n * Complex.Log(top / divisor);
                error += n * (error + Error(others, decay, phase) / top.Size);
            }

            Complex value = Complex.Exp(exponent) / divisor;
            return (value, value.Size * (error + Estimate.Epsilon * (2 + s.Size * Math.Abs(advance - u) / 2)));
        };
    }

    /// <summary>
    /// The terms from <paramref name="first"/> up to but not <paramref name="end"/>, with the delay of the first taken out.
    /// </summary>
    public TransformPart Terms(long first, long end) => found == 0 ? Geometric(service, first, end) : Binomial(found, (int)first, (int)end);

    private static double Error(in Split split, Complex decay, double phase) =>
        split.Drift * split.Weight.Size + (split.Noise + phase * split.Rest.Size) * decay.Size;

    // 1/Z = head · exp(−su)/(1 − ratio · exp(−su)).
    private static TransformPart Geometric(double u, long first, long end) => (Complex s, in Split main, in Split _) =>
    {
        Complex head = main.Head, ratio = -main.Rest * head;
        Complex before = first == 0 ? head : head * ratio.Power(first - 1), value = first == 0 ? head : before * ratio;
        double ratioError = main.Noise * head.Size + (main.Drift + Estimate.Epsilon) * ratio.Size;
        double error = value.Size * main.Drift + first * before.Size * ratioError;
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

    // Nⁿ/Zⁿ⁺¹ = head · ε (stay + leave · ε)ⁿ/(1 − ratio · ε)ⁿ⁺¹ with ε = exp(−su): the product of two binomial series.
    private static TransformPart Binomial(int n, int first, int end) => (Complex _, in Split main, in Split others) =>
    {
        Complex head = main.Head, ratio = -main.Rest * head;
        Complex stay = others.Weight / main.Weight, leave = others.Rest * head;
        double stayError = (main.Drift + others.Drift) * stay.Size + 4 * Estimate.Epsilon;
        double leaveError = (main.Drift + others.Drift) * leave.Size + others.Noise * head.Size;
        double ratioError = main.Drift * ratio.Size + main.Noise * head.Size;

        Complex delay = end - first > 1 ? main.Delay : 1;
        Complex value = Convolve(n, first, end, stay, leave, ratio, delay);

        // The same sum over moduli grows with each of them, so a small step in each gives its sensitivity.
        const double Lever = 1e4;
        double OverModuli(double lever) => Convolve(
            n,
            first,
            end,
            stay.Magnitude + lever * stayError,
            leave.Magnitude + lever * leaveError,
            ratio.Magnitude + lever * ratioError,
            delay.Magnitude).Real;
        double size = OverModuli(0);
        double moved = OverModuli(Lever);
        return (head * value, head.Size * ((moved - size) / Lever + size * (main.Drift + Estimate.Epsilon * (n + end))));
    };

    private static Complex Convolve(int n, int first, int end, Complex stay, Complex leave, Complex ratio, Complex delay)
    {
        int count = Math.Min(n + 1, end);
        Span<Complex> top = stackalloc Complex[count], bottom = stackalloc Complex[end];
        top[0] = bottom[0] = 1;
        for (int j = 1; j < end; j++)
        {
            bottom[j] = bottom[j - 1] * ratio * ((double)(n + j) / j);
            top[j % count] = j < count ? top[j - 1] * leave * ((double)(n - j + 1) / j) : top[j % count];
        }

        Complex power = stay.Power(n - count + 1), sum = 0;
        for (int j = count - 1; j >= 0; j--, power *= stay)
        {
            top[j] *= power;
        }

        for (int k = end - 1; k >= first; k--)
        {
            sum *= delay;
            for (int j = 0; j < count && j <= k; j++)
            {
                sum += top[j] * bottom[k - j];
            }
        }

        return sum;
    }
}
