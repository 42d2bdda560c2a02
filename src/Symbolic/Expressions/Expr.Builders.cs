namespace PsSymbolic.Symbolic;

public abstract partial class Expr
{
    /// <summary>The number π.</summary>
    public static Expr Pi => Constant.Of(ConstantKind.Pi);

    /// <summary>The number e, which is held as <c>exp(1)</c>.</summary>
    public static Expr E => Exp(One);

    /// <summary>Positive infinity, for limits, bounds and moments that diverge.</summary>
    public static Expr Infinity => Constant.Of(ConstantKind.Infinity);

    internal static Expr Zero { get; } = new Number(0);

    internal static Expr One { get; } = new Number(1);

    internal static Expr MinusOne { get; } = new Number(-1);

    internal static Expr Half { get; } = new Number(new Rational(1, 2));

    /// <summary>A whole number as a formula.</summary>
    public static implicit operator Expr(long value) => new Number(value);

    /// <summary>A fraction as a formula.</summary>
    public static implicit operator Expr(Rational value) => new Number(value);

    /// <summary>The shortest decimal that rounds to the double, so that 0.1 is 1/10.</summary>
    public static implicit operator Expr(double value) =>
        double.IsInfinity(value) ? Math.Sign(value) * Infinity : new Number(Rational.FromDouble(value));

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr value) => Multiply(MinusOne, value);

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr left, Expr right) => Add(left, right);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr left, Expr right) => Add(left, -right);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr left, Expr right) => Multiply(left, right);

    /// <summary>The quotient.</summary>
    /// <exception cref="InvalidInputException">The divisor is the number 0.</exception>
    public static Expr operator /(Expr left, Expr right) => Multiply(left, Pow(right, MinusOne));

    /// <summary>The sum of any number of terms.</summary>
    public static Expr Add(params IEnumerable<Expr> terms) => Sum.Of(terms);

    /// <summary>The product of any number of factors.</summary>
    public static Expr Multiply(params IEnumerable<Expr> factors) => Product.Of(factors);

    /// <summary>The principal value of <paramref name="value"/> to the power <paramref name="exponent"/>.</summary>
    /// <exception cref="LimitExceededException">The exponent, or the number that results, is too large.</exception>
    public static Expr Pow(Expr value, Expr exponent) => Power.Of(value, exponent);

    /// <summary>The principal square root, which is held as the power 1/2.</summary>
    public static Expr Sqrt(Expr value) => Pow(value, Half);

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr value) => FunctionCall.Of(FunctionKind.Exp, value);

    /// <summary>The principal natural logarithm.</summary>
    public static Expr Ln(Expr value) => FunctionCall.Of(FunctionKind.Ln, value);

    /// <summary>The absolute value, or modulus.</summary>
    public static Expr Abs(Expr value) => FunctionCall.Of(FunctionKind.Abs, value);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr value) => FunctionCall.Of(FunctionKind.Sin, value);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr value) => FunctionCall.Of(FunctionKind.Cos, value);

    /// <summary>The tangent.</summary>
    public static Expr Tan(Expr value) => FunctionCall.Of(FunctionKind.Tan, value);

    /// <summary>The principal inverse tangent.</summary>
    public static Expr Atan(Expr value) => FunctionCall.Of(FunctionKind.Atan, value);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr value) => FunctionCall.Of(FunctionKind.Sinh, value);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr value) => FunctionCall.Of(FunctionKind.Cosh, value);

    /// <summary>The lesser of two real values.</summary>
    public static Expr Min(Expr left, Expr right) => FunctionCall.Of(FunctionKind.Min, left, right);

    /// <summary>The greater of two real values.</summary>
    public static Expr Max(Expr left, Expr right) => FunctionCall.Of(FunctionKind.Max, left, right);

    /// <summary>value − period·⌊value/period⌋ for real values, which has the sign of the period.</summary>
    public static Expr Mod(Expr value, Expr period) => FunctionCall.Of(FunctionKind.Mod, value, period);

    /// <summary><paramref name="then"/> where the condition holds, and <paramref name="otherwise"/> elsewhere.</summary>
    public static Expr If(Comparison condition, Expr then, Expr otherwise) => Conditional.Of(condition, then, otherwise);

    /// <summary>The sum of <paramref name="term"/> over the roots of a polynomial in <paramref name="root"/>, with multiplicity.</summary>
    public static Expr SumOverRoots(Symbol root, Expr polynomial, Expr term) => RootSum.Of(root, polynomial, term);
}
