using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>
/// ψ and the numerators of a model's components at the nodes of a line in q. None of it depends on s, so what is left
/// for each s is a sum of quotients.
/// </summary>
internal sealed class ExponentLine
{
    private const int Batch = 32;

    /// <summary>Takes over the values of <paramref name="shorter"/>, on the same line, and adds the rest.</summary>
    public ExponentLine(SharingModel model, BromwichLine line, int count, ExponentLine? shorter, CancellationToken cancellation)
    {
        count = (count + Batch - 1) / Batch * Batch;
        Line = line;
        Main = new Node[count];
        Others = new Node[model.Others is null ? 0 : count];
        Lags = new Complex[count];
        shorter?.Lags.CopyTo(Lags, 0);
        shorter?.Main.CopyTo(Main, 0);
        shorter?.Others.CopyTo(Others, 0);

        Span<Complex> buffer = stackalloc Complex[4 * Batch];
        Span<Complex> q = buffer[..Batch], remainders = buffer.Slice(Batch, Batch);
        Span<Complex> a = buffer.Slice(2 * Batch, Batch), b = buffer[(3 * Batch)..];
        Span<TransformValue> values = stackalloc TransformValue[Batch];
        for (int start = shorter?.Main.Length ?? 0; start < count; start += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < Batch; k++)
            {
                q[k] = line[start + k];
                values[k] = model.Law.Transform(q[k]);
                remainders[k] = values[k].Remainder;
            }

            model.Main.Evaluate(q, remainders, [], a, b);
            for (int k = 0; k < Batch; k++)
            {
                Complex psi = model.Exponent.At(q[k], values[k]);
                Main[start + k] = new Node(q[k], psi, psi * a[k], b[k]);
                Lags[start + k] = model.ArrivalRate * values[k].Complement;
            }

            model.Others?.Evaluate(q, remainders, [], a, b);
            for (int k = 0; k < Batch && model.Others is not null; k++)
            {
                Others[start + k] = Main[start + k] with { A = Main[start + k].Psi * a[k], B = b[k] };
            }
        }
    }

    public BromwichLine Line { get; }

    public Node[] Main { get; }

    public Node[] Others { get; }

    /// <summary>q − ψ at each node, to relative accuracy.</summary>
    public Complex[] Lags { get; }

    /// <summary>A point q, with ψ and one component's ψa and b there.</summary>
    public readonly record struct Node(Complex Q, Complex Psi, Complex A, Complex B)
    {
        /// <summary>The node at the conjugate point.</summary>
        public Node Mirrored
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(Complex.Conjugate(Q), Complex.Conjugate(Psi), Complex.Conjugate(A), Complex.Conjugate(B));
        }

        /// <summary>The component's transform less its pole at Φ(s), which leaves it analytic for Re q &gt; 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexVector Rest(ComplexVector s, ComplexVector root, ComplexVector weight, out Vector<double> size)
        {
            ComplexVector near = (new ComplexVector(Psi) - s).Reciprocal;
            ComplexVector whole = (new ComplexVector(A) + s * new ComplexVector(B)) * near;
            ComplexVector pole = weight * (new ComplexVector(Q) - root).Reciprocal;

            // Close to the pole the two cancel, and the rounding of ψ − s is magnified too.
            size = (whole.Size + pole.Size) * (Vector<double>.One + s.Size * near.Size);
            return whole - pole;
        }

        /// <summary>
        /// The same for a node whose <see cref="A"/> is ψa − 1, and a pole at s + <paramref name="lag"/> with the residue 1 +
        /// <paramref name="excess"/>. The two 1s leave (<paramref name="ownLag"/> − lag)/((ψ − s)(q − s − lag)).
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexVector LightRest(ComplexVector s, ComplexVector lag, ComplexVector excess, Complex ownLag, out Vector<double> size)
        {
            ComplexVector near = (new ComplexVector(Psi) - s).Reciprocal, pole = (new ComplexVector(Q) - s - lag).Reciprocal;
            ComplexVector top = new ComplexVector(A) + s * new ComplexVector(B), own = new(ownLag), taken = excess * pole;
            size = ((top.Size + (own.Size + lag.Size) * pole.Size) * near.Size + taken.Size) * (Vector<double>.One + s.Size * near.Size);
            return (top + (own - lag) * pole) * near - taken;
        }
    }
}
