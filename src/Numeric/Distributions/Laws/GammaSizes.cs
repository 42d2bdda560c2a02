using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Gamma sizes, which are Erlang when the shape is whole.</summary>
internal sealed class GammaSizes(double shape, double mean) : SmoothSizes
{
    private readonly double _scale = mean / shape;
    private readonly bool _whole = double.IsInteger(shape);

    public override double Mean => mean;

    internal override LawKind Kind => _whole ? LawKind.Exact : LawKind.Continuous;

    internal override double Abscissa => -shape / mean;

    internal override int? Phases => _whole ? (int)shape : null;

    internal override HazardClass? KnownHazard => shape < 1 ? HazardClass.Decreasing : HazardClass.Increasing;

    // The gamma function of MathNet.Numerics is off by up to 23 ulps between 1 and 2.
    internal override double Precision => ((_whole ? 16 : 48) + (4 * Math.Sqrt(shape))) * Estimate.Epsilon;

    // Chernoff's bounds: P(S < a − √(2aL)) and P(S > a + √(2aL) + L) are below exp(−L) at the rate 1.
    private protected override double Bottom => _scale * Math.Max(0, shape - Math.Sqrt(94 * shape));

    private protected override double Top => _scale * (shape + Math.Sqrt(1490 * shape) + 745);

    /// <summary>The moment of a gamma law.</summary>
    public static double Moment(double shape, double scale, int order)
    {
        double product = 1;
        for (int k = 0; k < order && product is > 0 and < double.PositiveInfinity; k++)
        {
            product *= (shape + k) * scale;
        }

        return product;
    }

    /// <summary><see cref="JobSizes.SumsUpTo"/> for an Erlang law, by parts from one order to the next.</summary>
    public static (Complex Plain, Complex Sized)? ErlangSums(int order, double scale, Complex q, double size)
    {
        Complex rate = 1 + (q * scale), exponent = rate * (size / scale);
        if (Elementary.Norm(exponent) < (double)order * order)
        {
            return null;
        }

        Complex inverse = Elementary.Reciprocal(rate), edge = Elementary.Decay(exponent).Value;
        Complex sum = 1;
        for (int k = 1; k <= order; k++)
        {
            (sum, edge) = ((sum - edge) * inverse, edge * (size / scale / k));
        }

        return (sum, (sum - edge) * inverse * (order * scale));
    }

    public override string ToString() =>
        _whole ? $"erlang(k={Literal(shape)}, mean={Literal(mean)})" : $"gamma(shape={Literal(shape)}, mean={Literal(mean)})";

    internal override double Density(double size) =>
        size > 0 ? shape * IncompleteGamma.Kernel(shape, size / _scale) / size : size == 0 && shape < 1 ? double.PositiveInfinity : 0;

    internal override TransformValue Transform(Complex q)
    {
        // β = exp(−shape·ln(1 + z)) with z = q·scale.
        Complex z = q * _scale;
        (Complex log, Complex logRemainder) = Elementary.LogOnePlus(z);
        (Complex value, Complex complement, Complex remainder) = Elementary.Decay(shape * log);
        return new(value, complement, remainder + (shape * logRemainder), mean * (z + complement) / (1 + z));
    }

    internal override JobSizes Over(double capacity) => new GammaSizes(shape, mean / capacity);

    internal override double Sample(ref RandomStream random)
    {
        if (shape == 2)
        {
            return _scale * (random.NextExponential() + random.NextExponential());
        }

        // Marsaglia and Tsang's method. A shape below 1 is raised by 1, and the draw multiplied by U^(1/shape).
        double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3), c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = random.NextNormal(), root = 1 + (c * x), v = root * root * root, u = random.NextUniform();
            if (root > 0 && (u < 1 - (0.0331 * x * x * x * x) || Math.Log(u) < (0.5 * x * x) + (d * (1 - v + Math.Log(v)))))
            {
                return shape < 1 ? Math.Max(_scale * d * v * Math.Exp(-random.NextExponential() / shape), 1e-300) : _scale * d * v;
            }
        }
    }

    internal override (Complex Plain, Complex Sized)? SumsUpTo(Complex q, double size) =>
        _whole && (shape <= 12 || (size < 600 * _scale && q.Size * size > 4 * shape))
            ? ErlangSums((int)shape, _scale, q, size)
            : null;

    private protected override double HigherMoment(int order) => Moment(shape, _scale, order);

    private protected override double TailWithin(double size) => IncompleteGamma.Upper(shape, size / _scale);

    private protected override double PartialMomentWithin(int order, double size) =>
        Moment(order) * IncompleteGamma.Lower(shape + order, size / _scale);

    private protected override double ExcessWithin(double size) => _scale * IncompleteGamma.Excess(shape, size / _scale);

    private protected override double Panel(double size)
    {
        if (_whole && shape <= 8)
        {
            return PanelSwing * _scale;
        }

        // The logarithm of the density has the slope (shape − 1)/x − 1 and the curvature (1 − shape)/x².
        double x = size / _scale;
        return x == 0 ? 0 : _scale * Math.Min(
            Math.Min(2 * x, PanelSwing * x / Math.Abs(shape - 1 - x)), 2.5 * x / Math.Sqrt(Math.Abs(shape - 1)));
    }
}
