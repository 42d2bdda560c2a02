using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>A complex number of two <see cref="DoubleDouble"/>s.</summary>
internal readonly struct WideComplex(DoubleDouble real, DoubleDouble imaginary)
{
    public readonly DoubleDouble Real = real, Imaginary = imaginary;

    public bool IsReal => Imaginary.High == 0;

    /// <summary>The squared modulus, or NaN where that has lost digits to the range of doubles.</summary>
    public DoubleDouble Norm => (Real * Real) + (Imaginary * Imaginary) is { High: > 1e-270 and < 1e290 } norm ? norm : double.NaN;

    public static implicit operator WideComplex(DoubleDouble value) => new(value, 0);

    public static WideComplex operator +(WideComplex a, WideComplex b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static WideComplex operator -(WideComplex a, WideComplex b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    public static WideComplex operator *(WideComplex a, WideComplex b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    public static WideComplex operator /(WideComplex a, WideComplex b)
    {
        DoubleDouble scale = 1 / b.Norm;
        return a * new WideComplex(b.Real * scale, -b.Imaginary * scale);
    }
}

/// <summary>Double-doubles, real and complex, with the branches of <see cref="ComplexArithmetic"/>.</summary>
internal readonly struct WideArithmetic : IFloatingArithmetic<WideComplex>
{
    private static readonly ConditionalWeakTable<Number, StrongBox<DoubleDouble>> Numbers = [];

    public static WideComplex From(Complex value) => new(value.Real, value.Imaginary);

    public static Complex Round(WideComplex value) => new(value.Real.High, value.Imaginary.High);

    public static DoubleDouble ComputeReal(Operation operation, DoubleDouble left, DoubleDouble right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        Operation.Negate => -left,
        Operation.Sqrt => DoubleDouble.Sqrt(left),
        Operation.Exp => DoubleDouble.Exp(left),
        Operation.Ln => DoubleDouble.Ln(left),
        Operation.Abs => DoubleDouble.Abs(left),
        Operation.Sin => DoubleDouble.SinCos(left).Sin,
        Operation.Cos => DoubleDouble.SinCos(left).Cos,
        Operation.Tan when DoubleDouble.SinCos(left) is var (sin, cos) => sin / cos,
        Operation.Atan => DoubleDouble.Atan2(left, 1),
        Operation.Sinh => DoubleDouble.Sinh(left),
        Operation.Cosh => DoubleDouble.Cosh(left),
        Operation.RealPart => left,
        Operation.Pow => DoubleDouble.Pow(left, right),
        Operation.Mod => DoubleDouble.Mod(left, right),
        Operation.Remainder => DoubleDouble.Remainder(left, (int)right.High),
        Operation.Less or Operation.LessOrEqual or Operation.Equal => RealArithmetic.Compute(operation, DoubleDouble.Order(left, right), 0),
        _ => RealArithmetic.Compute(operation, left.High, right.High),
    };

    public static WideComplex Compute(Operation operation, WideComplex left, WideComplex right)
    {
        (DoubleDouble x, DoubleDouble y) = (left.Real, left.Imaginary);
        if (left.IsReal && right.IsReal && !(operation is Operation.Sqrt or Operation.Ln && x.High < 0))
        {
            return ComputeReal(operation, x, right.Real);
        }

        return operation switch
        {
            Operation.Add => left + right,
            Operation.Subtract => left - right,
            Operation.Multiply => left * right,
            Operation.Divide => left / right,
            Operation.Negate => new WideComplex(-x, -y),
            Operation.Sqrt => Sqrt(left),
            Operation.Exp when (DoubleDouble.Exp(x), DoubleDouble.SinCos(y)) is var (size, (sin, cos)) =>
                new WideComplex(size * cos, size * sin),
            Operation.Ln => new WideComplex(DoubleDouble.Ln(left.Norm).Scale(0.5), DoubleDouble.Atan2(y, x)),
            Operation.Abs => DoubleDouble.Sqrt(left.Norm),
            Operation.Sin => Waves(x, y).Sin,
            Operation.Cos => Waves(x, y).Cos,
            Operation.Tan when Waves(x, y) is var (sin, cos) => sin / cos,
            Operation.Sinh when Waves(-y, x).Sin is var turned => new WideComplex(turned.Imaginary, -turned.Real),
            Operation.Cosh => Waves(-y, x).Cos,
            Operation.Size => (DoubleDouble)(Math.Abs(x.High) + Math.Abs(y.High)),
            Operation.RealPart => x,
            Operation.ImaginaryPart => y,
            _ => (DoubleDouble)double.NaN,
        };
    }

    public WideComplex Constant(FormulaGraph graph, Step step) => step.Operation switch
    {
        Operation.Number =>
            Numbers.GetValue(graph.Numbers[step.Left], n => new(DoubleDouble.From(BigFloat.FromRational(n.Value, 128)))).Value,
        Operation.Pi => DoubleDouble.Pi,
        _ => (DoubleDouble)graph.Rounded(step),
    };

    public WideComplex Apply(Operation operation, WideComplex left, WideComplex right) => Compute(operation, left, right);

    public WideComplex Select(WideComplex condition, WideComplex then, WideComplex otherwise) =>
        condition.Real.High == 1 ? then : otherwise;

    /// <summary>Two steps of Newton's method from the roots in doubles.</summary>
    public void Solve(ReadOnlySpan<WideComplex> coefficients, Span<WideComplex> roots)
    {
        Span<Complex> rough = stackalloc Complex[coefficients.Length], guesses = stackalloc Complex[roots.Length];
        for (int k = 0; k < rough.Length; k++)
        {
            rough[k] = Round(coefficients[k]);
        }

        default(ComplexArithmetic).Solve(rough, guesses);
        for (int k = 0; k < roots.Length; k++)
        {
            roots[k] = Newton(coefficients, Newton(coefficients, From(guesses[k])));
        }
    }

    private static WideComplex Newton(ReadOnlySpan<WideComplex> coefficients, WideComplex root)
    {
        WideComplex value = default, slope = default;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            (slope, value) = ((slope * root) + value, (value * root) + coefficients[k]);
        }

        return root - (value / slope);
    }

    private static WideComplex Sqrt(WideComplex value)
    {
        DoubleDouble large = DoubleDouble.Sqrt((DoubleDouble.Sqrt(value.Norm) + DoubleDouble.Abs(value.Real)).Scale(0.5));
        DoubleDouble small = value.Imaginary / large.Scale(2);
        return value.Real.High >= 0 ? new(large, small) : new(DoubleDouble.Abs(small), value.Imaginary.High < 0 ? -large : large);
    }

    /// <summary>The sine and cosine of x + iy.</summary>
    private static (WideComplex Sin, WideComplex Cos) Waves(DoubleDouble x, DoubleDouble y)
    {
        ((DoubleDouble sin, DoubleDouble cos), DoubleDouble sinh, DoubleDouble cosh) =
            (DoubleDouble.SinCos(x), DoubleDouble.Sinh(y), DoubleDouble.Cosh(y));
        return (new WideComplex(sin * cosh, cos * sinh), new WideComplex(cos * cosh, -sin * sinh));
    }
}
