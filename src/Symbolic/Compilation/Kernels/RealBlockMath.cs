using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>The cheap real operations over blocks, each in a pass of its own. A condition is a mask.</summary>
internal static unsafe class RealBlockMath<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(BlockMath<T>.Hot)]
    public static void Run(BlockStep step, Block a, Block b, Block c, Block target, double* end)
    {
        // The imaginary parts follow the real ones.
        Block imaginary = new(a.Start + T.Count, a.Stride);
        switch (step.Operation)
        {
            case Operation.Add: Each(Operation.Add, a, b, c, target, end); break;
            case Operation.Subtract: Each(Operation.Subtract, a, b, c, target, end); break;
            case Operation.Multiply: Each(Operation.Multiply, a, b, c, target, end); break;
            case Operation.Divide: Each(Operation.Divide, a, b, c, target, end); break;
            case Operation.Negate: Each(Operation.Negate, a, b, c, target, end); break;
            case Operation.Sqrt: Each(Operation.Sqrt, a, b, c, target, end); break;
            case Operation.Abs: Each(Operation.Abs, a, b, c, target, end); break;
            case Operation.Size: Each(Operation.Size, a, imaginary, c, target, end); break;
            case Operation.RealPart: Each(Operation.RealPart, a, b, c, target, end); break;
            case Operation.ImaginaryPart: Each(Operation.RealPart, imaginary, b, c, target, end); break;
            case Operation.Least: Each(Operation.Least, a, b, c, target, end); break;
            case Operation.Less: Each(Operation.Less, a, b, c, target, end); break;
            case Operation.LessOrEqual: Each(Operation.LessOrEqual, a, b, c, target, end); break;
            case Operation.Equal: Each(Operation.Equal, a, b, c, target, end); break;
            case Operation.And: Each(Operation.And, a, b, c, target, end); break;
            case Operation.Or: Each(Operation.Or, a, b, c, target, end); break;
            case Operation.Select: Each(Operation.Select, a, b, c, target, end); break;
            case Operation.MultiplyAdd: Each(Operation.MultiplyAdd, a, b, c, target, end); break;
            case Operation.MultiplySubtract: Each(Operation.MultiplySubtract, a, b, c, target, end); break;
            default: Each(Operation.SubtractProduct, a, b, c, target, end); break;
        }
    }

    /// <summary>Copies real values out, and says whether all are finite.</summary>
    [MethodImpl(BlockMath<T>.Hot)]
    public static bool CopyOut(Block block, double* target, int vectors)
    {
        T check = T.All(0);
        for (double* a = block.Start; vectors > 0; vectors--, a += block.Stride, target += T.Count)
        {
            check |= T.Load(a) - T.Load(a);
            T.Store(T.Load(a), target);
        }

        return T.IsZero(check);
    }

    [MethodImpl(BlockMath<T>.Hot)]
    public static void CopyIn(double* source, Block block, int vectors)
    {
        for (double* target = block.Start; vectors > 0; vectors--, source += T.Count, target += block.Stride)
        {
            T.Store(T.Load(source), target);
        }
    }

    [MethodImpl(BlockMath<T>.Hot)]
    public static bool AllHold(Block masks, int vectors)
    {
        T one = T.All(1), all = one;
        for (double* a = masks.Start; vectors > 0; vectors--, a += masks.Stride)
        {
            all &= T.Load(a);
        }

        return T.IsZero(all - one);
    }

    /// <summary>Inlined with a constant operation, this is a loop of just that operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Each(Operation operation, Block left, Block right, Block third, Block result, double* end)
    {
        double* a = left.Start, b = right.Start, c = third.Start;
        for (double* target = result.Start; target < end; a += left.Stride, b += right.Stride, c += third.Stride, target += result.Stride)
        {
            T x = T.Load(a);
            T.Store(
                operation switch
                {
                    Operation.Add => x + T.Load(b),
                    Operation.Subtract => x - T.Load(b),
                    Operation.Multiply => x * T.Load(b),
                    Operation.Divide => x / T.Load(b),
                    Operation.Negate => x ^ T.All(-0.0),
                    Operation.Sqrt => T.Sqrt(x),
                    Operation.Abs => T.Abs(x),
                    Operation.Size => T.Abs(x) + T.Abs(T.Load(b)),
                    Operation.Least => T.Select(T.Less(x, T.Load(b)), x, T.Load(b)),
                    Operation.Less => T.Less(x, T.Load(b)),
                    Operation.LessOrEqual => T.LessOrEqual(x, T.Load(b)),
                    Operation.Equal => T.Equal(x, T.Load(b)),
                    Operation.And => x & T.Load(b),
                    Operation.Or => x | T.Load(b),
                    Operation.Select => T.Select(T.Load(c), x, T.Load(b)),
                    Operation.MultiplyAdd => T.MultiplyAdd(x, T.Load(b), T.Load(c)),
                    Operation.MultiplySubtract => T.MultiplyAdd(x, T.Load(b), T.Load(c) ^ T.All(-0.0)),
                    Operation.SubtractProduct => T.MultiplyAdd(x ^ T.All(-0.0), T.Load(b), T.Load(c)),
                    _ => x,
                },
                target);
        }
    }
}
