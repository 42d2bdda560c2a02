using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>The spans of one call: input or output k of n points is at [k·n, (k+1)·n). A real kernel has no imaginary ones.</summary>
internal readonly unsafe struct KernelBuffers(double* inputReal, double* inputImaginary, double* real, double* imaginary, int points)
{
    public readonly double* InputReal = inputReal, InputImaginary = inputImaginary, Real = real, Imaginary = imaginary;
    public readonly int Points = points;
}

/// <summary>One call of a kernel on vectors of one width: its work space, and the loop over blocks.</summary>
internal readonly unsafe struct KernelRun<T>
    where T : unmanaged, ILanes<T>
{
    private const int StackDoubles = 8192;
    private const int CacheLine = 64;

    private readonly KernelPlan _plan;
    private readonly Complex[] _hoisted;
    private readonly KernelBuffers _buffers;
    private readonly double* _uniforms;
    private readonly double* _registers;
    private readonly int _stride, _registerLength;
    private readonly bool _isComplex;

    private KernelRun(KernelPlan plan, Complex[] hoisted, KernelBuffers buffers, double* space)
    {
        (_plan, _hoisted, _buffers, _isComplex) = (plan, hoisted, buffers, plan.Graph.Signature.IsComplex);
        (_stride, _registerLength) = (plan.Parts * T.Count, plan.Parts * plan.BlockPoints);
        _uniforms = (double*)(((nint)space + CacheLine - 1) & -CacheLine);
        _registers = _uniforms + (_stride * plan.UniformCount);
    }

    [SkipLocalsInit]
    public static void Run(KernelPlan plan, Complex[] hoisted, KernelBuffers buffers)
    {
        int length =
            (plan.Parts * ((T.Count * plan.UniformCount) + (plan.BlockPoints * plan.RegisterCount))) + (CacheLine / sizeof(double));
        double[]? rented = length > StackDoubles ? ArrayPool<double>.Shared.Rent(length) : null;
        Span<double> space = rented is null ? stackalloc double[length] : rented;
        fixed (double* start = space)
        {
            new KernelRun<T>(plan, hoisted, buffers, start).RunBlocks();
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    private static int Vectors(int points) => (points + T.Count - 1) / T.Count;

    private static double* Lane(Block block, int point) => block.Start + (point / T.Count * block.Stride) + (point % T.Count);

    private static Complex Read(Block block, int point, bool isComplex) =>
        new(Lane(block, point)[0], isComplex ? Lane(block, point)[T.Count] : 0);

    private static bool Holds(Block masks, int point) => *(long*)Lane(masks, point) != 0;

    private void Write(Block block, int point, Complex value)
    {
        Lane(block, point)[_stride - T.Count] = value.Imaginary;
        Lane(block, point)[0] = value.Real;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block At(int operand) =>
        operand >= 0 ? new(_registers + (operand * _registerLength), _stride) : new(_uniforms + (~operand * _stride), 0);

    private void RunBlocks()
    {
        for (int i = 0; i < _plan.UniformCount; i++)
        {
            T.Store(T.All(_hoisted[i].Imaginary), At(~i).Start + _stride - T.Count);
            T.Store(T.All(_hoisted[i].Real), At(~i).Start);
        }

        (FusedLoop? Loop, int Length)[]? loops = _plan.Accepted is null || _plan.IsPointwise ? null : _plan.Loops.For<T>(_buffers.Points);
        for (int first = 0; first < _buffers.Points; first += _plan.BlockPoints)
        {
            int count = Math.Min(_plan.BlockPoints, _buffers.Points - first);
            LoadInputs(first, count);
            if (!_plan.IsPointwise)
            {
                RunSteps(count, loops);
            }

            if (_plan.IsPointwise || !StoreOutputs(first, count) ||
                (_plan.Accepted is { } masks && !RealBlockMath<T>.AllHold(At(masks), Vectors(count))))
            {
                Redo(first, count);
            }
        }
    }

    private void LoadInputs(int first, int count)
    {
        int whole = count / T.Count;
        for (int k = 0; k < _plan.VaryingCount; k++)
        {
            double* real = _buffers.InputReal + (k * _buffers.Points) + first;
            double* imaginary = _buffers.InputImaginary + (k * _buffers.Points) + first;
            if (_isComplex)
            {
                BlockMath<T>.CopyIn(real, imaginary, At(k).Start, whole);
            }
            else
            {
                RealBlockMath<T>.CopyIn(real, At(k), whole);
                ClearImaginary(At(k), whole);
            }

            // The lanes past the last point repeat it.
            for (int i = whole * T.Count; i < Vectors(count) * T.Count; i++)
            {
                Write(At(k), i, new Complex(real[Math.Min(i, count - 1)], _isComplex ? imaginary[Math.Min(i, count - 1)] : 0));
            }
        }
    }

    private void ClearImaginary(Block block, int vectors)
    {
        for (int i = 0; i < vectors && _plan.Parts == 2; i++)
        {
            T.Store(T.All(0), block.Start + (i * _stride) + T.Count);
        }
    }

    private void RunSteps(int count, (FusedLoop? Loop, int Length)[]? loops)
    {
        int length = _stride * Vectors(count);
        for (int i = 0; i < _plan.Steps.Length; i++)
        {
            BlockStep step = _plan.Steps[i];
            if (loops?[i].Loop is { } loop)
            {
                loop(_registers, _registers + length, _uniforms);
                i += loops[i].Length - 1;
            }
            else if (step.IsComplex)
            {
                RunComplex(step, length);
            }
            else
            {
                RunReal(step, length);
            }
        }
    }

    private void RunComplex(BlockStep step, int length)
    {
        Block left = At(step.Left), right = At(step.Right);
        double* target = At(step.Target).Start, end = target + length;
        switch (step.Operation)
        {
            case Operation.Add or Operation.Subtract or Operation.Negate:
                // x − 2x is −x exactly.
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
            default:
                RunByLane(step, length);
                break;
        }
    }

    private void RunReal(BlockStep step, int length)
    {
        Block left = At(step.Left), target = At(step.Target);
        if (step.IsCheap)
        {
            RealBlockMath<T>.Run(step, left, At(step.Right), At(step.Condition), target, target.Start + length);
        }
        else if (step.Operation == Operation.Exp)
        {
            BlockMath<T>.RealExp(left.Start, target.Start, target.Start + length, _stride);
        }
        else if (step.Operation == Operation.Ln)
        {
            BlockMath<T>.RealLn(left.Start, target.Start, target.Start + length, _stride);
        }
        else
        {
            RunByLane(step, length);
        }

        ClearImaginary(target, step.Widens ? length / _stride : 0);
    }

    private void RunByLane(BlockStep step, int length)
    {
        // The only costly real step with a complex operand is a modulus.
        bool readsComplex = step.IsComplex || step.Operation == Operation.Abs;
        for (int i = 0; i < length / _plan.Parts; i++)
        {
            Complex left = Read(At(step.Left), i, readsComplex), right = Read(At(step.Right), i, readsComplex);
            Complex value = step.Operation == Operation.Select ? Holds(At(step.Condition), i) ? left : right
                : !Complex.IsFinite(left + right) ? Complex.NaN
                : readsComplex ? ComplexArithmetic.Compute(step.Operation, left, right)
                : RealArithmetic.Compute(step.Operation, left.Real, right.Real);
            Write(At(step.Target), i, value);
        }
    }

    /// <summary>Whether every value is finite.</summary>
    private bool StoreOutputs(int first, int count)
    {
        bool isFinite = true;
        for (int k = 0; k < _plan.Outputs.Length; k++)
        {
            Block block = At(_plan.Outputs[k]);
            int place = (k * _buffers.Points) + first, whole = block.Stride == 0 ? 0 : count / T.Count;
            isFinite &= _isComplex
                ? BlockMath<T>.CopyOut(block.Start, _buffers.Real + place, _buffers.Imaginary + place, whole)
                : RealBlockMath<T>.CopyOut(block, _buffers.Real + place, whole);
            for (int i = whole * T.Count; i < count; i++)
            {
                Store(place + i, Read(block, i, _isComplex));
                isFinite &= Complex.IsFinite(Read(block, i, _isComplex));
            }
        }

        return isFinite;
    }

    private void Store(int place, Complex value)
    {
        _buffers.Real[place] = value.Real;
        if (_isComplex)
        {
            _buffers.Imaginary[place] = value.Imaginary;
        }
    }

    /// <summary>Evaluates, one at a time, the points that the blocks left without a value or did not accept.</summary>
    private void Redo(int first, int count)
    {
        int inputCount = _plan.Graph.InputCount, outputCount = _plan.Outputs.Length;
        Complex[] values = ArrayPool<Complex>.Shared.Rent(inputCount + outputCount);
        _hoisted.AsSpan(_plan.UniformCount).CopyTo(values.AsSpan(_plan.VaryingCount));
        for (int i = 0; i < count; i++)
        {
            bool isDone = !_plan.IsPointwise && (_plan.Accepted is not { } masks || Holds(At(masks), i));
            for (int k = 0; k < outputCount && isDone; k++)
            {
                isDone = Complex.IsFinite(Read(At(_plan.Outputs[k]), i, _isComplex));
            }

            if (isDone)
            {
                continue;
            }

            for (int k = 0; k < _plan.VaryingCount; k++)
            {
                values[k] = Read(At(k), i, _isComplex);
            }

            _plan.Rescue.Evaluate(values.AsSpan(0, inputCount), values.AsSpan(inputCount, outputCount));
            for (int k = 0; k < outputCount; k++)
            {
                Store((k * _buffers.Points) + first + i, values[inputCount + k]);
            }
        }

        ArrayPool<Complex>.Shared.Return(values);
    }
}
