using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One step of the forward equations, with time measured in shares τ of the step.</summary>
internal sealed class StepPlan
{
    /// <summary>Takes the rates per unit time, in powers of τ, and keeps the arrays.</summary>
    public StepPlan(double length, double end, int first, int last, double[] arrival, double[] service, Complex shift, double spread)
    {
        (Length, End, First, Last, Arrival, Service) = (length, end, first, last, arrival, service);
        Majorant = new double[Math.Max(arrival.Length, service.Length)];
        foreach (double[] rate in (ReadOnlySpan<double[]>)[arrival, service])
        {
            for (int j = 0; j < rate.Length; j++)
            {
                rate[j] *= length;
                Majorant[j] += 2 * Math.Abs(rate[j]);
                Growth += j == 0 ? 0 : 2 * Math.Abs(rate[j]) / (j + 1);
            }
        }

        Shift = Majorant[0] / 2 + length * shift;
        Growth += length * spread;
        Majorant[0] = Shift.Real + length * spread;
    }

    public double Length { get; }

    /// <summary>The time on the clock at which the step ends.</summary>
    public double End { get; }

    /// <summary>The fewest others that the step may reach.</summary>
    public int First { get; }

    /// <summary>The most others that the step may reach.</summary>
    public int Last { get; }

    public double[] Arrival { get; }

    public double[] Service { get; }

    /// <summary>The c of exp(−cτ), which is taken out of the series.</summary>
    public Complex Shift { get; }

    /// <summary>Bounds on the norm of the shifted generator's coefficient of each power of τ.</summary>
    public double[] Majorant { get; }

    /// <summary>The logarithm of the bound that the majorant puts on the state's growth over the step.</summary>
    public double Growth { get; }

    /// <summary>A count that a Poisson variable with this mean, of some hundreds at most, reaches with less than a given chance.</summary>
    public static int MostJumps(double mean, double negligible)
    {
        int count = 1;
        for (double chance = Math.Exp(-mean); count < mean + 2 || chance > negligible; count++)
        {
            chance *= mean / count;
        }

        return count;
    }
}
