using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Factors multivariate polynomials over the integers: contents, Yun's square-free parts, and then the factors of an image in one
/// variable, lifted back by <see cref="FactorLifting"/>.
/// </summary>
internal static class Factoring
{
    /// <summary>A square-free part of a higher degree than this in every variable is left whole.</summary>
    public const int MostDegree = 100;

    private const int ImagesCompared = 3;

    /// <summary>The factors of a primitive polynomial, each primitive with a positive first coefficient.</summary>
    public static List<(Polynomial Factor, int Multiplicity)> Factor(Polynomial polynomial)
    {
        Monomial common = polynomial.CommonMonomial();
        List<(Polynomial, int)> factors = [];
        foreach (int variable in common.Variables())
        {
            factors.Add((Polynomial.Variable(variable), common[variable]));
        }

        for (Polynomial rest = polynomial.DivideTerms(common, BigInteger.One); !rest.IsConstant;)
        {
            int main = MainVariable(rest);
            Polynomial content = PolynomialGcd.Content(rest, main);
            foreach ((Polynomial part, int multiplicity) in SquareFree(rest / content, main))
            {
                foreach (Polynomial factor in Split(part, main))
                {
                    factors.Add((factor, multiplicity));
                }
            }

            rest = content;
        }

        return factors;
    }

    /// <summary>Whether a factor returned by <see cref="Factor"/> is known to be irreducible.</summary>
    public static bool IsComplete(Polynomial factor) => factor.Degree(MainVariable(factor)) <= MostDegree;

    /// <summary>Yun's square-free decomposition of a polynomial with no factor free of the variable.</summary>
    public static List<(Polynomial Part, int Multiplicity)> SquareFree(Polynomial polynomial, int variable)
    {
        if (polynomial.Degree(variable) == 1)
        {
            return [(polynomial, 1)];
        }

        List<(Polynomial, int)> parts = [];
        Polynomial rest = polynomial, slope = polynomial.Derivative(variable);
        for (int multiplicity = 0; !rest.IsConstant; multiplicity++)
        {
            Polynomial part = PolynomialGcd.Of(rest, slope);
            if (multiplicity > 0 && !part.IsConstant)
            {
                parts.Add((part, multiplicity));
            }

            rest /= part;
            slope = (slope / part) - rest.Derivative(variable);
        }

        return parts;
    }

    private static int MainVariable(Polynomial polynomial)
    {
        int main = polynomial.Variables[0];
        foreach (int variable in polynomial.Variables)
        {
            main = polynomial.Degree(variable) < polynomial.Degree(main) ? variable : main;
        }

        return main;
    }

    private static List<Polynomial> Split(Polynomial polynomial, int main)
    {
        if (polynomial.Degree(main) is 1 or > MostDegree)
        {
            return [polynomial];
        }

        if (polynomial.Variables.Length == 1)
        {
            return UnivariateFactoring.Factor(polynomial, main);
        }

        (Dictionary<int, int> point, List<Polynomial> images) = BestImage(polynomial, main);
        List<Polynomial> factors = [];
        for (int size = 1; 2 * size <= images.Count; size++)
        {
            foreach (int[] subset in UnivariateFactoring.Subsets(images.Count, size))
            {
                Polynomial[] chosen = Array.ConvertAll(subset, i => images[i]);
                if (FactorLifting.Lift(polynomial, main, point, chosen.Aggregate((a, b) => a * b)) is { } factor)
                {
                    factors.Add(factor);
                    images.RemoveAll(chosen.Contains);
                    (polynomial, size) = (polynomial / factor, size - 1);
                    break;
                }
            }
        }

        return [.. factors, polynomial];
    }

    // Of a few points at which the polynomial keeps its degree and stays square-free, the one where it splits least.
    private static (Dictionary<int, int> Point, List<Polynomial> Factors) BestImage(Polynomial polynomial, int main)
    {
        (Dictionary<int, int> Point, List<Polynomial> Factors) best = ([], []);
        for (int attempt = 0, compared = 0; compared < ImagesCompared && best.Factors.Count != 1; attempt++)
        {
            Dictionary<int, int> point = [];
            Polynomial image = polynomial;
            foreach (int variable in polynomial.Variables)
            {
                if (variable != main)
                {
                    int reach = 3 + (2 * attempt);
                    point[variable] = (int)(PrimeField.Large.Sample(variable, attempt) % ((2 * reach) + 1)) - reach;
                    image = image.Substitute(variable, Polynomial.Constant(point[variable]));
                }
            }

            if (image.Degree(main) == polynomial.Degree(main) && PolynomialGcd.Of(image, image.Derivative(main)).IsConstant)
            {
                compared++;
                List<Polynomial> factors = UnivariateFactoring.Factor(image.Primitive(), main);
                best = best.Factors.Count == 0 || factors.Count < best.Factors.Count ? (point, factors) : best;
            }
        }

        return best;
    }
}
