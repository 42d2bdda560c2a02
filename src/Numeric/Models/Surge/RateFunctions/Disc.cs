using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// A disc of the complex plane, centred on the real axis, that holds the values of an analytic function over another such disc.
/// Where the function may have a singularity the radius is infinite or NaN, so it fails every test of smallness.
/// </summary>
internal readonly record struct Disc(double Centre, double Radius)
{
    public static Disc operator +(Disc a, Disc b) => new(a.Centre + b.Centre, a.Radius + b.Radius);

    public static Disc operator -(Disc a) => new(-a.Centre, a.Radius);

    public static Disc operator *(Disc a, Disc b) =>
        new(a.Centre * b.Centre, Math.Abs(a.Centre) * b.Radius + Math.Abs(b.Centre) * a.Radius + a.Radius * b.Radius);

    // Each radius below is the Taylor series about the centre with every term taken by its modulus, or a bound on that.
    public Disc Apply(FunctionKind function) => function switch
    {
        FunctionKind.Exp => new(Math.Exp(Centre), Math.Exp(Centre + Radius) * Math.Min(1, Radius)),
        FunctionKind.Ln => new(Math.Log(Centre), Radius < Centre ? Radius / (Centre - Radius) : double.PositiveInfinity),
        FunctionKind.Sin => Wave(Math.Sin(Centre), Math.Cos(Centre)),
        FunctionKind.Cos => Wave(Math.Cos(Centre), Math.Sin(Centre)),
        FunctionKind.Tan => Apply(FunctionKind.Sin) * Apply(FunctionKind.Cos).Power(-1),
        FunctionKind.Atan => new(Math.Atan(Centre), Radius / Math.Pow(Math.Max(0, double.Hypot(Centre, 1) - Radius), 2)),
        FunctionKind.Sinh => Wave(Math.Sinh(Centre), Math.Cosh(Centre)),
        _ => Wave(Math.Cosh(Centre), Math.Sinh(Centre)),
    };

    public Disc Power(double exponent)
    {
        double modulus = Math.Abs(Centre);
        if (exponent >= 1 && double.IsInteger(exponent))
        {
            double reach = Math.Pow(modulus + Radius, exponent);
            return new(Math.Pow(Centre, exponent), Radius == 0 ? 0 : reach * Math.Min(1, exponent * Radius / (modulus + Radius)));
        }

        double value = Math.Pow(Centre, exponent), share = Radius / modulus, steep = Math.Abs(exponent);
        return new(value, share < 1 ? Math.Abs(value) * steep * share * Math.Pow(1 - share, -steep - 1) : double.PositiveInfinity);
    }

    private Disc Wave(double value, double slope) =>
        new(value, Math.Abs(value) * 2 * Math.Pow(Math.Sinh(Radius / 2), 2) + Math.Abs(slope) * Math.Sinh(Radius));
}
