using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>The values that a real function takes over a stretch, up to round-off. An unknown range is <see cref="All"/>.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High - Low;

    public double Middle => Low + Width / 2;

    public static Interval operator +(Interval a, Interval b) => Between(a.Low + b.Low, a.High + b.High);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(Interval a, Interval b) =>
        Between(Times(a.Low, b.Low), Times(a.Low, b.High)).Union(Between(Times(a.High, b.Low), Times(a.High, b.High)));

    public static Interval Between(double a, double b) => double.IsNaN(a) || double.IsNaN(b) ? All : new(Math.Min(a, b), Math.Max(a, b));

    public Interval Union(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>The range of a function that is monotone here.</summary>
    public Interval Monotone(Func<double, double> function) => Between(function(Low), function(High));

    public Interval Abs() => Low >= 0 ? this : High <= 0 ? -this : new(0, Math.Max(-Low, High));

    /// <summary>The part at or above 0, so that round-off does not take a root's argument out of its domain.</summary>
    public Interval NotNegative() => High < 0 ? this : new(Math.Max(Low, 0), High);

    public Interval Power(double exponent)
    {
        bool whole = double.IsInteger(exponent);
        var range = !whole ? NotNegative() : double.IsEvenInteger(exponent) ? Abs() : this;
        return exponent < 0 && range.Low < 0 && range.High >= 0
            ? All
            : Between(Math.Pow(range.Low + 0.0, exponent), Math.Pow(range.High, exponent));
    }

    public Interval Apply(FunctionKind function) => function switch
    {
        FunctionKind.Exp => Monotone(Math.Exp),
        FunctionKind.Ln => NotNegative().Monotone(Math.Log),
        FunctionKind.Sin => Wave(Math.Sin, Math.PI / 2),
        FunctionKind.Cos => Wave(Math.Cos, 0),
        FunctionKind.Tan => Meets(Math.PI / 2, Math.PI) ? All : Monotone(Math.Tan),
        FunctionKind.Atan => Monotone(Math.Atan),
        FunctionKind.Sinh => Monotone(Math.Sinh),
        _ => Abs().Monotone(Math.Cosh),
    };

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    private Interval Wave(Func<double, double> wave, double crest)
    {
        if (!(Width < Math.Tau))
        {
            return new(-1, 1);
        }

        var ends = Monotone(wave);
        return new(Meets(crest + Math.PI, Math.Tau) ? -1 : ends.Low, Meets(crest, Math.Tau) ? 1 : ends.High);
    }

    private bool Meets(double point, double period) => !(Math.Ceiling((Low - point) / period) > Math.Floor((High - point) / period));
}
