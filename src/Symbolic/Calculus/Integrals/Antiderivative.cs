namespace PsSymbolic.Symbolic;

/// <summary>
/// Antiderivatives of rational functions; of their products with exponentials, powers, sines and logarithms where the answer is of the
/// same kind; and of what a substitution for one exponential or root makes rational.
/// </summary>
/// <param name="variable">The variable of integration.</param>
/// <param name="near">A point near which the logarithms are to be real, if there is one.</param>
internal sealed class Antiderivative(Generator variable, Fraction? near)
{
    private const int MostParts = 100;

    private readonly Workspace _space = variable.Value.Space!;
    private int _partsLeft = MostParts;

    public static Fraction Of(Fraction integrand, Generator variable, Fraction? near = null) =>
        new Antiderivative(variable, near).TryOf(integrand) ?? throw new NotComputableException(
            $"The engine cannot integrate {FormulaReader.Quote(integrand.ToString())} in {variable.Formula}. It integrates rational " +
            "functions, and polynomials times exponentials, powers, sines, cosines or logarithms.");

    private Fraction? TryOf(Fraction integrand)
    {
        if (Univariate.IsRational(integrand, variable))
        {
            return new RationalIntegral(variable, near).Of(integrand);
        }

        List<Fraction?>? terms = Kernels.Split(integrand, variable, Harmonics.IsCircular)?.ConvertAll(t => OfTerm(t.Kernel, t.Coefficient));
        return terms is null || terms.Contains(null) ? BySubstitution(integrand) : Fraction.Sum(terms!);
    }

    private Fraction? OfTerm(Fraction kernel, Fraction coefficient)
    {
        static bool IsInverse(Generator g) => g.Kind == GeneratorKind.Log || g.Formula is FunctionCall(FunctionKind.Atan, _);
        if (Array.Find(kernel.Generators, IsInverse) is { } inverse)
        {
            return ByParts(kernel * coefficient, inverse, Array.Find(kernel.Factors, p => p.Factor.Variable == inverse.Index).Exponent);
        }

        Fraction rate = Derivative.Of(kernel, variable) / kernel, sum = Fraction.Zero;
        if (!Univariate.IsRational(rate, variable) ||
            Array.Exists(kernel.Generators, g => g.Kind == GeneratorKind.Opaque && g.DependsOn(variable)))
        {
            return null;
        }

        foreach (Harmonic harmonic in Harmonics.Of(coefficient, generator => generator.DependsOn(variable)))
        {
            Fraction? part = !harmonic.Angle.Vanishes() ? OfWave(rate, harmonic)
                : rate.Vanishes() ? new RationalIntegral(variable, near).Of(harmonic.Cos)
                : SolveRisch(rate, harmonic.Cos);
            if (part is null)
            {
                return null;
            }

            sum += part;
        }

        return sum * kernel;
    }

    // A rational y with y′ + rate·y = value. With y = P/D over the value's denominator it reads u·P′ + v·P = w, solved from the top down.
    private Fraction? SolveRisch(Fraction rate, Fraction value)
    {
        Fraction Denominator(Fraction f) =>
            new Fraction(_space, 1, Polynomial.One, [.. f.Divisors.Factors.Where(p => _space.Of(p.Factor).DependsOn(variable))]).Pow(-1);

        Fraction below = Denominator(value), drift = rate - (Derivative.Of(below, variable) / below), clearing = Denominator(drift);
        Univariate u = Univariate.From(clearing, variable)!, v = Univariate.From(drift * clearing, variable)!;
        Univariate w = Univariate.From(value * below * clearing, variable)!, solution = Univariate.Zero;
        int gain = Math.Max(u.Degree - 1, v.Degree);
        while (!w.IsZero)
        {
            int degree = w.Degree - gain;
            Fraction leading = (u[gain + 1] * degree) + v[gain];
            if (degree < 0 || leading.Vanishes())
            {
                return null;
            }

            Univariate term = Univariate.Build(degree, k => k == degree ? w[w.Degree] / leading : Fraction.Zero);
            (solution, w) = (solution + term, w - Univariate.SumOfProducts([(u, term.Derivative()), (v, term)]));
        }

        return solution.At(variable.Value) / below;
    }

