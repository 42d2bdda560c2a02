using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>Balls of a given precision in bits. Functions are built from the exponential and logarithm, so their radii hold too.</summary>
internal readonly struct BallArithmetic(int precision, CancellationToken cancellation) : IArithmetic<Ball>
{
    /// <summary>
    /// Whether a difference that cannot be told from zero at half this precision counts as zero where a jump or a branch cut hangs on it.
    /// That is no proof, so it is for evaluators alone.
    /// </summary>
    public bool BreaksTies { get; init; }

    /// <summary>About what <see cref="Evaluate"/> costs, in the steps of a <see cref="Budget"/>.</summary>
    public double Cost(FormulaGraph graph)
    {
        // A product takes Karatsuba's time, and a function some ∛precision products. A root takes two for each other root in a round.
        double product = 100 + (1.1 * Math.Pow(precision / 32.0, 1.585)), function = 4 * Math.Cbrt(precision) * product;
        double sum = 100 + (precision / 64.0), rounds = Math.Log2(precision) - 4;
        double roots = graph.Polynomials.Sum(polynomial => 8.0 * polynomial.Length * polynomial.Length * rounds);
        return (roots * product) + graph.Steps.Sum(step => step.Operation switch
        {
            Operation.Pow or Operation.Tan or Operation.Sinh or Operation.Cosh => 2 * function,
            >= Operation.Exp and <= Operation.Atan and not Operation.Abs => function,
            Operation.Divide or Operation.Sqrt or Operation.Mod => 4 * product,
            Operation.Multiply or Operation.Number => product,
            _ => sum,
        });
    }

    /// <summary>The first formula of <paramref name="graph"/> at <paramref name="inputs"/>.</summary>
    public Ball Evaluate(FormulaGraph graph, params ReadOnlySpan<Ball> inputs)
    {
        var values = new Ball[graph.Steps.Length];
        inputs.CopyTo(values);
        graph.Run<Ball, BallArithmetic>(this, values);
        return values[graph.Outputs[0]];
    }

    public Ball Constant(FormulaGraph graph, Step step) => step.Operation switch
    {
        Operation.Number => Ball.From(graph.Numbers[step.Left].Value, precision),
        Operation.Pi => Ball.Pi(precision),
        _ => Ball.Unknown,
    };

    public Ball Apply(Operation operation, Ball left, Ball right)
    {
        cancellation.ThrowIfCancellationRequested();
        if (operation is Operation.Sqrt or Operation.Ln or Operation.Pow or >= Operation.Min)
        {
            (left, right) = (IsTie(left.ImaginaryPart()) ? left.RealPart() : left, IsTie(right.ImaginaryPart()) ? right.RealPart() : right);
        }

        return left.IsUnknown || right.IsUnknown ? Ball.Unknown : operation switch
        {
            Operation.Add => left + right,
            Operation.Subtract => left - right,
            Operation.Multiply => left * right,
            Operation.Divide => left / right,
            Operation.Negate => -left,
            Operation.Sqrt => Ball.Sqrt(left),
            Operation.Exp => Ball.Exp(left),
            Operation.Ln => Ball.Ln(left),
            Operation.Abs => Ball.Abs(left),
            Operation.Sin => -Sinh(left.Turn()).Turn(),
            Operation.Cos => Cosh(left.Turn()),
            Operation.Tan => -(Sinh(left.Turn()) / Cosh(left.Turn())).Turn(),
            Operation.Atan => Atan(left),
            Operation.Sinh => Sinh(left),
            Operation.Cosh => Cosh(left),
            Operation.Pow => Pow(left, right),
            _ when left.Axis != Axis.Real || right.Axis != Axis.Real => Ball.Unknown,
            Operation.Min => Select(Compare(Operation.Less, left, right), left, right),
            Operation.Max => Select(Compare(Operation.Less, left, right), right, left),
            Operation.Mod => Mod(left, right),
            _ => Compare(operation, left, right),
        };
    }

    public Ball Select(Ball condition, Ball then, Ball otherwise) =>
        condition.IsUnknown ? condition : !condition.Radius.IsZero ? Ball.Union(then, otherwise) : condition.IsZero ? otherwise : then;

    /// <summary>
    /// Weierstrass's iteration from the roots in doubles. With W the last corrections, each connected group of k discs of radius n·|W|
    /// holds k roots (Braess and Hadeler, 1973).
    /// </summary>
    public void Solve(ReadOnlySpan<Ball> coefficients, Span<Ball> roots)
    {
        int degree = roots.Length;
        if (!Guess(coefficients, roots))
        {
            roots.Fill(Ball.Unknown);
            return;
        }

        var reaches = new Magnitude[degree];
        var next = new Ball[degree];
        for (int round = 0; ; round++)
        {
            bool isSettled = true;
            for (int k = 0; k < degree; k++)
            {
                cancellation.ThrowIfCancellationRequested();
                Ball correction = Correction(coefficients, roots, k);
                reaches[k] = (correction.Size + correction.Radius).Scale(Math.Log2(degree));
                next[k] = Ball.Exactly(roots[k].Middle - correction.Middle);
                double lastBits = Math.Max(roots[k].Size.Log2, -precision) + 8 - precision;
                isSettled &= correction.Size.Log2 <= Math.Max(correction.Radius.Log2 + 2, lastBits);
            }

            if (isSettled || round == 20 + Math.Min(Math.Min(precision, 1000), 40_000 / (degree * degree)))
            {
                break;
            }

            next.CopyTo(roots);
        }

        Enclose(roots, reaches);
    }

    private static Ball Sinh(Ball value) =>
        value.Axis == Axis.Imaginary ? Ball.Exp(value).ImaginaryPart().Turn() : (Ball.Exp(value) - Ball.Exp(-value)) * 0.5;

    private static Ball Cosh(Ball value) =>
        value.Axis == Axis.Imaginary ? Ball.Exp(value).RealPart() : (Ball.Exp(value) + Ball.Exp(-value)) * 0.5;

    // atan z = (i/2)(ln(1 − iz) − ln(1 + iz)), which for a real z is the angle of 1 + iz.
    private static Ball Atan(Ball value) =>
        value.Axis == Axis.Real
            ? Ball.Ln(1 + value.Turn()).ImaginaryPart()
            : (Ball.Ln(1 - value.Turn()) - Ball.Ln(1 + value.Turn())).Turn() * 0.5;

    private Ball Pow(Ball value, Ball exponent)
    {
        if (exponent.IsZero || (value.IsZero && exponent.RealPart().Sign == 1))
        {
            return exponent.IsZero ? Ball.From(1, precision) : value;
        }

        Ball power = Ball.Exp(exponent * Ball.Ln(value));
        bool isWhole = exponent.Axis == Axis.Real && exponent.Radius.IsZero && (exponent.Middle.Real - exponent.Middle.Real.Floor()).IsZero;
        return isWhole && value.Axis == Axis.Real ? power.RealPart() : power;
    }

    private bool IsTie(Ball gap) => BreaksTies && !gap.IsClearOfZero && gap.Radius.Log2 < -precision / 2;

    private Ball Compare(Operation operation, Ball left, Ball right) =>
        (IsTie(left - right) ? 0 : (left - right).Sign) is { } sign ? RealArithmetic.Compute(operation, sign, 0) : Ball.Union(0, 1);

    private Ball Mod(Ball value, Ball period)
    {
        Ball quotient = value / period, whole = Ball.Exactly(quotient.Middle.Real.Floor()), part = quotient - whole;
        return quotient.IsUnknown ? quotient
            : IsTie(part) || IsTie(1 - part) ? 0
            : part.Sign >= 0 && (1 - part).Sign == 1 ? value - (period * whole)
            : Ball.Union(0, period);
    }

    private static Ball Correction(ReadOnlySpan<Ball> coefficients, Span<Ball> roots, int index)
    {
        Ball value = coefficients[^1], product = value;
        for (int k = roots.Length - 1; k >= 0; k--)
        {
            value = (value * roots[index]) + coefficients[k];
            product = k == index ? product : product * (roots[index] - roots[k]);
        }

        return value / product;
    }

    private static void Enclose(Span<Ball> roots, Magnitude[] reaches)
    {
        Magnitude total = reaches.Aggregate((sum, reach) => sum + reach).Scale(1);
        for (int k = 0; k < roots.Length; k++)
        {
            bool isAlone = true;
            for (int j = 0; j < roots.Length; j++)
            {
                isAlone &= j == k || (roots[k].Middle - roots[j].Middle).Log2 > (reaches[k] + reaches[j]).Log2 + 1;
            }

            roots[k] = new Ball(roots[k].Middle, isAlone ? reaches[k] : total, Axis.None);
        }
    }

    /// <summary>Finds distinct starting points, in doubles, after scaling the roots to a size near 1.</summary>
    private bool Guess(ReadOnlySpan<Ball> coefficients, Span<Ball> roots)
    {
        int degree = roots.Length, lowest = 0;
        while (lowest < degree && coefficients[lowest].Middle.IsZero)
        {
            lowest++;
        }

        if (!coefficients[^1].IsClearOfZero)
        {
            return false;
        }

        long twos = lowest == degree ? 0 : (long)((coefficients[lowest].Size.Log2 - coefficients[^1].Size.Log2) / (degree - lowest));
        Complex[] scaled = new Complex[degree + 1], guesses = new Complex[degree];
        for (int k = 0; k <= degree; k++)
        {
            scaled[k] = (coefficients[k].Middle / coefficients[^1].Middle).Scale(twos * (k - degree)).ToComplex();
        }

        default(ComplexArithmetic).Solve(scaled, guesses);
        for (int k = 0; k < degree; k++)
        {
            Complex nudge = Complex.FromPolarCoordinates(1e-13 * (guesses[k] == 0 ? 1 : guesses[k].Magnitude), k + 1);
            if (!Complex.IsFinite(guesses[k]))
            {
                return false;
            }

            roots[k] = Ball.Exactly(BigComplex.From(guesses[k] + nudge, precision).Scale(twos));
        }

        return true;
    }
}
