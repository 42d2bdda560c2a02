using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Inverts any Laplace transform that is given as a formula, numerically.</summary>
public static class LaplaceInversion
{
    private const int FirstDigits = 16;
    private const int MostDigits = 450;

    /// <summary>Two steps that agree less closely than this are no sign of convergence.</summary>
    private const double LoosestTolerance = 1e-10;

    /// <summary>A value still lost in its error at this many digits is settled to the tolerance taken as absolute.</summary>
    private const int SmallValueDigits = 80;

    /// <summary>
    /// The value at <paramref name="time"/> of the function whose transform is given. Delays are taken out exactly, the singularities
    /// are located, and Talbot's or Euler's method is run with more and more digits until the value settles. At 0 and at a
    /// jump, the value is the limit from the right.
    /// </summary>
    /// <param name="transform">A formula in <paramref name="variable"/> alone, analytic in some right half-plane.</param>
    /// <param name="variable">The transform's variable.</param>
    /// <param name="time">The time, at least 0.</param>
    /// <param name="tolerance">The relative error wanted; absolute for a value that cannot be told from zero.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The formula has another symbol, or the time or tolerance is out of range.</exception>
    /// <exception cref="NotComputableException">The formula is no transform of a real function, or that has an impulse there.</exception>
    /// <exception cref="LimitExceededException">The time is very many delays or oscillations away from 0.</exception>
    /// <example><c>LaplaceInversion.Invert(Expr.Parse("1/sqrt(s^2+1)"), new Symbol("s"), 10)</c> is J₀(10) = −0.2459357645.</example>
    public static Estimate Invert(
        Expr transform, Symbol variable, double time, double tolerance = 1e-12, CancellationToken cancellation = default)
    {
        Check(transform, variable, time, tolerance);
        var work = new InversionWork(variable, transform, time, cancellation);
        Rational now = Rational.FromDouble(time);

        // A delay within a few units in the last place of the time is that time, as 1/3 is 0.3333333333333333.
        Rational slack = now * Rational.Exactly(2 * Estimate.Epsilon);
        Ball starting = 0;
        List<(Expr Transform, Rational Time)> running = [];
        foreach ((Rational delay, Expr part) in DelaySeries.Expand(transform, now + slack, work))
        {
            CheckFarOut(part, work);
            if (delay.Sign < 0)
            {
                RequireNothingEarly(part, -delay, work);
                continue;
            }

            if ((now - delay).Abs() <= slack)
            {
                Ball? limit = InitialValue.Of(part, work, out int sign);
                if (limit is null)
                {
                    return new Estimate(sign * double.PositiveInfinity, 0, InitialValue.Method);
                }

                starting += limit.Value;
            }
            else if (delay < now)
            {
                running.Add((part, now - delay));
            }
        }

        if (running.Count == 0)
        {
            return Finish(starting, starting.IsZero && time > 0 ? "before the delay" : InitialValue.Method, tolerance);
        }

        var singularities = new Singularities(running.ConvertAll(part => part.Transform), running.Max(part => part.Time).ToDouble(), work);
        List<InversionTerm> terms = running.ConvertAll(part => new InversionTerm(part.Transform, part.Time, singularities, work));
        return Settle(terms, starting, tolerance, work);
    }

    private static void Check(Expr transform, Symbol variable, double time, double tolerance)
    {
        if (!(time == 0 || time is >= 1e-100 and <= 1e100))
        {
            throw time > 0
                ? new LimitExceededException("The time is past the limit of 1e-100 to 1e100. Use other units.")
                : new InvalidInputException("The time must be a number, at least 0.");
        }

        if (tolerance is not (> 0 and < 1))
        {
            throw new InvalidInputException("The tolerance must lie between 0 and 1.");
        }

        if (transform.FreeSymbols().FirstOrDefault(symbol => symbol != variable) is { } other)
        {
            throw new InvalidInputException($"The transform has the symbol '{other}' besides '{variable}'. Give it a value.");
        }
    }

    /// <summary>Far along the real axis, a transform with no delay is real and grows no faster than a power.</summary>
    private static void CheckFarOut(Expr part, InversionWork work)
    {
        FormulaGraph graph = work.Compile(part);
        Ball far = work.EvaluateFar(graph, work.FarLog2);
        if ((far.Size + far.Radius).Log2 > 1000.0 * work.FarLog2 || (HasExponential(graph) && OutgrowsPowers(graph, far, work)))
        {
            throw new NotComputableException("The formula is not a Laplace transform: it divides by zero, or grows faster than a power.");
        }

        if (far.ImaginaryPart().IsClearOfZero)
        {
            throw new NotComputableException("The formula is complex for large real arguments, so it is no transform of a real function.");
        }
    }

