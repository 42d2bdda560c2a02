using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The transform of a law cut at one size y, at any complex q. It keeps scratch space, so use one on one thread;
/// <see cref="BoxTransform.Cut"/> makes them cheaply.
/// </summary>
internal sealed class CutTransform
{
    private readonly BoxTransform _boxes;
    private readonly List<Piece> _pieces = [];
    private double[]? _head;
    private double _upperMean = double.NaN;

    public CutTransform(BoxTransform boxes, double size)
    {
        _boxes = boxes;
        Size = size;
        Tail = boxes.Law.Tail(size);
        PartialMean = boxes.Law.PartialMoment(1, size);
    }

    /// <summary>The size y at which the law is cut. It is finite.</summary>
    public double Size { get; }

    /// <summary>P(S &gt; y).</summary>
    public double Tail { get; }

    /// <summary>E(S; S ≤ y).</summary>
    public double PartialMean { get; }

    /// <summary>E min(S, y).</summary>
    public double LimitedMean => PartialMean + (Size * Tail);

    /// <summary>The transform of min(S, y).</summary>
    public TransformValue Limited(Complex q) => Tail > 0 ? Below(q) + (Tail * TransformValue.OfPoint(q, Size)) : Below(q);

    /// <summary>
    /// The four forms as integrals over S ≤ y alone: the value is E(exp(−qS); S ≤ y), the complement E(1 − exp(−qS); S ≤ y), and
    /// so on. The value's derivative is the slope less <see cref="PartialMean"/>.
    /// </summary>
    public TransformValue Below(Complex q)
    {
        double end = Math.Min(Size, _boxes.Law.Greatest);
        if (PartialMean == 0)
        {
            return default;
        }

        double norm = Elementary.Norm(q);
        if (norm * LimitedMean * LimitedMean > 0.25 && _boxes.Law.SumsUpTo(q, end) is var (closed, closedSized))
        {
            return TransformValue.OfSums(q, closed, closedSized, 1 - Tail, PartialMean);
        }

        if (norm * end * end <= 4)
        {
            if (_head is null)
            {
                _boxes.Law.AddHeadMoments(end, _head = new double[BoxMoments.Count]);
                BoxMoments.ToTaylor(_head);
            }

            return BoxMoments.HeadTransform(_head, end, q);
        }

        Piece piece = PieceFor(BoxLevel.Of(q));
        BoxLevel level = piece.Level;
        Complex plain, sized;
        if (q.Real * end > 1.5 * BoxTransform.Horizon && level.StopNear(BoxTransform.Horizon / q.Real, beyond: true) is var stop
            && stop.Position <= end)
        {
            (plain, sized) = level.Sum(q, stop);
        }
        else
        {
            if (piece.Rest is null)
            {
                // A few shared boxes are copied, so that one pass sums all.
                BoxLevel.Stop last = level.StopNear(end, beyond: false);
                (piece.Stop, piece.Rest) = last.Counts.Total <= 12
                    ? (default, level.CopyUpTo(last))
                    : (last, new BoxSum(level.Width));
                _boxes.Law.Cover(last.Position, end, piece.Rest);
            }

            (plain, sized) = level.Sum(q, piece.Stop);
            (Complex plainRest, Complex sizedRest) = piece.Rest.Sum(q, piece.Rest.Counts);
            (plain, sized) = (plain + plainRest, sized + sizedRest);
        }

        (double mass, double mean) = level.Between(Tail, PartialMean, _upperMean);
        return level.Head(q) + TransformValue.OfSums(q, plain, sized, mass, mean);
    }

    private Piece PieceFor(int level)
    {
        for (int i = _pieces.Count - 1; i >= 0; i--)
        {
            if (_pieces[i].Octave == level)
            {
                return _pieces[i];
            }
        }

        if (double.IsNaN(_upperMean))
        {
            _upperMean = _boxes.Law.Excess(Size) + (Size * Tail);
        }

        _pieces.Add(new(level, _boxes.Level(level)));
        return _pieces[^1];
    }

    // The shared boxes of one octave up to their last stop before the cut, and this cut's own from there on.
    private sealed record Piece(int Octave, BoxLevel Level)
    {
        public BoxLevel.Stop Stop { get; set; }

        public BoxSum? Rest { get; set; }
    }
}
