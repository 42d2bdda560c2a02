using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Does a run of cheap steps for the points from <paramref name="registers"/> up to <paramref name="end"/> in register 0.
/// </summary>
internal unsafe delegate void FusedLoop(double* registers, double* end, double* uniforms);

/// <summary>
/// Generates one loop for each run of a plan's cheap steps, which keeps their values in the processor's registers and gives the same
/// bits as the passes that it replaces. That is done once the kernel has had enough points to repay it, and where code can be generated.
/// </summary>
internal sealed unsafe class FusedLoops(KernelPlan plan)
{
    private const int PointsUnfused = 4096, LongestRun = 4000;

    private (FusedLoop? Loop, int Length)[]? _wide, _native;
    private long _points;

    /// <summary>For each step that starts a run, its loop and its length; or null while the steps are to be done one by one.</summary>
    public (FusedLoop? Loop, int Length)[]? For<T>(int pointCount)
        where T : unmanaged, ILanes<T>
    {
        if (!RuntimeFeature.IsDynamicCodeSupported || (_points < PointsUnfused && (_points += pointCount) < PointsUnfused))
        {
            return null;
        }

        return typeof(T) == typeof(WideLanes) ? _wide ??= Generate(typeof(Vector512<double>), T.Count, WideOperation)
            : typeof(T) == typeof(NativeLanes) ? _native ??= Generate(typeof(Vector<double>), T.Count, NativeOperation)
            : null;
    }

    // The runtime's own operations are called, as so many wrappers would be past what its compiler inlines.
    private static Delegate NativeOperation(Operation operation) => operation switch
    {
        Operation.Negate => new Func<Vector<double>, Vector<double>>(Vector.Negate),
        Operation.Abs => new Func<Vector<double>, Vector<double>>(Vector.Abs),
        Operation.Sqrt => new Func<Vector<double>, Vector<double>>(Vector.SquareRoot),
        Operation.Select => new Func<Vector<double>, Vector<double>, Vector<double>, Vector<double>>(Vector.ConditionalSelect),
        Operation.MultiplyAdd => new Func<Vector<double>, Vector<double>, Vector<double>, Vector<double>>(Vector.MultiplyAddEstimate),
        _ => (Func<Vector<double>, Vector<double>, Vector<double>>)(operation switch
        {
            Operation.Add => Vector.Add,
            Operation.Subtract => Vector.Subtract,
            Operation.Multiply => Vector.Multiply,
            Operation.Divide => Vector.Divide,
            Operation.Least => Vector.MinNative,
            Operation.Less => Vector.LessThan<double>,
            Operation.LessOrEqual => Vector.LessThanOrEqual<double>,
            Operation.Equal => Vector.Equals<double>,
            Operation.And => Vector.BitwiseAnd,
            _ => Vector.BitwiseOr,
        }),
    };

    private static Delegate WideOperation(Operation operation) => operation switch
    {
        Operation.Negate => new Func<Vector512<double>, Vector512<double>>(Vector512.Negate),
        Operation.Abs => new Func<Vector512<double>, Vector512<double>>(Vector512.Abs),
        Operation.Sqrt => new Func<Vector512<double>, Vector512<double>>(Vector512.Sqrt),
        Operation.Select or Operation.MultiplyAdd => (Func<Vector512<double>, Vector512<double>, Vector512<double>, Vector512<double>>)(
            operation == Operation.Select ? Vector512.ConditionalSelect : Vector512.FusedMultiplyAdd),
        _ => (Func<Vector512<double>, Vector512<double>, Vector512<double>>)(operation switch
        {
            Operation.Add => Vector512.Add,
            Operation.Subtract => Vector512.Subtract,
            Operation.Multiply => Vector512.Multiply,
            Operation.Divide => Vector512.Divide,
            Operation.Least => Vector512.MinNative,
            Operation.Less => Vector512.LessThan,
            Operation.LessOrEqual => Vector512.LessThanOrEqual,
            Operation.Equal => Vector512.Equals,
            Operation.And => Vector512.BitwiseAnd,
            _ => Vector512.BitwiseOr,
        }),
    };