    // (P cos θ + Q sin θ)·exp(ax), with θ′ = b, has the derivative ((P′ + aP + bQ) cos θ + (Q′ + aQ − bP) sin θ)·exp(ax).
    private Fraction? OfWave(Fraction a, Harmonic wave)
    {
        Fraction b = Derivative.Of(wave.Angle, variable), norm = (a * a) + (b * b);
        if (a.DependsOn(variable) || b.DependsOn(variable) || norm.Vanishes() ||
            Univariate.From(wave.Cos, variable) is not { } cosines || Univariate.From(wave.Sin, variable) is not { } sines)
        {
            return null;
        }

        (Fraction sin, Fraction cos) = _space.SinCos(wave.Angle);
        Fraction p = Fraction.Zero, q = Fraction.Zero, sum = Fraction.Zero;
        for (int k = Math.Max(cosines.Degree, sines.Degree); k >= 0; k--)
        {
            Fraction c = cosines[k] - (p * (k + 1)), s = sines[k] - (q * (k + 1));
            (p, q) = (((a * c) - (b * s)) / norm, ((b * c) + (a * s)) / norm);
            sum += ((p * cos) + (q * sin)) * variable.Value.Pow(k);
        }

        return sum;
    }

    // ∫ f·Lⁿ = F·Lⁿ − n ∫ F·L′·Lⁿ⁻¹, unless f is a multiple of L′.
    private Fraction? ByParts(Fraction term, Generator inverse, int power)
    {
        Fraction rest = term / inverse.Value.Pow(power), slope = Derivative.Of(inverse.Value, variable);
        if (!(rest / slope).DependsOn(variable))
        {
            return rest / slope *
                (power == -1 ? new RationalIntegral(variable, near).LogOfSize(inverse.Value) : inverse.Value.Pow(power + 1) / (power + 1));
        }

        return power > 0 && _partsLeft-- > 0 && TryOf(rest) is { } whole && Functions(whole) <= Functions(rest) &&
            TryOf(whole * slope * inverse.Value.Pow(power - 1)) is { } remainder
                ? (whole * inverse.Value.Pow(power)) - (power * remainder)
                : null;
    }

    private int Functions(Fraction fraction) =>
        fraction.Generators.Count(generator => generator != variable && generator.DependsOn(variable) && !Harmonics.IsCircular(generator));

    // w = exp(ax + b) or w = (ax + b)^(1/n), where it is the only function and makes the integrand rational.
    private Fraction? BySubstitution(Fraction integrand)
    {
        if (Array.FindAll(integrand.Generators, g => g != variable && g.DependsOn(variable)) is not [var only] ||
            only.Kind is not (GeneratorKind.Exp or GeneratorKind.Root) ||
            Univariate.From(only.Argument, variable) is not { Degree: 1 } line)
        {
            return null;
        }

        Generator w = _space.NewSymbol($"({only.Value})");
        Fraction x = only.Kind == GeneratorKind.Root ? (w.Value.Pow(only.Degree) - line[0]) / line[1] : variable.Value;
        Fraction changed = _space.Evaluate(
            integrand / Derivative.Of(only.Value, variable), g => g == only ? w.Value : g == variable ? x : null);
        if (changed.DependsOn(variable))
        {
            return null;
        }

        // ln w is the exponent itself, whatever the branch, since a constant does not matter.
        Fraction inW = new RationalIntegral(w, near is null ? null : _space.Substitute(only.Value, variable, near)).Of(changed);
        Generator? log = only.Kind == GeneratorKind.Exp
            ? Array.Find(inW.Generators, g => g.Kind == GeneratorKind.Log && g.Argument.SameAs(w.Value))
            : null;
        return _space.Substitute(_space.Evaluate(inW, g => g == log ? only.Argument : null), w, only.Value);
    }
}
