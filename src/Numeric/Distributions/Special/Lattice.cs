namespace PsSymbolic.Numeric;

/// <summary>Finds the step that sizes are multiples of, as byte counts are of 1 and packet trains of a packet.</summary>
internal static class Lattice
{
    /// <summary>
    /// The greatest step that all <paramref name="values"/> are multiples of, or 0 if it is under <paramref name="finest"/>.
    /// </summary>
    public static double CommonStep(IEnumerable<double> values, double finest)
    {
        double step = 0;
        foreach (double value in values)
        {
            (double larger, double smaller) = (value, step);
            while (smaller > finest / 4)
            {
                (larger, smaller) = (smaller, Math.Abs(Math.IEEERemainder(larger, smaller)));
            }

            // Dividing afresh keeps the remainders' round-off from adding up.
            double multiple = Math.Round(value / larger), next = value / multiple;
            if (larger < finest || Math.Abs(Math.IEEERemainder(step, next)) > 8 * Estimate.Epsilon * step)
            {
                return 0;
            }

            step = next;
        }

        return step;
    }

    /// <summary>The step that the heavier half of a law's atoms are multiples of, or 0. Atoms under 1e-5 are too fine to count.</summary>
    public static double HeavyStep(JobSizes law)
    {
        List<WeightedPoint> atoms = [];
        law.HeavyAtoms(double.PositiveInfinity, 1e-5, atoms);
        atoms.Sort(static (a, b) => b.Weight.CompareTo(a.Weight));
        List<double> heavy = [];
        double half = atoms.Sum(atom => atom.Weight) / 2;
        for (double left = half; heavy.Count < atoms.Count && left >= 0; left -= atoms[heavy.Count - 1].Weight)
        {
            heavy.Add(atoms[heavy.Count].Position);
        }

        return heavy.Count == 0 ? 0 : CommonStep(heavy, 1e-7 * heavy.Max());
    }
}
