using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// Chernoff's bound on the tail of one job. ln v(s) + st is convex down to the first pole of v, but no formula says where that is, and
/// v is positive again past the second. So unlike <see cref="TailBound"/>, this walks left by steps too short to pass a pole.
/// </summary>
internal static class SaddleWalk
{
    /// <summary>The bound near the saddle point, or the first one under <paramref name="enough"/>, and the point that gives it.</summary>
    public static Saddle Find(SizedRoutes routes, double enough)
    {
        JobSizes law = routes.Model.Law;
        double time = routes.Time, u = routes.Service, largest = Math.Min(u, law.Greatest), nudge = 0.01 / (time - u + largest);
        TransformPart tilted = routes.Transform.Whole(time);
        Complex At(double s)
        {
            foreach (SourceKind kind in routes.Sources.At(s))
            {
                (Complex value, double error) = routes.Sources.For(kind, 0, 0, routes.Cancellation).At(tilted, new(s, nudge));
                if (error <= 1e-3 * value.Size)
                {
                    return value;
                }
            }

            return Complex.NaN;
        }

        // A small imaginary part gives the derivative too: the phase is the nudge times t less the tilted mean.
        double shift = 0, bound = 1, mean = Math.Max(u, time - At(0).Phase / nudge), step = 0.3 / (mean - u + largest);
        for (int i = 0; i < 5000 && bound > enough / 1.01 && step > 0.1 * nudge; i++)
        {
            Complex value = At(shift - step);
            double size = value.Magnitude, next = time - value.Phase / nudge;
            if (!(size < bound && value.Real > 0.9 * size && (i == 0 || next >= mean * (1 - 1e-6))))
            {
                step /= size == 0 ? 1 : 2;
                bound = size == 0 ? 0 : bound;
                continue;
            }

            double variance = Math.Max((next - mean) / step, 0);
            (shift, bound, mean) = (shift - step, size, next);
            if (time - mean < Math.Sqrt(variance))
            {
                break;
            }

            // A pole is further than 1 over the tilted mean delay plus the most that one job adds. It is also further than 1 over the
            // tilted deviation, while the transform of the sizes up to u changes little.
            double room = 0.3 * Math.Max(1 / largest, double.IsFinite(law.Abscissa) ? shift - law.Abscissa : 0);
            step = Math.Max(0.5 / (mean - u + largest), i == 0 ? 0 : Math.Min(0.3 / Math.Sqrt(variance), room));
        }

        return new Saddle(shift, shift, 1.01 * bound);
    }
}
