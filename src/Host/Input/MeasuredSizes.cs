using PsSymbolic.Numeric;

namespace PsSymbolic.Host;

/// <summary>Makes a law of job sizes from a file, and notes how the file was read.</summary>
internal static class MeasuredSizes
{
    /// <summary>How far a stated mean may be from the table's before it is worth a warning.</summary>
    private const double MeanSlack = 0.02;

    /// <summary>
    /// Reads the table as <paramref name="reading"/> says; by default linearly, unless its stated mean fits steps better.
    /// </summary>
    public static JobSizes FromCdf(InputFile file, string? reading)
    {
        CdfTable table = CdfTable.Read(file);
        JobSizes linear = Make(file, () => JobSizes.FromCdf(table.Sizes, table.Shares, Interpolation.Linear));
        JobSizes step = Make(file, () => JobSizes.FromCdf(table.Sizes, table.Shares, Interpolation.Step));
        bool stepFits = table.StatedMean is { } stated && Math.Abs(step.Mean - stated) < Math.Abs(linear.Mean - stated);
        bool inSteps = reading is null ? stepFits : reading == "step";
        (JobSizes used, JobSizes other) = inSteps ? (step, linear) : (linear, step);
        string reason = reading is null && table.StatedMean is { } mean ? $", which fits its stated mean {Text(mean)} better" : "";
        file.Notes.Add(
            $"{file.Name} is read {(inSteps ? "in steps" : "linearly between its rows")}{reason}: the mean size is {Text(used.Mean)}. "
            + $"With --interpolate {(inSteps ? "linear" : "step")} it is {Text(other.Mean)}.");
        if (table.StatedMean is { } given && Math.Abs((stepFits ? step : linear).Mean - given) > MeanSlack * given)
        {
            file.Warnings.Add($"{file.Name} states the mean {Text(given)}, which fits neither reading of its rows. The rows are used.");
        }

        return used;
    }

    public static JobSizes FromSamples(InputFile file, string? column)
    {
        Memory<double> samples = Samples.Read(file, column);
        samples.Span.Sort();
        JobSizes sizes = Make(file, () => JobSizes.FromSortedSamples(samples));
        file.Notes.Add($"{file.Name} gives {samples.Length} {(samples.Length == 1 ? "size" : "sizes")}, with the mean {Text(sizes.Mean)}.");
        return sizes;
    }

    private static JobSizes Make(InputFile file, Func<JobSizes> make)
    {
        try
        {
            return make();
        }
        catch (InvalidInputException refusal)
        {
            throw file.Refusal(refusal.Message);
        }
    }

    private static string Text(double value) => NumberText.Show(value, 9);
}
