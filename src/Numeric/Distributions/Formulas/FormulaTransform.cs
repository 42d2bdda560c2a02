using System.Collections.Concurrent;
using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// A law's transform given as a formula, with its moments. Near q = 0, where the formula's forms cancel, it goes by the power series,
/// or with more digits if a heavy tail leaves none.
/// </summary>
internal sealed class FormulaTransform
{
    private const int Terms = 44;

    private readonly Expr _formula;
    private readonly Interpreter _plain;
    private readonly FormulaGraph _whole, _wholeSlope, _remainder, _slope;

    // The moments of S/mean over their factorials, as far as they are finite.
    private readonly double[] _series;
    private readonly double _radius;

    // Whether the formula, as it is written, keeps its digits in doubles, for each two octaves of |q|.
    private readonly ConcurrentDictionary<int, bool> _keepsDigits = new(1, 32);
    private readonly Func<int, bool> _isSound;
    private readonly Lazy<double> _vanishing;

    public FormulaTransform(Expr given)
    {
        Symbol s = TransformReader.S;
        _formula = given / Limit(given);
        Expr derivative = _formula.Differentiate(s, 1, TransformReader.FromTheRight), mean = -Limit(derivative);
        Mean = TransformReader.Value(mean);
        if (!(Mean > 0 && double.IsFinite(Mean)))
        {
            throw Mean > 0
                ? new InvalidInputException("The law in lst(…) has an infinite mean. The transform's slope at s = 0 must be finite.")
                : TransformReader.NoLaw($"its mean would be {Require.Show(Mean)}");
        }

        _plain = new([_formula, derivative], [s]);
        (_isSound, _vanishing) = (IsSound, new(Vanishing));
        (_whole, _wholeSlope) = (new([_formula], [s], []), new([derivative], [s], []));
        (_remainder, _slope) = (new([_formula - 1 + (s * mean)], [s], []), new([derivative + mean], [s], []));
        _series = PowerSeries(mean) ?? FiniteMoments(derivative);
        if (_series.Any(term => !(term > 0)) || (_series.Length > 2 && _series[2] < 0.5 - 1e-12))
        {
            throw TransformReader.NoLaw("a moment or the variance would be negative");
        }

        _radius = _series.Length < Terms ? 0 : Math.Min(_series[^2] / _series[^1], Math.Pow(_series[^1], -1.0 / (Terms - 1))) / Mean;
        Abscissa = _radius > 0 ? -Edge() : 0;
    }

    public double Mean { get; }

    /// <summary>The transform converges for real q above this.</summary>
    public double Abscissa { get; }

    /// <summary>The least order whose moment is infinite, or infinity.</summary>
    public double TailIndex => _radius > 0 ? double.PositiveInfinity : _series.Length;

    /// <summary>The moment of S/<paramref name="capacity"/>.</summary>
    public double Moment(int order, double capacity) =>
        order < _series.Length ? _series[order] * IncompleteGamma.Factorial(order) * Math.Pow(Mean / capacity, order)
        : _radius == 0 ? double.PositiveInfinity
        : throw new LimitExceededException($"The order {order} is past the limit of {Terms - 1} for the moments of a law in lst(…).");

    /// <summary>The transform of (<paramref name="delay"/> + S)/<paramref name="capacity"/>.</summary>
    public Expr Formula(double delay, double capacity) =>
        (Expr.Exp(-delay * TransformReader.S) * _formula).Substitute(TransformReader.S, TransformReader.S / capacity);

    public TransformValue At(Complex q)
    {
        double modulus = q.Magnitude;
        if (modulus * Mean > 0.25)
        {
            Span<Complex> values = stackalloc Complex[2];
            _plain.Evaluate([q], values);
            return Complex.IsFinite(values[0]) && Complex.IsFinite(values[1]) && _keepsDigits.GetOrAdd(Math.ILogB(modulus) / 2, _isSound)
                ? TransformValue.OfSums(q, values[0], -values[1], 1, Mean)
                : TransformValue.OfSums(q, Closely(_whole, q), -Closely(_wholeSlope, q), 1, Mean);
        }

        Complex z = -q * Mean, rest = 0, restSlope = 0;
        if (modulus <= _radius / 3)
        {
            for (int k = _series.Length - 1; k >= 2; k--)
            {
                (rest, restSlope) = ((rest + _series[k]) * z, (restSlope + (k * _series[k])) * z);
            }

            (rest, restSlope) = (rest * z, -Mean * restSlope);
        }
        else
        {
            (rest, restSlope) = (Closely(_remainder, q), Closely(_slope, q));
        }

        return new(1 + z + rest, -z - rest, rest, restSlope);
    }

