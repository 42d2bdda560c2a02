namespace PsSymbolic.Symbolic;

internal static class Kernels
{
    /// <summary>
    /// A fraction as Σ Kernel·Coefficient, where each kernel is a product of functions of the variable and each coefficient is rational
    /// in it. Null if a sum of such functions is in the denominator.
    /// </summary>
    public static List<(Fraction Kernel, Fraction Coefficient)>? Split(
        Fraction fraction, Generator variable, Predicate<Generator>? isLeftIn = null)
    {
        Workspace space = variable.Value.Space!;
        bool IsFunction(Generator generator) =>
            generator != variable && generator.DependsOn(variable) && isLeftIn?.Invoke(generator) != true;
        FactorPower[] below = Array.FindAll(fraction.Factors, p => p.Exponent < 0 && !Univariate.IsRational(space.Of(p.Factor), variable));
        if (Array.Exists(below, power => power.Factor.Variable < 0 || !IsFunction(space[power.Factor.Variable])))
        {
            return null;
        }

        var divisor = new Fraction(space, Rational.One, Polynomial.One, below);
        return (fraction / divisor).Collect(IsFunction).ConvertAll(part => (space.Of(part.Powers) * divisor, part.Coefficient));
    }
}
