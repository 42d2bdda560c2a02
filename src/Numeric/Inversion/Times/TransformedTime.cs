using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>A time from a user's transform.</summary>
internal sealed class TransformedTime : InvertedTime
{
    private const int CirclePoints = 128;

    private readonly Func<Complex, Complex> _transform;
    private readonly TransformFacts _facts;
    private readonly double _length;

    public TransformedTime(Func<Complex, Complex> transform, TransformFacts facts, double tolerance)
        : base(new(tolerance, tolerance, facts.DecayRate > 0 ? Math.Min(1, Math.Max(1e-4, 1e3 * tolerance)) : 1))
    {
        // The transform falls from 1 to the atom at 0, fastest where s is about 1 over a typical time. Near 0 a quotient may be all noise.
        (_transform, _facts) = (transform, facts);
        double[] values = [.. Enumerable.Range(-60, 121).Select(octaves => transform(Math.Pow(4, octaves)).Real)];
        int first = Array.FindLastIndex(values, value => !(value <= 1 - 1e-7)) + 1;
        int steepest =
            Enumerable.Range(first, Math.Max(0, values.Length - 1 - first)).DefaultIfEmpty(60).MaxBy(i => values[i] - values[i + 1]);
        _length = Math.Pow(4, 60 - steepest);
        if (first == 0 || !(Math.Abs(values[first - 1] - 1) < 1e-3) ||
            values.Skip(first).Any(value => value < -1e-7) || values.Count(value => value > 1.001) > 8)
        {
            throw new InvalidInputException(
                "The function is no transform of a finite time: for real s from 1e-36 to 1e36 it must be a number that falls from 1, "
                + "and stays at 0 or above.");
        }
    }

    internal override double Least => _facts.Delay;

    internal override double Scale => _facts.Delay + _length;

    private protected override double Origin => _facts.Delay;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        Enumerable.Range(0, order + 1).Aggregate(Estimate.Exact(0), (sum, j) =>
            sum + MathNet.Numerics.SpecialFunctions.Binomial(order, j) * Math.Pow(Origin, order - j) * Undelayed(j));

    internal override Estimate ComputeVariance(CancellationToken cancellation) => Undelayed(2) - Undelayed(1) * Undelayed(1);

    // By the initial value theorem, from values far along the real axis.
    private protected override Estimate AtStart(Curve curve)
    {
        Estimate At(double s) => new(_transform(s).Real, _facts.Precision, "initial value");
        Estimate atom =
            At(1e36 / Math.Max(_length, 1)).Widened(Math.Abs((At(1e30 / Math.Max(_length, 1)) - At(1e36 / Math.Max(_length, 1))).Value));
        return curve == Curve.Tail ? 1 - atom : Extrapolation.To(0, x => (At(1 / x) - atom) / x, 1e-4 * _length, 1e-4 * _length, 5);
    }

    private protected override Estimate ListedAtom(double time, CancellationToken cancellation) =>
        time <= Origin * (1 + Blur) ? 1 - AtStart(Curve.Tail) : new(0, 1, "differences of the tail");

    private protected override TailBound? Bound() => _facts.DecayRate == 0
        ? null
        : new(s => s > -_facts.DecayRate ? (s, _transform(s).Real * (1 + _facts.Precision) - 1) : (double.NaN, 0), _length);

    private protected override TimeTransform Describe(TailLine line, CancellationToken cancellation) =>
        new(new PointTransform(s => _transform(s) is var value
            ? new(1 - value, _facts.Precision * Math.Max(1, value.Size))
            : default, 2000))
        {
            Lattice = _facts.Period is { } period ? new(period, Math.PI / period, _length / 4) : null,
            Oscillations = _facts.Period is { } own ? (_, _) => [Oscillation.OfPeriod(own, 1)] : null,
            Horizon = line.Latest / 8,
        };

    // Cauchy's integral on a circle inside the first singularity. Half of its points show the error of the trapezoidal rule.
    private Estimate Undelayed(int order)
    {
        double radius = _facts.DecayRate > 0 ? Math.Min(0.7 * _facts.DecayRate, (order + 1) / _length) : throw new NotComputableException(
            "The moments of a time from a transform need its DecayRate, as the transform alone does not show whether they are finite.");
        Complex[] terms = [.. Enumerable.Range(0, 2 * CirclePoints).Select(j =>
            _transform(-radius * FourierSum.Turn(j + 0.5, 0.5 / CirclePoints)) * FourierSum.Turn(-order * (j + 0.5), 0.5 / CirclePoints))];
        double all = terms.Average(term => term.Real);
        double half = terms.Where((_, j) => j % 2 == 0).Aggregate(Complex.Add).Magnitude / CirclePoints;
        var coefficient =
            new Estimate(all, Math.Abs(half - all) + _facts.Precision * terms.Average(term => term.Magnitude), "Cauchy's integral");
        return order == 0
            ? Estimate.Exact(1)
            : coefficient * (MathNet.Numerics.SpecialFunctions.Factorial(order) / Math.Pow(radius, order));
    }
}
