using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// The last resort of an evaluator: a formula's value to a double's precision, in balls of more and more digits. Where the formula
/// divides zero by zero, or an input is infinite, it gives the limit if three approaches to the point agree on one.
/// </summary>
internal sealed class BallEvaluator(FormulaGraph graph)
{
    private const int LeastBits = 160, MostBits = 8192;

    /// <summary>The distances of the approaches are 2 to minus these. The second is below every double, to show a limit of 0.</summary>
    private static readonly int[] Distances = [128, 1152];

    private readonly bool[] _isCertain = graph.Certain(graph.Outputs);

    /// <summary>
    /// The value and a bound on its error, which for a limit is the spread of the approaches. Both are NaN if there is none.
    /// </summary>
    public (Complex Value, double Error) Evaluate(ReadOnlySpan<Complex> inputs, bool isReal)
    {
        Complex[] point = inputs.ToArray();
        (Complex Value, double Error) none = (Complex.NaN, double.NaN);
        if (Array.Exists(point, x => double.IsNaN(x.Real) || !double.IsFinite(x.Imaginary)))
        {
            return none;
        }

        if (Array.TrueForAll(point, Complex.IsFinite) &&
            Refine(bits => Array.ConvertAll(point, x => Exactly(x, bits)), LeastBits) is { } ball)
        {
            return Round(ball, isReal) ?? none;
        }

        foreach (int distance in Distances)
        {
            (Complex Value, double Error)? Approach(int way) =>
                Refine(bits => [.. point.Select((x, i) => Moved(x, i, way, distance, bits))], 2 * distance) is { } near
                    ? Round(near, isReal)
                    : null;
            if ((Approach(0), Approach(1)) is not ({ } first, { } second))
            {
                break;
            }

            // The third comes from below, where the formula need have no value.
            Complex third = Approach(2)?.Value ?? second.Value;
            double spread = first.Value == second.Value && second.Value == third
                ? 0
                : (first.Value - second.Value).Magnitude + (third - second.Value).Magnitude;
            if (spread == 0 || spread < 1e-15 * second.Value.Magnitude)
            {
                return (second.Value, second.Error + spread);
            }
        }

        return none;
    }

    private static Ball Exactly(Complex value, int bits) => Ball.Exactly(BigComplex.From(value, bits));

    /// <summary>An input moved by a small share, which differs between inputs and between approaches.</summary>
    private static Ball Moved(Complex x, int index, int way, int distance, int bits)
    {
        double share = (way == 2 ? -1 : 1) * Math.Sqrt(2 + way + (index * (3.0 + way + index)));
        Ball step = Ball.Exactly(BigComplex.From(share, bits).Scale(-distance - (16 * way)));
        return x == 0 ? step
            : double.IsInfinity(x.Real) ? Exactly(Math.Sign(x.Real), bits) / Ball.Abs(step)
            : Exactly(x, bits) * (1 + step);
    }

    private static (Complex Value, double Error)? Round(Ball ball, bool isReal)
    {
        if (isReal && ball.ImaginaryPart().IsClearOfZero)
        {
            return null;
        }

        Complex value = (isReal ? ball.RealPart() : ball).Middle.ToComplex();
        Magnitude rounding = Complex.IsFinite(value) ? Magnitude.Of(ball.Middle - BigComplex.From(value, 64)) : Magnitude.Infinite;
        return (value, (ball.Radius + rounding).ToDouble());
    }

    /// <summary>More digits mend neither a division by an exact zero nor the order of a value that is not real.</summary>
    private static bool HasNoValue(Step step, Ball[] values) => step.Operation switch
    {
        Operation.Divide or Operation.Ln => values[step.Right].IsZero,
        >= Operation.Min and < Operation.Select => Array.Exists(step.Operands, operand => values[operand].ImaginaryPart().IsClearOfZero),
        _ => false,
    };

    private Ball? Refine(Func<int, Ball[]> inputsAt, int leastBits)
    {
        var values = new Ball[graph.Steps.Length];
        for (int bits = leastBits; ; bits = Math.Min(3 * bits, MostBits))
        {
            inputsAt(bits).CopyTo(values, 0);
            graph.Run<Ball, BallArithmetic>(new BallArithmetic(bits, default) { BreaksTies = bits == MostBits }, values);
            Ball ball = values[graph.Outputs[0]];
            if (ball.Radius.Log2 < Math.Max(ball.Size.Log2 - 60, -1080))
            {
                return ball;
            }

            if (bits == MostBits || graph.Steps.Where((step, i) => _isCertain[i] && HasNoValue(step, values)).Any())
            {
                return null;
            }
        }
    }
}
