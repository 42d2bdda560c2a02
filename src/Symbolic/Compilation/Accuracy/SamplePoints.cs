using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Seeded points of a domain, spread over many decades and crowded where formulas cancel: where two inputs are nearly equal, where one
/// is nearly 1, and near the domain's edge.
/// </summary>
internal sealed class SamplePoints(Signature signature, Domain domain, Attempt inside)
{
    private const int Count = 200, MostDraws = 20 * Count;

    private readonly Random _random = new(1);

    public List<Complex[]> Draw()
    {
        List<Complex[]> points = [];
        Complex[]? outside = null;
        for (int draw = 0; draw < MostDraws && points.Count < (signature.Inputs.Length == 0 ? 1 : Count); draw++)
        {
            Complex[] point = Next();
            if (!inside.Try(point, []))
            {
                outside = point;
            }
            else
            {
                points.Add(outside is not null && _random.Next(3) == 0 ? TowardEdge(point, outside) : point);
            }
        }

        return points;
    }

    private Complex[] Next()
    {
        double decades = _random.Next(4) switch { 0 => 1, 1 => 2, 2 => 4, _ => 6 };
        double Size() => Math.Pow(10, decades * ((2 * _random.NextDouble()) - 1));
        Complex[] point = Array.ConvertAll(signature.Inputs, input =>
        {
            Sign sign = domain.SignOf(input);
            bool isNegative = !sign.MayBe(Sign.Positive) || (sign.MayBe(Sign.Negative) && _random.Next(8) == 0);
            bool isComplex = sign.MayBe(Sign.NotReal) && signature.ComplexInputs.Contains(input) && _random.Next(4) != 0;
            return new Complex(isNegative ? -Size() : Size(), isComplex ? Size() : 0);
        });
        if (point.Length > 0 && _random.Next(4) == 0)
        {
            (int moved, int other) = (_random.Next(point.Length), _random.Next(point.Length));
            point[moved] =
                (moved == other ? 1 : point[other]) * (1 + ((_random.NextDouble() - 0.5) * Math.Pow(10, -8 * _random.NextDouble())));
        }

        return point;
    }

    /// <summary>Bisects toward a point outside, for a random number of steps.</summary>
    private Complex[] TowardEdge(Complex[] point, Complex[] outside)
    {
        for (int step = _random.Next(2, 24); step > 0; step--)
        {
            Complex[] middle = [.. point.Zip(outside, (a, b) => a * Math.Sqrt(b.Magnitude / a.Magnitude))];
            (point, outside) = inside.Try(middle, []) ? (middle, outside) : (point, middle);
        }

        return point;
    }
}