    private static bool HasExponential(FormulaGraph graph) =>
        graph.Steps.Where((step, i) => step.Operation == Operation.Exp && graph.Stages[i] != Stage.Constant).Any();

    /// <summary>Whether the power of s that fits the growth keeps rising, as it does for exp(s^(1/50)).</summary>
    private static bool OutgrowsPowers(FormulaGraph graph, Ball far, InversionWork work)
    {
        double power = double.PositiveInfinity;
        for (int stride = 25, log2 = work.FarLog2 + stride; stride <= 400 && far.IsClearOfZero; stride *= 2, log2 += stride)
        {
            Ball further = work.EvaluateFar(graph, log2);
            double next = (further.Size.Log2 - far.Size.Log2) / stride;
            if (further.IsClearOfZero && next > Math.Max(power, 0) + 1)
            {
                return true;
            }

            (far, power) = (further, next);
        }

        return false;
    }

    /// <summary>A term that starts before time 0 must cancel, as the first of cosh(s) − sinh(s) does.</summary>
    private static void RequireNothingEarly(Expr part, Rational advance, InversionWork work)
    {
        if (!new Workspace(Assumptions.None.WithLess(0, work.Variable)).Of(part).Vanishes())
        {
            throw new NotComputableException(
                $"The formula is not a Laplace transform: it grows as exp({advance.ToDouble():G6}*{work.Variable}), so its inverse would " +
                "start before time 0. A delay has a minus in its exponent.");
        }
    }

    /// <summary>Refines the terms whose errors are too wide, until that of their sum is not.</summary>
    private static Estimate Settle(List<InversionTerm> terms, Ball starting, double tolerance, InversionWork work)
    {
        Ball total = Ball.Unknown;
        double aim = Math.Log2(Math.Clamp(tolerance, Estimate.Epsilon, LoosestTolerance)), wanted = double.NegativeInfinity;
        for (int digits = FirstDigits; digits <= MostDigits; digits += digits / 2)
        {
            double before = work.Spent;
            foreach (InversionTerm term in terms.Where(term => term.Value.Radius.Log2 > wanted - Math.Log2(2 * terms.Count)))
            {
                term.Refine(digits);
            }

            total = terms.Aggregate(starting, (sum, term) => sum + term.Value);
            wanted = total.IsClearOfZero ? total.Size.Log2 + aim - 2 : double.NegativeInfinity;
            bool isSmall = digits >= SmallValueDigits && !total.IsClearOfZero && total.Radius.Log2 < aim - 100;
            if (total.Radius.Log2 <= Math.Max(wanted, -1080) || isSmall)
            {
                break;
            }

            // Delayed terms that cancel to nothing need at least the digits that bring their error under 1. Foresee what that takes.
            if (terms.Count > 1 && !total.IsClearOfZero && digits > FirstDigits && total.Radius.Log2 is > 0 and < 1e6)
            {
                work.Expect((work.Spent - before) * StepsToCome(digits, digits + (total.Radius.Log2 * Math.Log10(2))));
            }
        }

        // Where the steps converge slowly, their differences say nothing of the error.
        WorkLog.Add("inversion of a formula in ball arithmetic", (long)work.Spent, "operations");
        if (total.Radius.Log2 > Math.Max(-1080, Math.Log2(LoosestTolerance) + (total.IsClearOfZero ? total.Size.Log2 : -30)))
        {
            throw new NotComputableException(
                "The inversion does not settle: the formula may be no Laplace transform, or its inverse too abrupt near this time.");
        }

        string methods = string.Join(" and ", terms.Select(term => term.Method).Distinct());
        return Finish(total, terms.Count > 1 ? $"{methods}, delay by delay" : methods, tolerance);
    }

    /// <summary>The cost of the further steps up to the digits <paramref name="needed"/>, over that of the step just made.</summary>
    private static double StepsToCome(int made, double needed)
    {
        static double Cost(int digits) => digits * InversionWork.CostOf(Contours.Precision(digits));
        double total = 0;
        for (int digits = made; digits < Math.Min(needed, MostDigits); digits += digits / 2)
        {
            total += Cost(digits + (digits / 2));
        }

        return total / Cost(made);
    }

    private static Estimate Finish(Ball ball, string method, double tolerance)
    {
        (double value, double error) = CertifiedFormula.Round(ball.IsClearOfZero ? ball : new Ball(0, ball.Size + ball.Radius, Axis.Real));
        return double.IsFinite(value)
            ? new Estimate(value, error, method).Against(value == 0 ? tolerance : Math.Max(tolerance * Math.Abs(value), 1e-320))
            : throw new LimitExceededException($"The value, about {ball.Middle.Real.ToString(6)}, is past the limit of doubles.");
    }
}
