using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Weights that fall smoothly from 1 to 0 over the terms of a Fourier series, like Euler's binomial averages. The sum
/// converges exponentially wherever the function is smooth. Their slope, a Gaussian window, measures what the function
/// still holds at the cut-off frequency near the time of interest, which is the error estimate.
/// </summary>
internal sealed class SpectralFilter
{
    private const int CachedSizes = 20;
    private const int Grades = 40;

    /// <summary>
    /// The window takes every jump to lie at the time asked for, and so overstates the error from one as far away as it can see by
    /// some 130 times. Looking so many radians of the cut-off frequency to the other side lowers that by e to this power.
    /// </summary>
    private const double Glance = 1.8;

    private static readonly SpectralFilter?[] Known = new SpectralFilter?[CachedSizes * Grades];

    private readonly int _size;
    private readonly int _grade;

    private SpectralFilter(int size, int grade, int flat = 0)
    {
        (_size, _grade, Flat) = (size, grade, flat);
        int falling = CountAt(size), count = flat + falling;
        var window = new double[count];
        var weights = new double[count];
        double total = 0;
        for (int k = count - 1; k >= 0; k--)
        {
            double x = grade / 4.0 * ((2 * (k - flat) + 1.0) / falling - 1);
            window[k] = k < flat ? 0 : Math.Exp(-x * x);
            weights[k] = total + window[k] / 2;
            total += window[k];
        }

        // A jump J gives terms of size J/(π k), and an error of at most J/2; the factor 2.5 in place of π/2 is the margin.
        for (int k = 0; k < count; k++)
        {
            weights[k] /= total;
            window[k] *= 2.5 * (flat + falling / 2.0) / total;
        }

        (Weights, Window) = (weights, window);
    }

    public int Count => Weights.Length;

    /// <summary>How many terms pass whole before the weights start to fall.</summary>
    public int Flat { get; }

    public double[] Weights { get; }

    /// <summary>Scaled so that the modulus of the complex windowed sum bounds the error of the filtered one.</summary>
    public double[] Window { get; }

    /// <summary>The window that looks a little later than the time asked for; its conjugate looks as much earlier.</summary>
    public Complex[] Glancing => field ??= Glanced();

    /// <summary>The filter with about twice the terms.</summary>
    public SpectralFilter Doubled => DoubledTimes(1);

    /// <summary>A filter of at least <paramref name="count"/> terms that ends at exp(−sharpness²).</summary>
    public static SpectralFilter Of(double count, double sharpness)
    {
        int size = 0;
        while (CountAt(size) < Math.Min(count, 1 << 21))
        {
            size++;
        }

        return At(size, Math.Min((int)Math.Round(4 * sharpness), Grades - 1));
    }

    public SpectralFilter DoubledTimes(int times) => times == 0 ? this : At(_size + 3 * times, _grade).After(Flat);

    /// <summary>This filter, after <paramref name="flat"/> terms that pass whole.</summary>
    public SpectralFilter After(int flat) => flat == 0 ? this : new SpectralFilter(_size, _grade, flat);

    /// <summary>This filter, shortened to no more than about <paramref name="count"/> terms.</summary>
    public SpectralFilter AtMost(int count) => Count <= count ? this : Of(count, _grade / 4.0);

    private Complex[] Glanced()
    {
        var turned = new Complex[Count];
        double gain = Math.Exp(Math.Pow(2 * Glance / _grade, 2));
        for (int k = Flat; k < turned.Length; k++)
        {
            // The window's end passes a hundred times more of the first, largest terms than the weights lose of them. A fifth is kept.
            double place = (2 * (k - Flat) + 1.0) / (Count - Flat);
            turned[k] = Complex.FromPolarCoordinates(gain * (0.2 + 0.8 * place) * Window[k], Glance * (place - 1));
        }

        return turned;
    }

    // 32, 40, 48, 64, 80, 96, 128, ...: whole vectors, in steps fine enough to waste little.
    private static int CountAt(int size) => (32 + 8 * (size % 3)) << (size / 3);

    private static SpectralFilter At(int size, int grade) =>
        size < CachedSizes ? Known[size * Grades + grade] ??= new SpectralFilter(size, grade) : new SpectralFilter(size, grade);
}
