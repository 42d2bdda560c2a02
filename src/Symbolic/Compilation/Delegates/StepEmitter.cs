using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Generates the arithmetic of one step, which rounds as the interpreters do. Sums and products are written out in doubles, because the
/// runtime stops inlining after a few dozen operations on structures.
/// </summary>
/// <param name="code">Takes the instructions.</param>
/// <param name="mayDiffer">Whether it may instead round otherwise, where that is faster.</param>
[RequiresDynamicCode("It generates code.")]
internal sealed class StepEmitter(ILGenerator code, bool mayDiffer)
{
    private readonly Dictionary<(Type, int), LocalBuilder> _scratch = [];
    private int _used;

    private bool Joins => mayDiffer && Hardware.HasFusedMultiplyAdd;

    /// <summary>The step's value, which must be stored before the next step is made.</summary>
    /// <param name="operation">Its operation.</param>
    /// <param name="operands">Left, right and the third, if it has one.</param>
    /// <param name="isComplex">Whether it works in complex numbers.</param>
    /// <param name="isWide">Whether it works in double-doubles.</param>
    public Scalars Make(Operation operation, Scalars[] operands, bool isComplex, bool isWide)
    {
        (Scalars a, Scalars b, _used) = (operands[0], operands[^1], 0);
        return (operation, isComplex, isWide) switch
        {
            (Operation.Negate, _, _) => a.Map(part => -part),
            (Operation.Size, _, _) => Scalar.Abs(a.Real) + Scalar.Abs(a.Imaginary),
            (Operation.RealPart, _, _) => Scalars.Wide(a.Real, a.RealLow),
            (Operation.ImaginaryPart, _, _) => Scalars.Wide(a.Imaginary, a.ImaginaryLow),
            (Operation.Add, _, false) => Scalars.Complex(a.Real + b.Real, a.Imaginary + b.Imaginary),
            (Operation.Subtract, _, false) => Scalars.Complex(a.Real - b.Real, a.Imaginary - b.Imaginary),
            (Operation.Multiply, true, false) when Joins && a.Imaginary != Scalar.Zero && b.Imaginary != Scalar.Zero => Product(a, b),
            (Operation.Multiply, _, false) =>
                Scalars.Complex((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Imaginary * b.Real) + (a.Real * b.Imaginary)),
            (Operation.Divide, _, false) when b.Imaginary == Scalar.Zero => a.Map(part => part / b.Real),
            (_, false, false) => Real(operation, a.Real, operands[operands.Length / 2].Real, b.Real),
            (Operation.Divide, true, false) when Joins => Quotient(a, b),
            (Operation.Exp, true, false) when Joins => Unpack(Scalar.Call(QuickExp, a.Real, a.Imaginary), typeof(Complex)),
            (Operation.Divide, true, false) => Unpack(Scalar.Call(ComplexArithmetic.Divide, AsComplex(a), AsComplex(b)), typeof(Complex)),
            (Operation.Sqrt, true, false) => Unpack(Scalar.Call(ComplexArithmetic.Sqrt, AsComplex(a)), typeof(Complex)),
            (Operation.Exp, true, false) => Unpack(Scalar.Call(ComplexArithmetic.Exp, AsComplex(a)), typeof(Complex)),
            (_, true, false) =>
                Unpack(Scalar.Call(ComplexArithmetic.Compute, Code(operation), AsComplex(a), AsComplex(b)), typeof(Complex)),
            (Operation.Add, false, true) => WideSum(a, b),
            (Operation.Subtract, false, true) => WideSum(a, b.Map(part => -part)),
            (Operation.Multiply, false, true) when Hardware.HasFusedMultiplyAdd => WideProduct(a, b),
            (_, false, true) =>
                Unpack(Scalar.Call(WideArithmetic.ComputeReal, Code(operation), AsWide(a), AsWide(b)), typeof(DoubleDouble)),
            _ => Unpack(Scalar.Call(WideArithmetic.Compute, Code(operation), AsWideComplex(a), AsWideComplex(b)), typeof(WideComplex)),
        };
    }

    public static Scalar AsComplex(Scalars a) => New(typeof(Complex).GetConstructors()[0], a.Real, a.Imaginary);

    public static Scalar AsWide(Scalars a) => New(typeof(DoubleDouble).GetConstructors()[0], a.Real, a.RealLow);

