using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The queue that a job of service time u meets under FB: the one with every size cut at u. Its sojourn time has the transform
/// (1 − ρ(u))(σ/s) exp(−uσ), where ψ(σ) = s for the cut sizes (Yashkov). Not safe across threads.
/// </summary>
internal sealed class CutQueue
{
    private readonly CutTransform cut;
    private readonly double rate, precision, alone, advance;
    private readonly JobSizes law;

    // The last node, its root, dσ/ds there and at the node before.
    private Complex node, root, slope, earlierSlope;

    /// <summary>With an <paramref name="advance"/> that the delay surely exceeds, its bound and tail count from there.</summary>
    public CutQueue(LaplaceExponent whole, BoxTransform boxes, double service, double advance = 0)
    {
        (this.advance, law) = (advance, boxes.Law);
        (cut, rate, Service) = (boxes.Cut(service), whole.ArrivalRate, service);
        Idle = IdleShare(whole, service, cut.LimitedMean);
        alone = Idle * Math.Exp(-rate * service);
        precision = Math.Max(boxes.Law.Precision / 4, 4 * Estimate.Epsilon);
    }

    /// <summary>The service time u.</summary>
    public double Service { get; }

    /// <summary>1 − ρ(u).</summary>
    public double Idle { get; }

    /// <summary>P(S &gt; u).</summary>
    public double Outlasting => cut.Tail;

    /// <summary>1 − λ E min(S, u), in whichever form cancels less.</summary>
    public static double IdleShare(LaplaceExponent whole, double service, double limitedMean) =>
        whole.Load < 1 && whole.ArrivalRate * limitedMean > 0.75
            ? whole.Idle + (whole.ArrivalRate * whole.ServiceTimes.Excess(service))
            : 1 - (whole.ArrivalRate * limitedMean);

    /// <summary>Chernoff's bound on the sojourn time less u, with σ as its parameter.</summary>
    public TailBound Bound() => new(
        sigma =>
        {
            TransformValue at = cut.Limited(sigma);
            Complex s = Exponent(sigma, at);
            return (s.Real, -Delay(s, at, 0).Lost.Real);
        },
        sigma => IsInRange(sigma)
            && cut.Limited(sigma) is var at && Idle + (rate * at.Slope.Real) > 0
            && (Exponent(sigma, at) * advance).Real - (Service * rate * at.Complement.Real) < 600,
        double.NegativeInfinity,
        Service);

    /// <summary>
    /// The transform of the sojourn time less u at the next node of a line. <paramref name="closeness"/> is the relative step at
    /// which Newton's method stops, and <paramref name="floor"/> a bound below the real part of σ where that of s is not above 0.
    /// </summary>
    public DelayTransform At(Complex s, double floor, double closeness)
    {
        floor = s.Real > 0 ? s.Real : floor;
        Complex sigma = Guess(s, floor);
        double missBefore = double.PositiveInfinity;
        for (int iteration = 0; iteration < 5000; iteration++)
        {
            TransformValue at = cut.Limited(sigma);
            Complex derivative = Idle + (rate * at.Slope), miss = Exponent(sigma, at) - s, inverse = Elementary.Reciprocal(derivative);
            Complex step = miss * inverse;
            double size = sigma.Size, length = step.Size, missSize = miss.Size;

            // Near enough, the transform follows the last step by its own slope. What that leaves is of the second order.
            double reach = length * Math.Max(1 / size, Math.Min(Service, 8 / Math.Abs(sigma.Real)));
            if (reach <= closeness || missSize <= 4 * precision * (s.Size + (rate * at.Remainder.Size)))
            {
                (node, root, earlierSlope, slope) = (s, sigma - step, slope, inverse);
                Complex change = (cut.LimitedMean - at.Slope) * step;
                at = new(at.Value + change, at.Complement - change, at.Remainder - (at.Slope * step), at.Slope);
                double spread = 1 + (1 / derivative.Size * Math.Min(1, s.Size / size));
                return Delay(s, at, (precision + (reach * reach)) * spread);
            }

            // σ → s + λ(1 − h(σ)) draws the half-plane right of the floor toward the root, so it takes over where Newton's method strays.
            bool strays = (sigma - step).Real < floor || missSize >= missBefore;
            (sigma, missBefore) = (strays ? s + (rate * at.Complement) : sigma - step, Math.Min(missBefore, missSize));
        }

        throw new NotComputableException("The busy-period equation of this size law could not be solved to working accuracy.");
    }

