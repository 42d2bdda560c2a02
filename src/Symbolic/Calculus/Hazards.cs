namespace PsSymbolic.Symbolic;

/// <summary>What a part of a fraction must do for the whole to be real and continuous.</summary>
internal enum Hazard
{
    /// <summary>Keep one sign, as a divisor or the argument of a logarithm must.</summary>
    Pole,

    /// <summary>The same, but it may reach zero, as a radicand may.</summary>
    Branch,

    /// <summary>Stay real, as the argument of any other function must.</summary>
    Complex,
}

internal static class Hazards
{
    /// <summary>The parts of a fraction at which it may stop being continuous in a variable.</summary>
    public static IEnumerable<(Fraction Part, Hazard Kind)> Of(Fraction fraction, Generator variable)
    {
        Workspace space = variable.Value.Space!;
        foreach ((Factor factor, _) in fraction.Divisors.Factors)
        {
            if (space.Of(factor).DependsOn(variable) && (factor.Variable < 0 || space[factor.Variable].Kind != GeneratorKind.Exp))
            {
                yield return (space.Of(factor), Hazard.Pole);
            }
        }

        foreach (Generator generator in Array.FindAll(fraction.Generators, g => g != variable && g.DependsOn(variable)))
        {
            foreach ((Fraction, Hazard) inner in Of(generator.Argument, variable))
            {
                yield return inner;
            }

            if (generator.Kind is GeneratorKind.Log or GeneratorKind.Root or GeneratorKind.Opaque)
            {
                yield return (generator.Argument,
                    generator.Kind switch { GeneratorKind.Log => Hazard.Pole, GeneratorKind.Root => Hazard.Branch, _ => Hazard.Complex });
            }
        }
    }
}