    /// <summary>The double that lies so many doubles past an address.</summary>
    public static Scalar At(Action<ILGenerator> address, int place) => new(code =>
    {
        address(code);
        code.Emit(OpCodes.Ldc_I4, place * sizeof(double));
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Ldind_R8);
    });

    private static Scalar AsWideComplex(Scalars a) =>
        New(typeof(WideComplex).GetConstructors()[0], AsWide(a), AsWide(Scalars.Wide(a.Imaginary, a.ImaginaryLow)));

    private static Scalar New(System.Reflection.ConstructorInfo constructor, Scalar first, Scalar second) => new(code =>
    {
        first.Push(code);
        second.Push(code);
        code.Emit(OpCodes.Newobj, constructor);
    });

    private static Scalar Code(Operation operation) => new(code => code.Emit(OpCodes.Ldc_I4, (int)operation));

    private static Scalar Real(Operation operation, Scalar a, Scalar b, Scalar c) => operation switch
    {
        Operation.Abs => Scalar.Abs(a),
        Operation.Sqrt => Scalar.Call(Math.Sqrt, a),
        Operation.Exp => Scalar.Call(Math.Exp, a),
        Operation.Least => Scalar.Call(double.MinNative, a, b),
        Operation.MultiplyAdd => Scalar.Call(Math.FusedMultiplyAdd, a, b, c),
        Operation.MultiplySubtract => Scalar.Call(Math.FusedMultiplyAdd, a, b, -c),
        Operation.SubtractProduct => Scalar.Call(Math.FusedMultiplyAdd, -a, b, c),
        _ => Scalar.Call(RealArithmetic.Compute, Code(operation), a, b),
    };

    private static Scalars Product(Scalars a, Scalars b) => Scalars.Complex(
        Scalar.Call(Math.FusedMultiplyAdd, a.Real, b.Real, -(a.Imaginary * b.Imaginary)),
        Scalar.Call(Math.FusedMultiplyAdd, a.Real, b.Imaginary, a.Imaginary * b.Real));

    /// <summary>The kernels' exponential, in one lane. It is several times as fast as the system's three functions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Complex QuickExp(double x, double y)
    {
        LaneMath<NativeLanes>.Rotate(
            LaneMath<NativeLanes>.Exp(NativeLanes.All(x)), NativeLanes.All(y), out NativeLanes u, out NativeLanes v);
        return new Complex(u.First, v.First);
    }

    /// <summary>1/norm, or NaN where the norm has left the range of doubles, so that the point is done another way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Reciprocal(double norm) =>
        norm is > ComplexArithmetic.LeastNorm and < ComplexArithmetic.GreatestNorm ? 1 / norm : double.NaN;

    private Scalars Quotient(Scalars a, Scalars b)
    {
        Scalar scale = Let(Scalar.Call(Reciprocal, Scalar.Call(Math.FusedMultiplyAdd, b.Real, b.Real, b.Imaginary * b.Imaginary)));
        var inverse = Scalars.Complex(Let(b.Real * scale), Let(-(b.Imaginary * scale)));
        return a.Imaginary == Scalar.Zero ? inverse.Map(part => a.Real * part) : Product(a, inverse);
    }

    // These two are DoubleDouble's own operators.
    private Scalars WideSum(Scalars a, Scalars b)
    {
        Scalar sum = Let(a.Real + b.Real), taken = Let(sum - a.Real);
        return Normalized(sum, a.Real - (sum - taken) + (b.Real - taken) + (a.RealLow + b.RealLow));
    }

    private Scalars WideProduct(Scalars a, Scalars b)
    {
        Scalar product = Let(a.Real * b.Real);
        return Normalized(
            product, Scalar.Call(Math.FusedMultiplyAdd, a.Real, b.Real, -product) + ((a.Real * b.RealLow) + (a.RealLow * b.Real)));
    }

    private Scalars Normalized(Scalar large, Scalar small)
    {
        small = Let(small);
        Scalar sum = Let(large + small);
        return Scalars.Wide(sum, small - (sum - large));
    }

    private Scalars Unpack(Scalar value, Type type)
    {
        LocalBuilder local = Store(value, type);
        Scalar Part(int place) => At(code => code.Emit(OpCodes.Ldloca, local), place);
        return type == typeof(Complex) ? Scalars.Complex(Part(0), Part(1))
            : type == typeof(DoubleDouble) ? Scalars.Wide(Part(0), Part(1))
            : new Scalars(Part(0), Part(2), Part(1), Part(3));
    }

    private Scalar Let(Scalar value)
    {
        LocalBuilder local = Store(value, typeof(double));
        return new Scalar(code => code.Emit(OpCodes.Ldloc, local));
    }

    private LocalBuilder Store(Scalar value, Type type)
    {
        LocalBuilder local = _scratch.TryGetValue((type, ++_used), out LocalBuilder? known)
            ? known
            : _scratch[(type, _used)] = code.DeclareLocal(type);
        value.Push(code);
        code.Emit(OpCodes.Stloc, local);
        return local;
    }
}
