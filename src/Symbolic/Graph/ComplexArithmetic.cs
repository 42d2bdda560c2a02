using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Complex doubles. On the negative real axis, roots and logarithms take the upper side whatever the sign of the zero, as exact
/// arithmetic does. Only real values have an order: comparing others gives NaN.
/// </summary>
internal readonly struct ComplexArithmetic : IFloatingArithmetic<Complex>
{
    /// <summary>Between these, a squared modulus has neither overflowed nor lost digits.</summary>
    public const double LeastNorm = 1e-290, GreatestNorm = 1e290;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Divide(Complex left, Complex right)
    {
        if (right.Imaginary == 0)
        {
            return new Complex(left.Real / right.Real, left.Imaginary / right.Real);
        }

        double norm = (right.Real * right.Real) + (right.Imaginary * right.Imaginary);
        if (norm is not (> LeastNorm and < GreatestNorm))
        {
            return left / right;
        }

        double scale = 1 / norm;
        return left * new Complex(right.Real * scale, -right.Imaginary * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Sqrt(Complex value)
    {
        double norm = (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
        if (norm is not (> LeastNorm and < GreatestNorm))
        {
            return Complex.Sqrt(UpperSide(value));
        }

        // The larger part of the root is √((|z| + |x|)/2), which does not cancel; the other follows from y = 2·re·im.
        double large = Math.Sqrt(0.5 * (Math.Sqrt(norm) + Math.Abs(value.Real))), small = value.Imaginary / (large + large);
        return value.Real >= 0 ? new Complex(large, small) : new Complex(Math.Abs(small), value.Imaginary < 0 ? -large : large);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Exp(Complex value)
    {
        double size = Math.Exp(value.Real);
        if (value.Imaginary == 0 || size == 0)
        {
            return size;
        }

        (double sin, double cos) = Math.SinCos(value.Imaginary);
        return new Complex(size * cos, size * sin);
    }

    public static Complex Compute(Operation operation, Complex left, Complex right)
    {
        switch (operation)
        {
            case Operation.Add:
                return left + right;
            case Operation.Subtract:
                return left - right;
            case Operation.Negate:
                return -left;
            case Operation.Size:
                return Math.Abs(left.Real) + Math.Abs(left.Imaginary);
            case Operation.RealPart:
                return left.Real;
            case Operation.ImaginaryPart:
                return left.Imaginary;
            case Operation.And or Operation.Or:
                return RealArithmetic.Compute(operation, left.Real, right.Real);
        }

        if (left.Imaginary == 0 && right.Imaginary == 0)
        {
            double real = RealArithmetic.Compute(operation, left.Real, right.Real);
            if (!double.IsNaN(real))
            {
                return real;
            }
        }

        return operation switch
        {
            Operation.Multiply => left * right,
            Operation.Divide => Divide(left, right),
            Operation.Sqrt => Sqrt(left),
            Operation.Exp => Exp(left),
            Operation.Ln => Ln(left),
            Operation.Pow => left == 0 && right.Real > 0 ? 0 : Exp(right * Ln(left)),
            Operation.Abs => Complex.Abs(left),
            Operation.Sin => Complex.Sin(left),
            Operation.Cos => Complex.Cos(left),
            Operation.Tan => Complex.Tan(left),
            Operation.Atan => Atan(left),
            Operation.Sinh => Complex.Sinh(left),
            Operation.Cosh => Complex.Cosh(left),
            _ => Complex.NaN,
        };
    }

    public static Complex Choose(Complex condition, Complex then, Complex otherwise) =>
        condition == 1 ? then : condition == 0 ? otherwise : Complex.NaN;

    public static Complex From(Complex value) => value;

    public static Complex Round(Complex value) => value;

    public Complex Constant(FormulaGraph graph, Step step) => graph.Rounded(step);

    public Complex Apply(Operation operation, Complex left, Complex right) => Compute(operation, left, right);

    public Complex Select(Complex condition, Complex then, Complex otherwise) => Choose(condition, then, otherwise);

    /// <summary>Aberth's simultaneous iteration (1973), until every value is within its own round-off.</summary>
    public void Solve(ReadOnlySpan<Complex> coefficients, Span<Complex> roots)
    {
        if (coefficients[^1] == 0)
        {
            roots.Fill(Complex.NaN);
            return;
        }

        for (; coefficients[0] == 0; coefficients = coefficients[1..], roots = roots[1..])
        {
            roots[0] = 0;
        }

        double radius = Math.Exp((Math.Log(coefficients[0].Magnitude) - Math.Log(coefficients[^1].Magnitude)) / roots.Length);
        for (int k = 0; k < roots.Length; k++)
        {
            roots[k] = Complex.FromPolarCoordinates(radius, ((2 * Math.PI * k) + 0.7) / roots.Length);
        }

        for (int round = 0, moving = 1; moving > 0; round++)
        {
            moving = 0;
            for (int k = 0; k < roots.Length; k++)
            {
                moving += Improve(coefficients, roots, k) ? 1 : 0;
            }

            if (round == 2000)
            {
                roots.Fill(Complex.NaN);
            }
        }
    }

    private static bool Improve(ReadOnlySpan<Complex> coefficients, Span<Complex> roots, int index)
    {
        Complex root = roots[index], value = 0, slope = 0, repulsion = 0;
        double noise = 0, size = root.Magnitude;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            slope = (slope * root) + value;
            value = (value * root) + coefficients[k];
            noise = (noise * size) + value.Magnitude;
        }

        for (int k = 0; k < roots.Length; k++)
        {
            repulsion += k == index ? 0 : 1 / (root - roots[k]);
        }

        roots[index] -= value == 0 ? 0 : value / (slope - (value * repulsion));
        return value.Magnitude > 1e-15 * noise;
    }

    private static Complex UpperSide(Complex value) => value.Imaginary == 0 ? value.Real : value;

    private static Complex Ln(Complex value) => Complex.Log(UpperSide(value));

    // atan z = (i/2)(ln(1 − iz) − ln(1 + iz)), or its series where that cancels.
    private static Complex Atan(Complex value)
    {
        Complex turned = new(-value.Imaginary, value.Real), square = value * value;
        return value.Magnitude < 0.01
            ? value * (1 - (square * ((1.0 / 3) - (square * (0.2 - (square / 7))))))
            : new Complex(0, 0.5) * (Ln(1 - turned) - Ln(1 + turned));
    }
}