    [RequiresDynamicCode("It generates code.")]
    private (FusedLoop? Loop, int Length)[] Generate(Type vector, int lanes, Func<Operation, Delegate> operations)
    {
        var loops = new (FusedLoop? Loop, int Length)[plan.Steps.Length];
        for (int first = 0, length; first < loops.Length; first += Math.Max(length, 1))
        {
            length = plan.Steps.Skip(first).TakeWhile(step => step.IsCheap).Count();
            loops[first] =
                (length is > 1 and <= LongestRun ? Emit(plan.Steps.AsSpan(first, length), vector, lanes, operations) : null, length);
        }

        return loops;
    }

    [RequiresDynamicCode("It generates code.")]
    private FusedLoop Emit(ReadOnlySpan<BlockStep> steps, Type vector, int lanes, Func<Operation, Delegate> operations)
    {
        Type[] arguments = [typeof(object), typeof(double*), typeof(double*), typeof(double*)];
        var method = new DynamicMethod("Loop", null, arguments, typeof(FusedLoops).Module, skipVisibility: true) { InitLocals = false };
        ILGenerator code = method.GetILGenerator();
        Dictionary<int, LocalBuilder> locals = [];
        void Address(int operand, int part)
        {
            code.Emit(operand >= 0 ? OpCodes.Ldarg_1 : OpCodes.Ldarg_3);
            int start = plan.Parts * (operand >= 0 ? operand * plan.BlockPoints : ~operand * lanes);
            code.Emit(OpCodes.Ldc_I4, sizeof(double) * (start + (part * lanes)));
            code.Emit(OpCodes.Add);
        }

        void Load(int operand, int part = 0)
        {
            if (locals.TryGetValue(operand, out LocalBuilder? local))
            {
                code.Emit(OpCodes.Ldloc, local);
                return;
            }

            Address(operand, part);
            code.Emit(OpCodes.Ldobj, vector);
        }

        void Call(Operation operation) => code.Emit(OpCodes.Call, operations(operation).Method);

        Label top = code.DefineLabel();
        code.MarkLabel(top);
        foreach (BlockStep step in steps)
        {
            Write(step, Load, Call);
            code.Emit(OpCodes.Stloc, locals[step.Target] = code.DeclareLocal(vector));
            if (step.IsKept)
            {
                Address(step.Target, 0);
                Load(step.Target);
                code.Emit(OpCodes.Stobj, vector);
            }

            if (step.Widens)
            {
                Address(step.Target, 1);
                code.Emit(OpCodes.Initobj, vector);
            }
        }

        Address(0, plan.Parts);
        code.Emit(OpCodes.Dup);
        code.Emit(OpCodes.Starg_S, (byte)1);
        code.Emit(OpCodes.Ldarg_2);
        code.Emit(OpCodes.Blt_Un, top);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<FusedLoop>(this);
    }

    private static void Write(BlockStep step, Action<int, int> load, Action<Operation> call)
    {
        void Put(int operand, Operation? then = null, int part = 0)
        {
            load(operand, part);
            if (then is { } operation)
            {
                call(operation);
            }
        }

        switch (step.Operation)
        {
            case Operation.RealPart or Operation.ImaginaryPart:
                Put(step.Left, part: step.Operation == Operation.RealPart ? 0 : 1);
                break;
            case Operation.Size:
                Put(step.Left, Operation.Abs);
                Put(step.Left, Operation.Abs, part: 1);
                call(Operation.Add);
                break;
            case Operation.Select:
                Put(step.Condition);
                Put(step.Left);
                Put(step.Right, Operation.Select);
                break;
            case > Operation.Select:
                Put(step.Left, step.Operation == Operation.SubtractProduct ? Operation.Negate : null);
                Put(step.Right);
                Put(step.Condition, step.Operation == Operation.MultiplySubtract ? Operation.Negate : null);
                call(Operation.MultiplyAdd);
                break;
            case >= Operation.Add:
                Put(step.Left);
                Put(step.Right, step.Operation);
                break;
            default:
                Put(step.Left, step.Operation);
                break;
        }
    }
}
