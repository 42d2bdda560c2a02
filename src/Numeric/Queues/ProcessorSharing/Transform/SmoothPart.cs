using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Which function of a distribution is wanted.</summary>
internal enum Curve
{
    Tail,
    Density,
}

/// <summary>A measure's transform on a line, with its known atoms taken out so that they can be added back exactly.</summary>
internal sealed class SmoothPart
{
    private readonly BromwichLine _line;
    private readonly SpectralFilter _filter;
    private readonly AtomTrain[] _atoms;
    private readonly Complex[] _values, _tailValues;
    private readonly double[] _errors, _tailErrors;

    /// <summary>Takes over the arrays. <paramref name="mass"/> is the measure's total, atoms included.</summary>
    public SmoothPart(BromwichLine line, SpectralFilter filter, Complex[] values, double[] errors, double mass, AtomTrain[] atoms)
    {
        (_line, _filter, _values, _errors, _atoms) = (line, filter, values, errors, atoms);
        double massError = mass;
        foreach (AtomTrain train in atoms)
        {
            train.Subtract(line, values, errors);
            mass -= train.Total;
            massError += train.Total;
        }

        _tailValues = new Complex[values.Length];
        _tailErrors = new double[values.Length];
        double real = line.Abscissa, spacing = line.Spacing;
        for (int k = 0; k < values.Length; k++)
        {
            // 1/s, scaled so that no square leaves the range of a double.
            double x = real / spacing, y = k + 0.5, scale = 1 / ((x * x + y * y) * spacing);
            _tailValues[k] = (mass - values[k]) * new Complex(x * scale, -y * scale);
            _tailErrors[k] = (errors[k] + Estimate.Epsilon * Math.Abs(massError)) * (Math.Abs(x) + y) * scale;
        }
    }

    /// <summary>The sum for the smooth part alone.</summary>
    public OldSum At(Curve curve, double time) => curve == Curve.Tail
        ? OldSum.Of(_line, _filter, _tailValues, _tailErrors, time)
        : OldSum.Of(_line, _filter, _values, _errors, time);

    /// <summary>A bound on the smooth part's density.</summary>
    public double DensityBound(double time)
    {
        OldSum sum = At(Curve.Density, time);
        return Math.Abs(sum.Value) + sum.Truncation;
    }

    /// <summary>What the atoms add to the curve.</summary>
    public double AtomsAt(Curve curve, double time)
    {
        double sum = 0;
        for (int i = 0; i < _atoms.Length && curve == Curve.Tail; i++)
        {
            sum += _atoms[i].MassAfter(time);
        }

        return sum;
    }
}
