using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>The methods that generated code calls for each operation and type of number. They round as the interpreters do.</summary>
internal static class EmittedOperations
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A method of the operands that the operation has, or one that takes the operation and two operands.</summary>
    public static MethodInfo Find(Operation operation, Type type, bool isRightReal) => (
        type == typeof(double) ? ForReal(operation)
        : type == typeof(Complex) ? ForComplex(operation, isRightReal)
        : type == typeof(DoubleDouble) ? ForWide(operation)
        : WideArithmetic.Compute).Method;

    /// <summary>The method that makes a number from its doubles.</summary>
    public static MethodInfo Creation(Type type) =>
        (type == typeof(Complex) ? NewComplex : type == typeof(DoubleDouble) ? NewWide : (Delegate)NewWideComplex).Method;

    /// <summary>The methods that take a number from one type to another, in order. A narrower type keeps the real part, rounded.</summary>
    public static MethodInfo[] Conversions(Type from, Type to)
    {
        Delegate[] all = [ToComplex, ToWide, ToWideComplex, WideArithmetic.From, WideArithmetic.Round, RealPart, WideRealPart, High];
        MethodInfo? Direct(Type a, Type b) =>
            all.Select(way => way.Method).FirstOrDefault(way => way.ReturnType == b && way.GetParameters()[0].ParameterType == a);
        Type between = from == typeof(DoubleDouble) ? typeof(double) : typeof(DoubleDouble);
        return from == to ? [] : Direct(from, to) is { } direct ? [direct] : [Direct(from, between)!, Direct(between, to)!];
    }

    private static Delegate ForReal(Operation operation) => operation switch
    {
        Operation.Size or Operation.Abs => new Func<double, double>(Math.Abs),
        Operation.Sqrt => Math.Sqrt,
        Operation.Exp => Math.Exp,
        _ => RealArithmetic.Compute,
    };

    private static Delegate ForComplex(Operation operation, bool isRightReal) => operation switch
    {
        Operation.Add => Add,
        Operation.Subtract => Subtract,
        Operation.Multiply => isRightReal ? Scale : (Delegate)Multiply,
        Operation.Divide => ComplexArithmetic.Divide,
        Operation.Negate => Negate,
        Operation.Sqrt => ComplexArithmetic.Sqrt,
        Operation.Exp => ComplexArithmetic.Exp,
        Operation.Size => Size,
        Operation.RealPart => RealPart,
        Operation.ImaginaryPart => ImaginaryPart,
        _ => ComplexArithmetic.Compute,
    };

    private static Delegate ForWide(Operation operation) => operation switch
    {
        Operation.Add => WideAdd,
        Operation.Subtract => WideSubtract,
        Operation.Multiply => WideMultiply,
        Operation.Size => WideSize,
        _ => WideArithmetic.ComputeReal,
    };

    [MethodImpl(Inline)]
    private static Complex NewComplex(double real, double imaginary) => new(real, imaginary);

    [MethodImpl(Inline)]
    private static DoubleDouble NewWide(double high, double low) => new(high, low);

    [MethodImpl(Inline)]
    private static WideComplex NewWideComplex(double a, double b, double c, double d) => new(new(a, b), new(c, d));

    [MethodImpl(Inline)]
    private static Complex ToComplex(double a) => new(a, 0);

    [MethodImpl(Inline)]
    private static DoubleDouble ToWide(double a) => new(a, 0);

    [MethodImpl(Inline)]
    private static WideComplex ToWideComplex(DoubleDouble a) => new(a, default);

    [MethodImpl(Inline)]
    private static double RealPart(Complex a) => a.Real;

    [MethodImpl(Inline)]
    private static double ImaginaryPart(Complex a) => a.Imaginary;

    [MethodImpl(Inline)]
    private static DoubleDouble WideRealPart(WideComplex a) => a.Real;

    [MethodImpl(Inline)]
    private static double High(DoubleDouble a) => a.High;

    [MethodImpl(Inline)]
    private static Complex Add(Complex a, Complex b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Inline)]
    private static Complex Subtract(Complex a, Complex b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Inline)]
    private static Complex Multiply(Complex a, Complex b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Imaginary * b.Real) + (a.Real * b.Imaginary));

    [MethodImpl(Inline)]
    private static Complex Scale(Complex a, double factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(Inline)]
    private static Complex Negate(Complex a) => new(-a.Real, -a.Imaginary);

    [MethodImpl(Inline)]
    private static double Size(Complex a) => Math.Abs(a.Real) + Math.Abs(a.Imaginary);

    [MethodImpl(Inline)]
    private static DoubleDouble WideAdd(DoubleDouble a, DoubleDouble b) => a + b;

    [MethodImpl(Inline)]
    private static DoubleDouble WideSubtract(DoubleDouble a, DoubleDouble b) => a - b;

    [MethodImpl(Inline)]
    private static DoubleDouble WideMultiply(DoubleDouble a, DoubleDouble b) => a * b;

    [MethodImpl(Inline)]
    private static double WideSize(DoubleDouble a) => Math.Abs(a.High);
}
