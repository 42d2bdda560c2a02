using System.Diagnostics;
using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Shows how far a run is, on a terminal and only once it has taken a while. It is safe across threads.</summary>
internal sealed class ProgressLine(Terminal terminal, int points, string prefix = "")
{
    private const double QuietSeconds = 0.5;
    private const double RefreshSeconds = 0.1;
    private readonly Lock _gate = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private double _done;
    private double _nextSeconds = QuietSeconds;
    private int _shownLength;

    /// <summary>Takes the share of one point's work that is done.</summary>
    public IProgress<double> ForPoint() => new Point(this);

    /// <summary>Takes the line off the screen while <paramref name="write"/> prints.</summary>
    public void Interrupt(Action write)
    {
        lock (_gate)
        {
            if (_shownLength > 0)
            {
                terminal.Error.Write($"\r{new string(' ', _shownLength)}\r");
                _shownLength = 0;
            }

            write();
        }
    }

    private void Advance(ref double share, double newShare)
    {
        lock (_gate)
        {
            if (!terminal.ShowsProgress || !(newShare > share))
            {
                return;
            }

            _done += Math.Min(newShare, 1) - share;
            share = Math.Min(newShare, 1);
            double seconds = Stopwatch.GetElapsedTime(_start).TotalSeconds;
            if (seconds >= _nextSeconds && _done < points)
            {
                double left = Math.Ceiling(seconds * (points - _done) / _done);
                string text =
                    string.Create(CultureInfo.InvariantCulture, $"{prefix}{100 * _done / points:F0}% done, about {left:F0} s left");
                terminal.Error.Write("\r" + text.PadRight(_shownLength));
                (_shownLength, _nextSeconds) = (Math.Max(_shownLength, text.Length), seconds + RefreshSeconds);
            }
        }
    }

    private sealed class Point(ProgressLine line) : IProgress<double>
    {
        private double _share;

        public void Report(double value) => line.Advance(ref _share, value);
    }
}
