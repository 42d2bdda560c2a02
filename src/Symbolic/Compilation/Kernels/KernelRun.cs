using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>The spans of one call: input or output k of n points is at [k·n, (k+1)·n).</summary>
internal readonly unsafe struct KernelBuffers(double* inputReal, double* inputImaginary, double* real, double* imaginary, int points)
{
    public readonly double* InputReal = inputReal, InputImaginary = inputImaginary, Real = real, Imaginary = imaginary;
    public readonly int Points = points;
}

/// <summary>One call of a kernel on vectors of one width: its work space, and the loop over blocks.</summary>
internal readonly unsafe struct KernelRun<T>
    where T : unmanaged, ILanes<T>
{
    private const int BlockPoints = 128;
    private const int StackDoubles = 8192;
    private const int CacheLine = 64;

    private readonly KernelPlan plan;
    private readonly Complex[] hoisted;
    private readonly KernelBuffers buffers;
    private readonly double* uniforms;
    private readonly double* registers;
    private readonly int registerLength;

    private KernelRun(KernelPlan plan, Complex[] hoisted, KernelBuffers buffers, double* space, int registerLength)
    {
        (this.plan, this.hoisted, this.buffers, this.registerLength) = (plan, hoisted, buffers, registerLength);
        uniforms = (double*)(((nint)space + CacheLine - 1) & -CacheLine);
        registers = uniforms + (2 * T.Count * plan.UniformCount);
    }

    [SkipLocalsInit]
    public static void Run(KernelPlan plan, Complex[] hoisted, KernelBuffers buffers)
    {
        int blockPoints = Math.Min(plan.RegisterCount <= 16 ? BlockPoints : BlockPoints / 2, Vectors(buffers.Points) * T.Count);
        int length = (2 * T.Count * plan.UniformCount) + (2 * blockPoints * plan.RegisterCount) + (CacheLine / sizeof(double));
        double[]? rented = length > StackDoubles ? ArrayPool<double>.Shared.Rent(length) : null;
        Span<double> space = rented is null ? stackalloc double[length] : rented;
        fixed (double* start = space)
        {
            new KernelRun<T>(plan, hoisted, buffers, start, 2 * blockPoints).RunBlocks(blockPoints);
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    private static int Vectors(int points) => (points + T.Count - 1) / T.Count;

    private static double* Lane(Block block, int point) => block.Start + (point / T.Count * block.Stride) + (point % T.Count);

    private static Complex Read(Block block, int point) => new(Lane(block, point)[0], Lane(block, point)[T.Count]);

    private static void Write(Block block, int point, Complex value) =>
        (Lane(block, point)[0], Lane(block, point)[T.Count]) = (value.Real, value.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block At(int operand) =>
        operand >= 0 ? new(registers + (operand * registerLength), 2 * T.Count) : new(uniforms + (~operand * 2 * T.Count), 0);

    private void RunBlocks(int blockPoints)
    {
        for (int i = 0; i < plan.UniformCount; i++)
        {
            T.Store(T.All(hoisted[i].Real), At(~i).Start);
            T.Store(T.All(hoisted[i].Imaginary), At(~i).Start + T.Count);
        }

        for (int first = 0; first < buffers.Points; first += blockPoints)
        {
            int count = Math.Min(blockPoints, buffers.Points - first);
            LoadInputs(first, count);
            if (!plan.IsPointwise)
            {
                RunSteps(count);
            }

            if (plan.IsPointwise || !StoreOutputs(first, count))
            {
                Redo(first, count);
            }
        }
    }

    private void LoadInputs(int first, int count)
    {
        int whole = count / T.Count;
        for (int k = 0; k < plan.VaryingCount; k++)
        {
            double* real = buffers.InputReal + (k * buffers.Points) + first;
            double* imaginary = buffers.InputImaginary + (k * buffers.Points) + first;
            BlockMath<T>.CopyIn(real, imaginary, At(k).Start, whole);

            // The lanes past the last point repeat it.
            for (int i = whole * T.Count; i < Vectors(count) * T.Count; i++)
            {
                Write(At(k), i, new Complex(real[Math.Min(i, count - 1)], imaginary[Math.Min(i, count - 1)]));
            }
        }
    }

    private void RunSteps(int count)
    {
        int length = 2 * T.Count * Vectors(count);
        foreach (BlockStep step in plan.Steps)
        {
            Block left = At(step.Left), right = At(step.Right);
            double* target = registers + (step.Target * registerLength), end = target + length;
            switch (step.Operation)
            {
                case Operation.Add or Operation.Subtract or Operation.Negate:
                    // x − 2x is −x exactly, as the sum is rounded once.
                    double sign = step.Operation == Operation.Add ? 1 : step.Operation == Operation.Subtract ? -1 : -2;
                    BlockMath<T>.Add(left, right, sign, target, end);
                    break;
                case Operation.Multiply:
                    BlockMath<T>.Multiply(left, right, target, end);
                    break;
                case Operation.Divide:
                    BlockMath<T>.Divide(left, right, target, end);
                    break;
                case Operation.Sqrt:
                    BlockMath<T>.Sqrt(left.Start, target, end);
                    break;
                case Operation.Exp:
                    BlockMath<T>.Exp(left.Start, target, end);
                    break;
                case Operation.Ln:
                    BlockMath<T>.Ln(left.Start, target, end);
                    break;
                case Operation.Pow when left.Stride != 0:
                    BlockMath<T>.Ln(left.Start, target, end);
                    BlockMath<T>.Multiply(At(step.Target), right, target, end);
                    BlockMath<T>.Exp(target, target, end);
                    break;
                default:
                    RunByLane(step, Vectors(count) * T.Count);
                    break;
            }
        }
    }

    private void RunByLane(BlockStep step, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Complex left = Read(At(step.Left), i), right = Read(At(step.Right), i);
            Complex value = step.Operation == Operation.Select ? ComplexArithmetic.Choose(Read(At(step.Condition), i), left, right)
                : !Complex.IsFinite(left + right) ? Complex.NaN
                : ComplexArithmetic.Compute(step.Operation, left, right);
            Write(At(step.Target), i, value);
        }
    }

    /// <summary>Whether every value is finite.</summary>
    private bool StoreOutputs(int first, int count)
    {
        bool isFinite = true;
        for (int k = 0; k < plan.Outputs.Length; k++)
        {
            Block block = At(plan.Outputs[k]);
            double* real = buffers.Real + (k * buffers.Points) + first, imaginary = buffers.Imaginary + (k * buffers.Points) + first;
            int whole = block.Stride == 0 ? 0 : count / T.Count;
            isFinite &= BlockMath<T>.CopyOut(block.Start, real, imaginary, whole);
            for (int i = whole * T.Count; i < count; i++)
            {
                (real[i], imaginary[i]) = (Lane(block, i)[0], Lane(block, i)[T.Count]);
                isFinite &= double.IsFinite(real[i] + imaginary[i]);
            }
        }

        return isFinite;
    }

    /// <summary>Evaluates, one at a time and over the whole range of doubles, the points that the blocks left without a value.</summary>
    private void Redo(int first, int count)
    {
        int inputCount = plan.Graph.InputCount, outputCount = plan.Outputs.Length;
        Complex[] values = ArrayPool<Complex>.Shared.Rent(inputCount + outputCount);
        hoisted.AsSpan(plan.UniformCount).CopyTo(values.AsSpan(plan.VaryingCount));
        for (int i = 0; i < count; i++)
        {
            bool isDone = !plan.IsPointwise;
            for (int k = 0; k < outputCount && isDone; k++)
            {
                isDone = Complex.IsFinite(Read(At(plan.Outputs[k]), i));
            }

            if (isDone)
            {
                continue;
            }

            for (int k = 0; k < plan.VaryingCount; k++)
            {
                values[k] = Read(At(k), i);
            }

            plan.Evaluator.Evaluate(values.AsSpan(0, inputCount), values.AsSpan(inputCount, outputCount));
            for (int k = 0, place = first + i; k < outputCount; k++, place += buffers.Points)
            {
                (buffers.Real[place], buffers.Imaginary[place]) = (values[inputCount + k].Real, values[inputCount + k].Imaginary);
            }
        }

        ArrayPool<Complex>.Shared.Return(values);
    }
}
