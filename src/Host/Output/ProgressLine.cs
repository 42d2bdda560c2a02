using System.Diagnostics;
using System.Globalization;

namespace PsSymbolic.Host;

/// <summary>Shows how far a run is, on a terminal and only once it has taken a while. It is safe across threads.</summary>
internal sealed class ProgressLine(Terminal terminal, int points, string prefix = "")
{
    private const double QuietSeconds = 0.5;
    private const double RefreshSeconds = 0.1;
    private readonly Lock gate = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private double done;
    private double nextSeconds = QuietSeconds;
    private int shownLength;

    /// <summary>Takes the share of one point's work that is done.</summary>
    public IProgress<double> ForPoint() => new Point(this);

    /// <summary>Takes the line off the screen while <paramref name="write"/> prints.</summary>
    public void Interrupt(Action write)
    {
        lock (gate)
        {
            if (shownLength > 0)
            {
                terminal.Error.Write($"\r{new string(' ', shownLength)}\r");
                shownLength = 0;
            }

            write();
        }
    }

    private void Advance(ref double share, double newShare)
    {
        lock (gate)
        {
            if (!terminal.ShowsProgress || !(newShare > share))
            {
                return;
            }

            done += Math.Min(newShare, 1) - share;
            share = Math.Min(newShare, 1);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            if (seconds >= nextSeconds && done < points)
            {
                double left = Math.Ceiling(seconds * (points - done) / done);
                string text =
                    string.Create(CultureInfo.InvariantCulture, $"{prefix}{100 * done / points:F0}% done, about {left:F0} s left");
                terminal.Error.Write("\r" + text.PadRight(shownLength));
                (shownLength, nextSeconds) = (Math.Max(shownLength, text.Length), seconds + RefreshSeconds);
            }
        }
    }

    private sealed class Point(ProgressLine line) : IProgress<double>
    {
        private double share;

        public void Report(double value) => line.Advance(ref share, value);
    }
}
