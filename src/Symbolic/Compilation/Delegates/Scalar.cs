using System.Reflection.Emit;

namespace PsSymbolic.Symbolic;

/// <summary>A double in generated code: the instructions that put it on the stack.</summary>
internal sealed class Scalar(Action<ILGenerator> push)
{
    /// <summary>A part that a number of its kind does not have.</summary>
    public static Scalar Zero { get; } = 0.0;

    public static implicit operator Scalar(double value) => new(code => code.Emit(OpCodes.Ldc_R8, value));

    public static Scalar operator -(Scalar a) => a == Zero ? a : Of(OpCodes.Neg, a);

    public static Scalar operator +(Scalar a, Scalar b) => a == Zero ? b : b == Zero ? a : Of(OpCodes.Add, a, b);

    public static Scalar operator -(Scalar a, Scalar b) => a == Zero ? -b : b == Zero ? a : Of(OpCodes.Sub, a, b);

    public static Scalar operator *(Scalar a, Scalar b) => a == Zero || b == Zero ? Zero : Of(OpCodes.Mul, a, b);

    public static Scalar operator /(Scalar a, Scalar b) => a == Zero ? a : Of(OpCodes.Div, a, b);

    public static Scalar Abs(Scalar a) => a == Zero ? a : Call(new Func<double, double>(Math.Abs), a);

    public static Scalar Call(Delegate function, params Scalar[] arguments) => new(code =>
    {
        Array.ForEach(arguments, argument => argument.Push(code));
        code.Emit(OpCodes.Call, function.Method);
    });

    public void Push(ILGenerator code) => push(code);

    private static Scalar Of(OpCode instruction, params Scalar[] operands) => new(code =>
    {
        Array.ForEach(operands, operand => operand.Push(code));
        code.Emit(instruction);
    });
}

/// <summary>A number in generated code: its real and imaginary parts, and their low parts if it is a double-double.</summary>
internal sealed record Scalars(Scalar Real, Scalar Imaginary, Scalar RealLow, Scalar ImaginaryLow)
{
    public static implicit operator Scalars(Scalar real) => Complex(real, Scalar.Zero);

    public static Scalars Complex(Scalar real, Scalar imaginary) => new(real, imaginary, Scalar.Zero, Scalar.Zero);

    public static Scalars Wide(Scalar high, Scalar low) => new(high, Scalar.Zero, low, Scalar.Zero);

    public Scalars Map(Func<Scalar, Scalar> image) => new(image(Real), image(Imaginary), image(RealLow), image(ImaginaryLow));
}