    // Whether exp(−σS) stays within doubles over the sizes that count.
    private bool IsInRange(double sigma) => -sigma * Math.Min(Service, law.Greatest) < 600
        || (cut.Tail == 0 && double.IsFinite(law.Abscissa) && sigma > 0.5 * law.Abscissa);

    private Complex Exponent(Complex sigma, in TransformValue at) =>
        sigma.Size * cut.LimitedMean < 1 ? (Idle * sigma) + (rate * at.Remainder) : sigma - (rate * at.Complement);

    private Complex Guess(Complex s, double floor)
    {
        if (slope != 0 && s.Imaginary > node.Imaginary)
        {
            // Adams and Bashforth's step along dσ/ds = 1/ψ′.
            Complex guess = root + ((s - node) * (earlierSlope == 0 ? slope : (1.5 * slope) - (0.5 * earlierSlope)));
            if (guess.Real >= floor && Elementary.Norm(guess - s) <= 4 * rate * rate)
            {
                return guess;
            }
        }

        // Near 0, ψ is about (1 − ρ)σ + ρ E min(S, u) σ²/2.
        Complex near = 2 * s / (Idle + Complex.Sqrt((Idle * Idle) + (2 * (1 - Idle) * cut.LimitedMean * s)));
        return near.Real > Math.Max(floor, 0) && s.Size * cut.LimitedMean < 1 ? near
            : s.Real > 0 ? s + (rate * (1 - Idle)) : new(Math.Max(s.Real, floor / 2), s.Imaginary);
    }

    // With D = σ − s = λ(1 − h), the transform is (1 − λ·remainder/s) exp(−uD). Its distances from 1 and from its limit for large s,
    // the atom at u, are kept apart, each to relative accuracy.
    private DelayTransform Delay(Complex s, in TransformValue at, double relativeError)
    {
        Complex inverse = rate * Elementary.Reciprocal(s), ahead = at.Remainder * inverse;
        Complex whole = Service * rate * at.Complement, exponent = whole - (s * advance), joining = Service * rate * at.Value;
        (Complex decay, Complex lost, _) = Elementary.Decay(exponent);
        Complex found = Idle * at.Complement * inverse * decay;
        Complex joined = Elementary.Norm(joining) < 0.01 ? Idle * decay * Elementary.Decay(joining).Complement : (Idle * decay) - alone;
        double size = relativeError * decay.Size, spin = whole.Size + (s.Size * advance);
        return new(
            lost + (decay * ahead),
            found,
            joined,
            (size * (spin + ahead.Size)) + (Estimate.Epsilon * lost.Size),
            (relativeError * found.Size * (1 + spin)) + (size * Idle * Math.Min(1 + spin, 16 * (joining.Size + inverse.Size))));
    }
}

/// <summary>The transform of a delay at one point.</summary>
/// <param name="Lost">1 less the transform.</param>
/// <param name="Found">The part in which the job finds work ahead of it: all but the atoms, if the sizes have nothing but atoms.</param>
/// <param name="Joined">The part in which it finds none, and others join it.</param>
/// <param name="Error">The absolute error of <paramref name="Lost"/>.</param>
/// <param name="DensityError">The absolute error of the other two together.</param>
internal readonly record struct DelayTransform(Complex Lost, Complex Found, Complex Joined, double Error, double DensityError);
