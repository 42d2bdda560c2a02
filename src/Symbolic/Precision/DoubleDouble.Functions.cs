namespace PsSymbolic.Symbolic;

// Each function is right to a few units of 2⁻¹⁰⁴ for an argument that is moved by as little.
internal readonly partial struct DoubleDouble
{
    private const int Steps = 64;

    public static DoubleDouble Pi => new(3.141592653589793, 1.2246467991473532e-16);

    private static DoubleDouble Ln2 => new(0.6931471805599453, 2.3190468138462996e-17);

    /// <summary>exp(x) = 2^(n/64)·exp(r), with |r| ≤ ln(2)/128, so that the terms from r⁷ on need only doubles.</summary>
    public static DoubleDouble Exp(DoubleDouble x)
    {
        if (!(Math.Abs(x.High) < 709))
        {
            // Below −709 the value is under the error that is allowed for an underflow.
            return x.High < 0 ? 0 : double.NaN;
        }

        double n = Math.Round(x.High * (Steps / 0.6931471805599453));
        DoubleDouble r = x - (Ln2.Scale(1.0 / Steps) * n), square = r * r;
        DoubleDouble[] inverse = Tables.InverseFactorials;
        double h = r.High;
        double far = h * ((1.0 / 5040) + (h * ((1.0 / 40320) + (h * ((1.0 / 362880) + (h * ((1.0 / 3628800) + (h / 39916800))))))));
        DoubleDouble high = inverse[4] + (inverse[5] * r) + ((inverse[6] + far) * square);
        DoubleDouble sum = 1 + r + (square * (0.5 + (inverse[3] * r))) + (square * square * high);
        return (sum * Tables.PowersOfTwo[(int)n & (Steps - 1)]).Scale(Math.ScaleB(1, (int)n >> 6));
    }

    /// <summary>One step of Newton's method from the logarithm in doubles, with its second-order term.</summary>
    public static DoubleDouble Ln(DoubleDouble x)
    {
        double guess = Math.Log(x.High);
        DoubleDouble gap = (x * Exp(-guess)) - 1;
        return Math.Abs(guess) < 660 ? guess + (gap - (gap.High * gap.High / 2)) : double.NaN;
    }

    public static (DoubleDouble Sin, DoubleDouble Cos) SinCos(DoubleDouble x)
    {
        if (!(Math.Abs(x.High) < 1e15))
        {
            return (double.NaN, double.NaN);
        }

        double quarters = Math.Round(x.High * (2 / Math.PI));
        DoubleDouble r = x - (Pi.Scale(0.5) * quarters), square = -(r * r), sin = 0, cos = 0;
        for (int k = 30; k >= 0; k -= 2)
        {
            (sin, cos) = ((sin * square) + Tables.InverseFactorials[k + 1], (cos * square) + Tables.InverseFactorials[k]);
        }

        sin *= r;
        return ((long)quarters & 3) switch { 0 => (sin, cos), 1 => (cos, -sin), 2 => (-sin, -cos), _ => (-cos, sin) };
    }

    /// <summary>The angle of x + iy: that in doubles, plus the tangent of what is left.</summary>
    public static DoubleDouble Atan2(DoubleDouble y, DoubleDouble x)
    {
        double guess = Math.Atan2(y.High + 0.0, x.High);
        (DoubleDouble sin, DoubleDouble cos) = SinCos(guess);
        return guess + (((y * cos) - (x * sin)) / ((x * cos) + (y * sin)));
    }

    public static DoubleDouble Sinh(DoubleDouble x) =>
        (Math.Abs(x.High) < 1 ? x * (Remainder(x, 1) + Remainder(-x, 1)) : Exp(x) - Exp(-x)).Scale(0.5);

    public static DoubleDouble Cosh(DoubleDouble x) => (Exp(x) + Exp(-x)).Scale(0.5);

    public static DoubleDouble Pow(DoubleDouble x, DoubleDouble y)
    {
        DoubleDouble size = Exp(y * Ln(Abs(x)));
        return x.High > 0 ? size : y.Low != 0 || !double.IsInteger(y.High) ? double.NaN : double.IsOddInteger(y.High) ? -size : size;
    }

    public static DoubleDouble Mod(DoubleDouble x, DoubleDouble period)
    {
        DoubleDouble quotient = x / period;
        double whole = Math.Floor(quotient.High);
        return x - (period * Normalized(whole, whole == quotient.High ? Math.Floor(quotient.Low) : 0));
    }

    /// <summary>As <see cref="ExpRemainder.Of"/>.</summary>
    public static DoubleDouble Remainder(DoubleDouble x, int order)
    {
        DoubleDouble sum = 1, term = 1;
        if (!(Math.Abs(x.High) <= order))
        {
            (sum, term) = (Exp(x), 1 / x);
            for (int k = 1; k <= order; k++)
            {
                sum = (sum - 1) * (term * k);
            }

            return sum;
        }

        for (int k = order + 1; Math.Abs(term.High) > 1e-33; k++)
        {
            term *= x * Tables.Reciprocals[k];
            sum += term;
        }

        return sum;
    }

    private static class Tables
    {
        public static readonly DoubleDouble[] Reciprocals = Of(5 * ExpRemainder.MostOrder, k => BigFloat.From(1, 128) / Math.Max(k, 1));

        public static readonly DoubleDouble[] InverseFactorials =
            Of(32, k => Enumerable.Range(1, k).Aggregate(BigFloat.From(1, 128), (value, factor) => value / factor));

        public static readonly DoubleDouble[] PowersOfTwo = Of(Steps, k => BigFloat.Exp(BigFloat.Ln(BigFloat.From(2, 128)) * k / Steps));

        private static DoubleDouble[] Of(int count, Func<int, BigFloat> value) =>
            [.. Enumerable.Range(0, count).Select(k => From(value(k)))];
    }
}
