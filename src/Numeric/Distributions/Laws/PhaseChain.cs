using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The Markov chain of a phase-type law. Its sums have no negative terms, as in Grassmann, Taksar and Heyman's elimination, so
/// that rates many decades apart lose no digits.
/// </summary>
internal sealed class PhaseChain
{
    private readonly int _phases;
    private readonly double _fastest;
    private readonly double[] _start, _exits;
    private readonly double[][] _rates, _jumps;
    private List<double[][]>? _squares;

    /// <param name="start">The chance of starting in each phase.</param>
    /// <param name="rates">The rates between phases, with 0 on the diagonal.</param>
    /// <param name="exits">The rate of ending from each phase.</param>
    public PhaseChain(double[] start, double[][] rates, double[] exits)
    {
        (_start, _rates, _exits, _phases) = (start, rates, exits, start.Length);
        double[] leaving = [.. rates.Select((row, i) => row.Sum() + exits[i])];
        _fastest = leaving.Max();
        _jumps = [.. rates.Select(
            (row, i) => row.Append(exits[i]).Select((rate, j) => (i == j ? _fastest - leaving[i] : rate) / _fastest).ToArray())];
    }

    public double[] Start => _start;

    public double[][] Rates => _rates;

    public double[] Exits => _exits;

    /// <summary>The greatest rate of leaving a phase.</summary>
    public double Fastest => _fastest;

    /// <summary>Factors qI − T in place: pivots on the diagonal, rates above it and multipliers below.</summary>
    public void Factor(Complex q, Span<Complex> matrix)
    {
        Span<Complex> leaks = stackalloc Complex[_phases];
        for (int i = 0; i < _phases; i++)
        {
            leaks[i] = q + _exits[i];
            for (int j = 0; j < _phases; j++)
            {
                matrix[(i * _phases) + j] = _rates[i][j];
            }
        }

        for (int k = 0; k < _phases; k++)
        {
            Complex pivot = leaks[k];
            for (int j = k + 1; j < _phases; j++)
            {
                pivot += matrix[(k * _phases) + j];
            }

            matrix[(k * _phases) + k] = pivot;
            for (int i = k + 1; i < _phases; i++)
            {
                if (matrix[(i * _phases) + k] != 0)
                {
                    Complex multiplier = matrix[(i * _phases) + k] /= pivot;
                    leaks[i] += multiplier * leaks[k];
                    for (int j = k + 1; j < _phases; j++)
                    {
                        matrix[(i * _phases) + j] += multiplier * matrix[(k * _phases) + j];
                    }
                }
            }
        }
    }

    /// <summary>Replaces a column by (qI − T)⁻¹ times it, given the factors.</summary>
    public void Solve(ReadOnlySpan<Complex> matrix, Span<Complex> column)
    {
        for (int i = 1; i < _phases; i++)
        {
            for (int k = 0; k < i; k++)
            {
                column[i] += matrix[(i * _phases) + k] * column[k];
            }
        }

        for (int k = _phases - 1; k >= 0; k--)
        {
            for (int j = k + 1; j < _phases; j++)
            {
                column[k] += matrix[(k * _phases) + j] * column[j];
            }

            column[k] /= matrix[(k * _phases) + k];
        }
    }

    /// <summary>The mean of a column over the starting phase.</summary>
    public Complex FromStart(ReadOnlySpan<Complex> column)
    {
        Complex sum = 0;
        for (int i = 0; i < _phases; i++)
        {
            sum += _start[i] * column[i];
        }

        return sum;
    }

    /// <summary>α exp(T·<paramref name="age"/>) times a column.</summary>
    public double At(double age, double[] column)
    {
        // Whole steps of 1/fastest go by the binary digits of their number, and the rest by uniformisation.
        List<double[][]> powers = _squares ??= Squares();
        double steps = Math.Floor(age * _fastest);
        if (steps >= Math.ScaleB(1, powers.Count))
        {
            return 0;
        }

        Span<double> state = stackalloc double[_phases + 1], next = stackalloc double[_phases + 1];
        Advance(_start, (age * _fastest) - steps, state);
        for (int bit = 0; steps > 0; bit++)
        {
            double half = Math.Floor(steps / 2);
            if (steps > 2 * half)
            {
                Multiply(state, powers[bit], next);
                next.CopyTo(state);
            }

            steps = half;
        }

        double sum = 0;
        for (int i = 0; i < _phases; i++)
        {
            sum += state[i] * column[i];
        }

        return sum;
    }

    // A row times a matrix whose rows end in the chance of having ended.
    private void Multiply(ReadOnlySpan<double> row, double[][] matrix, Span<double> product)
    {
        product.Clear();
        product[_phases] = row[_phases];
        for (int i = 0; i < _phases; i++)
        {
            for (int j = 0; j <= _phases && row[i] != 0; j++)
            {
                product[j] += row[i] * matrix[i][j];
            }
        }
    }

    // Uniformisation: the state after a Poisson number of jumps. A phase that is many jumps away needs that many more terms.
    private void Advance(ReadOnlySpan<double> from, double steps, Span<double> sum)
    {
        Span<double> term = stackalloc double[_phases + 1], next = stackalloc double[_phases + 1];
        from.CopyTo(term);
        double weight = Math.Exp(-steps);
        for (int k = 1, beyond = 0; weight > 0 && beyond < _phases; k++)
        {
            for (int i = 0; i <= _phases; i++)
            {
                sum[i] += weight * term[i];
            }

            Multiply(term, _jumps, next);
            next.CopyTo(term);
            weight *= steps / k;
            beyond += weight < 1e-18 ? 1 : 0;
        }
    }

    private double[] Row(Action<double[]> fill)
    {
        double[] row = new double[_phases + 1];
        fill(row);
        return row;
    }

    private List<double[][]> Squares()
    {
        List<double[][]> powers = [];
        double[][] matrix = [.. Enumerable.Range(0, _phases)
            .Select(i => Row(row => Advance([.. _start.Select((_, j) => i == j ? 1.0 : 0)], 1, row)))];
        while (powers.Count < 400 && matrix.Any(row => row.AsSpan(0, _phases).ContainsAnyExcept(0.0)))
        {
            // Rows add up to 1. Holding them to it keeps the small chance of leaving a slow phase from drowning in round-off.
            foreach (double[] row in matrix)
            {
                int largest = Array.IndexOf(row, row.Max());
                row[largest] = 0;
                row[largest] = 1 - row.Sum();
            }

            powers.Add(matrix);
            matrix = Array.ConvertAll(powers[^1], row => Row(product => Multiply(row, powers[^1], product)));
        }

        return powers;
    }
}
