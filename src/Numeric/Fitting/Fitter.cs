namespace PsSymbolic.Numeric;

/// <summary>Refines a fit where that gains most: by more terms where they fall fast enough, and else by a cut.</summary>
internal sealed class Fitter(FitAxis[] axes, FitSampler sampler, FitOptions options)
{
    private const int MostGridNodes = 2500;

    // The shares of a span below which a cell is not cut: at all; to part known values from unknown ones; to part wide errors from narrow.
    private const double LeastWidth = 1e-9, LeastRaggedWidth = 1.0 / 256, LeastNoisyWidth = 1.0 / 8;

    private readonly PriorityQueue<(FitCell Cell, bool IsSettled), double> _open = new();
    private readonly int _firstNodes = axes.Length switch { 1 => 8, 2 => 7, _ => 5 }, _mostNodes = axes.Length == 1 ? 20 : 16;
    private int _numbers;

    /// <summary>The limit that ended the refinement, if one did.</summary>
    public string? Limit { get; private set; }

    public FitCell Run()
    {
        var domain = new FitBox(axes, Array.ConvertAll(axes, axis => axis.From), Array.ConvertAll(axes, axis => axis.To));
        var root = new FitCell(domain, Array.ConvertAll(axes, _ => _firstNodes), [], sampler, options.Tolerance);
        Offer(root, double.PositiveInfinity);
        sampler.KeepsTime = true;
        try
        {
            while (_numbers < options.MostNumbers && _open.TryDequeue(out (FitCell Cell, bool IsSettled) next, out _))
            {
                Refine(next.Cell, next.IsSettled);
            }

            Limit = _open.Count > 0 ? "size" : null;
        }
        catch (FitSampler.OutOfTimeException)
        {
            Limit = "time";
        }

        return root;
    }

    /// <summary>The size of the last two terms up to a degree.</summary>
    private static double Envelope(double[] spectrum, int degree) => degree < 2 ? 0 : Math.Max(spectrum[degree], spectrum[degree - 1]);

    private void Offer(FitCell cell, double missBefore)
    {
        _numbers += cell.Piece.Length + PieceTable.ForkLength;
        if (cell.Error <= options.Tolerance || !cell.Samples.Exists(sample => sample.IsKnown) || axes.Length == 0)
        {
            return;
        }

        // No polynomial comes nearer to the samples than their own errors allow.
        bool isSettled = cell.Miss <= Goal(cell) || (cell.Miss <= 2 * cell.Noise && cell.Miss > missBefore / 2);
        _open.Enqueue((cell, isSettled), -cell.Box.Volume * Math.Sqrt(Math.Min(cell.Error, 1)));
    }

    /// <summary>The miss to stay under.</summary>
    private double Goal(FitCell cell) =>
        cell.Noise < 0.8 * options.Tolerance ? (options.Tolerance - cell.Noise) / cell.Safety : cell.Noise * 2 / cell.Safety;

    private void Refine(FitCell cell, bool isSettled)
    {
        IEnumerable<int> all = Enumerable.Range(0, axes.Length);
        if (isSettled)
        {
            if (all.FirstOrDefault(axis => HasQuietEnd(cell, axis), -1) is var uneven and >= 0)
            {
                Cut(cell, uneven, [cell.Box.Along(uneven, 0.5)]);
            }

            return;
        }

        int[] needed = [.. all.Select(axis => NodesNeeded(cell, axis))];
        if (needed.All(count => count <= _mostNodes) && ChebyshevGrid.Size(needed) <= MostGridNodes && !needed.SequenceEqual(cell.Counts))
        {
            Replace(cell, 0, [new FitCell(cell.Box, needed, cell.Samples, sampler, options.Tolerance)]);
            return;
        }

        // A break that only the checks have seen, near a face, gives no hint of its direction.
        double least = cell.Samples.TrueForAll(sample => sample.IsKnown) ? LeastWidth : LeastRaggedWidth;
        double Residual(int axis) => cell.Spectra is { } spectra ? Envelope(spectra[axis], cell.Counts[axis] - 1) : 0;
        int[] wide = [.. all.Where(axis => cell.Box.Width(axis) > least)];
        if (wide.Length > 0)
        {
            int axis = wide.Max(Residual) > cell.Miss / 30 ? wide.MaxBy(Residual) : wide.MaxBy(cell.Box.Width);
            var search = new BreakSearch(cell.Box, axis, sampler, Goal(cell) / 4);
            double[] cuts = search.Cuts();
            cell.Samples.AddRange(search.Samples);
            Cut(cell, axis, cuts);
        }
    }

    /// <summary>How many nodes would meet the goal, if the terms go on falling as they have.</summary>
    private int NodesNeeded(FitCell cell, int axis)
    {
        int count = cell.Counts[axis], earlier = Math.Max(2, count / 2);
        if (cell.Spectra?[axis] is not { } spectrum || Envelope(spectrum, count - 1) <= Goal(cell) / 2)
        {
            return count;
        }

        double last = Envelope(spectrum, count - 1), fall = Math.Log(Envelope(spectrum, earlier) / last) / (count - 1 - earlier);
        double needed = count + 1 + Math.Ceiling(Math.Log(2 * last / Goal(cell)) / fall);
        return fall > 0 && count < _mostNodes && needed < 1.25 * _mostNodes ? Math.Min((int)needed, _mostNodes) : _mostNodes + 1;
    }

    /// <summary>Whether the samples at one end have far smaller errors than the rest, so that a piece of their own would too.</summary>
    private static bool HasQuietEnd(FitCell cell, int axis)
    {
        (double low, double high) = (cell.Box.Along(axis, 0.25), cell.Box.Along(axis, 0.75));
        List<FitSample> noisy = cell.Samples.FindAll(sample => sample.Noise > cell.Noise / 100);
        return cell.Box.Width(axis) > 1.01 * LeastNoisyWidth
            && (noisy.TrueForAll(sample => sample.Point[axis] > low) || noisy.TrueForAll(sample => sample.Point[axis] < high));
    }

    private void Cut(FitCell cell, int axis, double[] cuts)
    {
        (double low, double high) = (cell.Box.Low[axis], cell.Box.High[axis]);
        double[] starts = [low, .. cuts.Where(cut => cut > low && cut <= high).Distinct()];
        if (starts.Length > 1)
        {
            Replace(cell, axis, [.. starts.Select((start, i) =>
                Part(cell, cell.Box.Slice(axis, start, i + 1 < starts.Length ? Math.BitDecrement(starts[i + 1]) : high)))]);
        }
    }

    private FitCell Part(FitCell whole, FitBox box) =>
        new(box, [.. axes.Select((_, axis) => box.Width(axis) > LeastWidth ? _firstNodes : 1)], whole.Samples, sampler, options.Tolerance);

    private void Replace(FitCell cell, int axis, FitCell[] parts)
    {
        (cell.Axis, cell.Parts) = (axis, parts);
        _numbers -= cell.Piece.Length + PieceTable.ForkLength;
        Array.ForEach(parts, part => Offer(part, cell.Miss));
    }
}
