namespace PsSymbolic.Symbolic;

/// <summary>
/// A formula that gives its value with an error that holds. It tries doubles with a running bound, and where the formula cancels,
/// balls of more and more digits. The inputs are taken as exact. It is immutable and safe across threads.
/// </summary>
internal sealed class CertifiedFormula(Expr formula, IReadOnlyList<Symbol> inputs)
{
    /// <summary>The bits that a formula may lose by cancelling before the search gives up.</summary>
    private const int LostBitsLimit = 16_384;

    private readonly FormulaGraph _graph = new([formula], inputs, []);

    /// <summary>The relative error past which doubles are not good enough.</summary>
    public double Tolerance { get; init; } = 1e-13;

    /// <summary>The real value at <paramref name="values"/>. One past the range of doubles is infinite, with no error.</summary>
    /// <exception cref="NotComputableException">The formula has no value there, or a complex one.</exception>
    public (double Value, double Error) Evaluate(params ReadOnlySpan<double> values)
    {
        Span<Bounded> steps = _graph.Steps.Length <= 512 ? stackalloc Bounded[_graph.Steps.Length] : new Bounded[_graph.Steps.Length];
        for (int i = 0; i < _graph.InputCount; i++)
        {
            steps[i] = new Bounded(values[i], 0);
        }

        _graph.Run(default(RunningError), steps);
        (double value, double error) = steps[_graph.Outputs[0]];
        return double.IsFinite(value) && error <= Tolerance * Math.Abs(value) ? (value, error) : EvaluateClosely(values.ToArray());
    }

    /// <summary>The nearest double, and an error that covers the ball and the rounding.</summary>
    public static (double Value, double Error) Round(Ball ball)
    {
        double value = ball.Middle.Real.ToDouble();
        return (value, double.IsFinite(value) ? (Magnitude.Of(ball.Middle - value) + ball.Radius).ToDouble() : 0);
    }

    /// <summary>About what one evaluation to so many bits costs, in the steps of a <see cref="Budget"/>.</summary>
    public double Cost(int bits) => new BallArithmetic(bits, default).Cost(_graph);

    /// <summary>
    /// A real ball whose radius is under 2^−bits of its size or under 2^<paramref name="negligible"/>, or else the best one found.
    /// </summary>
    public Ball Enclose(Func<int, Ball[]> inputsAt, int bits, double negligible, CancellationToken cancellation)
    {
        Ball ball = Refine(inputsAt, bits, negligible, cancellation);
        if (ball.IsUnknown)
        {
            throw new NotComputableException(
                "The formula has no finite value here: it divides by zero, takes the logarithm of zero, orders complex numbers, "
                + "or is past the limit of 10^(10^11) in size.");
        }

        if (ball.Radius.Log2 > Math.Max(ball.Size.Log2 - 50, -1000))
        {
            throw new NotComputableException(
                "The formula's value cannot be settled here: it sits on a jump or branch cut, "
                + $"or cancels past the limit of {LostBitsLimit} bits, which is lower for a long formula. Simplify it first.");
        }

        if (ball.ImaginaryPart().IsClearOfZero)
        {
            string real = ball.RealPart().IsClearOfZero ? ball.Middle.Real.ToString(10) : "0";
            string imaginary = (ball.Middle.Imaginary.Sign < 0 ? "- " : "+ ") + BigFloat.Abs(ball.Middle.Imaginary).ToString(10);
            throw new NotComputableException($"The formula's value here is not real: it is about {real} {imaginary}*sqrt(-1).");
        }

        ball = ball.RealPart();
        return ball.IsClearOfZero ? ball : new Ball(0, ball.Size + ball.Radius, Axis.Real);
    }

    // More bits are tried for a moment in any case, and for longer only while they narrow the ball, as then no refusal is to come.
    private Ball Refine(Func<int, Ball[]> inputsAt, int bits, double negligible, CancellationToken cancellation)
    {
        Ball ball = Ball.Unknown;
        (double spent, bool narrows) = (0, true);
        for (int spare = 64; spare <= LostBitsLimit; spare *= 4)
        {
            var arithmetic = new BallArithmetic(bits + spare, cancellation);
            spent += arithmetic.Cost(_graph);
            if (spare > 64 && spent > (narrows ? Budget.MostForecast : Budget.Allowance))
            {
                break;
            }

            double before = ball.IsUnknown ? 0 : ball.Radius.Log2;
            ball = arithmetic.Evaluate(_graph, inputsAt(bits + spare));
            narrows = ball.IsClearOfZero || ball.Radius.Log2 < before - (spare / 4.0);

            // A true zero would be chased to the limit, which takes too long for a large formula.
            bool isZero = _graph.Steps.Length > 1000 && ball.Radius.Log2 < -1000 && !ball.IsClearOfZero;
            if (ball.Radius.Log2 <= Math.Max(ball.Size.Log2 - bits, negligible) || isZero)
            {
                break;
            }
        }

        return ball;
    }

    private (double Value, double Error) EvaluateClosely(double[] values) =>
        Round(Enclose(bits => Array.ConvertAll(values, value => Ball.Exactly(BigFloat.From(value, bits))), 60, -1000, default));
}