    private static Expr Limit(Expr of) => of.Limit(TransformReader.S, 0, TransformReader.FromTheRight);

    private static Complex? Enclosed(FormulaGraph graph, Complex q)
    {
        for (int bits = 128; bits <= 4096; bits *= 2)
        {
            Ball ball = new BallArithmetic(bits, default).Evaluate(graph, Ball.Exactly(BigComplex.From(q, bits)));
            if (ball.Radius.Log2 < Math.Max(ball.Size.Log2 - 54, -1000))
            {
                return ball.Middle.ToComplex();
            }
        }

        return null;
    }

    // Far to the right, parts of a formula such as 1/cosh(√s) pass the range of balls, long after the whole has vanished.
    private Complex Closely(FormulaGraph graph, Complex q) =>
        q.Real * Mean > 1e16 && q.Real >= _vanishing.Value ? 0
        : Enclosed(graph, q)
            ?? throw TransformReader.NoLaw($"it has no value at s = {Require.Show(q.Real)} + {Require.Show(q.Imaginary)}i");

    // A real part from which the transform is below the range of doubles, or infinity.
    private double Vanishing()
    {
        for (double q = 1e4 / Mean; q * Mean < 1e30; q *= 1e4)
        {
            if (Enclosed(_whole, q)?.Magnitude < 1e-300)
            {
                return q;
            }
        }

        return double.PositiveInfinity;
    }

    private bool IsSound(int octaves)
    {
        Complex q = Math.ScaleB(1, 2 * octaves) * new Complex(0.37, 1.9);
        Complex[] values = new Complex[2];
        _plain.Evaluate([q], values);
        double scale = Math.Min(1, Math.Max(1e3 * values[0].Magnitude, 1 / (q.Magnitude * Mean)));
        return (values[0] - Closely(_whole, q)).Magnitude <= 2e-14 * scale;
    }

    // Null if the transform has fractional powers or logarithms at 0, or is no law's.
    private double[]? PowerSeries(Expr mean)
    {
        double[] terms = new double[Terms];
        try
        {
            PowerSeries expansion = _formula.Series(TransformReader.S, Terms - 1, 0, TransformReader.FromTheRight);
            for (int k = 0; k < Terms; k++)
            {
                Expr term = expansion.Coefficient(k) / Expr.Pow(-mean, k);
                terms[k] = term.Contains(TransformReader.S) ? 0 : new CertifiedFormula(term, []).Evaluate().Value;
            }
        }
        catch (NotComputableException)
        {
            return null;
        }

        double z = -Math.Min(0.25, terms[^2] / terms[^1] / 4);
        double sum = z * z * terms.Skip(2).Reverse().Aggregate((high, term) => (high * z) + term);
        return terms.All(term => term > 0) && Math.Abs((Closely(_remainder, -z / Mean).Real / sum) - 1) < 1e-12 ? terms : null;
    }

    // A heavy tail: the derivatives have finite limits only up to some order.
    private double[] FiniteMoments(Expr derivative)
    {
        List<double> terms = [1, 1];
        while (terms[^1] > 0 && terms.Count < 12)
        {
            derivative = derivative.Differentiate(TransformReader.S, 1, TransformReader.FromTheRight);
            double term = TransformReader.Value(Limit(derivative)) / Math.Pow(-Mean, terms.Count) / IncompleteGamma.Factorial(terms.Count);
            if (double.IsPositiveInfinity(term))
            {
                return [.. terms];
            }

            terms.Add(term);
        }

        return terms[^1] > 0 && terms[2] >= 0.5
            ? throw new NotComputableException(
                "The law in lst(…) has no power series at s = 0 that the engine can find, nor an infinite moment.")
            : [.. terms];
    }

    // Left of 0 the transform is real and rises until its first singularity, which the series' radius says roughly where to seek.
    private double Edge()
    {
        Complex[] values = new Complex[2];
        double inside = 0, outside = _radius / 4, height = 1;
        bool Converges(double rate)
        {
            _plain.Evaluate([new Complex(-rate, 0)], values);
            return values[0].Real >= height && values[1].Real < 0 && Complex.IsFinite(values[1])
                && Math.Abs(values[0].Imaginary) <= 1e-12 * values[0].Real;
        }

        for (; Converges(outside); outside *= 1.02)
        {
            (inside, height) = (outside, values[0].Real);
        }

        return Bisection.Least(rate => !Converges(rate), inside, outside);
    }
}
