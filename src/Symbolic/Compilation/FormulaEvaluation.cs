namespace PsSymbolic.Symbolic;

/// <summary>A formula's value, with an error that is proved and not estimated.</summary>
/// <param name="Value">The nearest double; infinite or 0 for a value past the range of doubles.</param>
/// <param name="Error">How far the true value may lie from <paramref name="Value"/>.</param>
/// <param name="Digits">
/// The value in decimal, right to within one unit of the last digit asked for, with no trailing zeros. It has fewer digits where no
/// more could be proved, and is "0" for a value that cannot be told from zero.
/// </param>
public readonly record struct CertifiedValue(double Value, double Error, string Digits)
{
    /// <summary>
    /// How far the true value may lie from <see cref="Digits"/>; infinite if that is past the range of doubles. Up to 17 digits, it also
    /// covers reading them back as a double.
    /// </summary>
    public double DigitsError { get; init; }
}

/// <summary>Evaluates a formula to any number of digits.</summary>
public static class FormulaEvaluation
{
    private const int DigitLimit = 50_000;
    private const int TrialBits = 64;

    /// <summary>The real value of <paramref name="formula"/>, however badly it cancels.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="values">An exact value for each of its symbols, such as <c>0.1</c> or <c>pi/3</c>.</param>
    /// <param name="digits">The significant decimal digits wanted.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// A symbol has no value, the values are outside the formula's <see cref="Expr.Domain"/>, or the formula divides by zero.
    /// </exception>
    /// <exception cref="NotComputableException">The formula has no value there, or a complex one.</exception>
    /// <exception cref="LimitExceededException">More than 50,000 digits are asked for, or too many for so long a formula.</exception>
    public static CertifiedValue Evaluate(
        this Expr formula, IReadOnlyDictionary<Symbol, Expr>? values = null, int digits = 17, CancellationToken cancellation = default)
    {
        if (digits is < 1 or > DigitLimit)
        {
            throw digits < 1
                ? new InvalidInputException("The count of digits must be at least 1.")
                : new LimitExceededException($"{digits} digits are past the limit of {DigitLimit}.");
        }

        using var budget = Budget.Begin(cancellation);
        RequireDomain(formula, values ?? new Dictionary<Symbol, Expr>(), cancellation);
        Expr closed = values is null ? formula : PutIn(formula.Unrestricted(), values);
        if (closed == Expr.Infinity || closed == -Expr.Infinity)
        {
            return closed is Constant ? new(double.PositiveInfinity, 0, "Infinity") : new(double.NegativeInfinity, 0, "-Infinity");
        }

        int bits = (int)(Math.Max(digits, 17) * Math.Log2(10)) + 8;
        var certified = new CertifiedFormula(closed, []);
        if (certified.Cost(bits) > Budget.MostForecast)
        {
            throw new LimitExceededException($"{digits} digits of this formula are past the limit on work. Ask for fewer.");
        }

        if (certified.Cost(bits) > Budget.Allowance / 2 && bits > 4 * TrialBits)
        {
            // A formula with no real value shows that in a few digits.
            certified.Enclose(_ => [], TrialBits, -1000, cancellation);
        }

        Ball ball = certified.Enclose(_ => [], bits, double.NegativeInfinity, cancellation);
        double proved = ball.Middle.IsZero ? 1 : ((ball.Size.Log2 - ball.Radius.Log2) * Math.Log10(2)) - 1;
        (double value, double error) = CertifiedFormula.Round(ball);
        int shown = (int)Math.Clamp(proved, 1, digits);
        double lastPlace = (Math.Floor(ball.Size.Log2 * Math.Log10(2)) + 1 - shown) * Math.Log2(10);
        Magnitude digitsError = ball.Radius + Magnitude.Above(lastPlace - 0.99) + (digits <= 17 ? ball.Size.Scale(-52) : Magnitude.Zero);
        return new CertifiedValue(value, error, ball.Middle.Real.ToString(shown)) { DigitsError = digitsError.ToDouble() };
    }

    private static void RequireDomain(Expr formula, IReadOnlyDictionary<Symbol, Expr> values, CancellationToken cancellation)
    {
        foreach (Comparison condition in new Domain([formula], [.. values.Keys]).Conditions)
        {
            if (!Holds(condition, values, cancellation))
            {
                string[] given = [.. values.Where(pair => condition.Mentions(pair.Key)).Select(pair => $"{pair.Key} = {pair.Value}")];
                throw new InvalidInputException(
                    $"The formula holds only where {condition}, which is not so{(given is [] ? "" : " for " + string.Join(", ", given))}.");
            }
        }
    }

    /// <summary>Sides that cannot be told apart count as equal, and a side with no real value satisfies nothing.</summary>
    private static bool Holds(Comparison condition, IReadOnlyDictionary<Symbol, Expr> values, CancellationToken cancellation)
    {
        try
        {
            var gap = new CertifiedFormula(PutIn(condition.Left - condition.Right, values), []);
            return condition.HoldsAt(gap.Enclose(_ => [], TrialBits, -1000, cancellation).Sign ?? 0);
        }
        catch (PsSymbolicException fault) when (fault is not LimitExceededException)
        {
            return false;
        }
    }

    /// <summary>Substitutes exactly, which settles comparisons and true zeros, unless the fractions grow too long for that.</summary>
    private static Expr PutIn(Expr formula, IReadOnlyDictionary<Symbol, Expr> values)
    {
        try
        {
            return formula.Substitute(values);
        }
        catch (LimitExceededException)
        {
            // min(x, x + π) is x, in a form that is not folded into the fractions around it.
            return formula.Substitute(values.ToDictionary(pair => pair.Key, pair => Expr.Min(pair.Value, pair.Value + Expr.Pi)));
        }
    }
}
