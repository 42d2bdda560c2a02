using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>
/// A formula: an immutable tree, safe across threads, that compares by structure. It is a <see cref="Number"/>, <see cref="Symbol"/>,
/// <see cref="Constant"/>, <see cref="Sum"/>, <see cref="Product"/>, <see cref="Power"/>, <see cref="FunctionCall"/>,
/// <see cref="Conditional"/> or <see cref="RootSum"/>.
/// </summary>
/// <remarks>
/// Building a formula folds its numbers and flattens sums and products, and otherwise keeps what was written, in its order:
/// <c>x - x</c> is 0 only once simplified. Powers, roots and logarithms take their principal values.
/// </remarks>
public abstract partial class Expr : IEquatable<Expr>
{
    private readonly int _hash;

    private protected Expr(int headHash, ImmutableArray<Expr> operands)
    {
        Operands = operands;
        _hash = headHash;
        long size = 1;
        foreach (Expr operand in operands)
        {
            _hash = HashCode.Combine(_hash, operand._hash);
            Depth = Math.Max(Depth, operand.Depth + 1);
            size += operand.Size;
        }

        Size = (int)Math.Min(size, int.MaxValue);
        if (Depth > FormulaLimits.Depth)
        {
            throw new LimitExceededException($"The formula is nested past the limit of {FormulaLimits.Depth} levels.");
        }
    }

    /// <summary>The formulas directly below this one.</summary>
    internal ImmutableArray<Expr> Operands { get; }

    /// <summary>The levels below this one.</summary>
    internal int Depth { get; }

    /// <summary>The count of nodes, with shared parts counted each time.</summary>
    internal int Size { get; }

    /// <summary>Whether the two have the same structure.</summary>
    public static bool operator ==(Expr? left, Expr? right) => left is null ? right is null : left.Equals(right);

    /// <summary>Whether the two differ in structure.</summary>
    public static bool operator !=(Expr? left, Expr? right) => !(left == right);

    /// <summary>Reads a formula such as <c>mu/(mu+s)</c>. A decimal is exact: <c>0.1</c> is 1/10.</summary>
    /// <exception cref="InvalidInputException">The text is no formula. The message gives the column.</exception>
    /// <exception cref="LimitExceededException">The text is too long or deep, or a number in it too large.</exception>
    public static Expr Parse(string text) => FormulaParser.Parse(text);

    /// <summary>The free symbols, in alphabetical order.</summary>
    public ImmutableArray<Symbol> FreeSymbols()
    {
        var found = new List<Symbol>();
        CollectSymbols([], found);
        found.Sort(Symbol.Alphabetically);
        return [.. found];
    }

    /// <summary>This formula with <paramref name="value"/> in place of <paramref name="symbol"/>.</summary>
    /// <exception cref="InvalidInputException">The value makes the formula divide by zero.</exception>
    public Expr Substitute(Symbol symbol, Expr value) => Replace(new Dictionary<Expr, Expr> { [symbol] = value });

    /// <summary>This formula with all of <paramref name="values"/> put in at once.</summary>
    /// <exception cref="InvalidInputException">The values make the formula divide by zero.</exception>
    public Expr Substitute(IReadOnlyDictionary<Symbol, Expr> values)
    {
        var replacements = new Dictionary<Expr, Expr>();
        foreach ((Symbol symbol, Expr value) in values)
        {
            replacements[symbol] = value;
        }

        return Replace(replacements);
    }

    /// <inheritdoc/>
    public bool Equals(Expr? other)
    {
        if (ReferenceEquals(this, other))
        {
            return true;
        }

        HashSet<(Expr, Expr)>? matched = null;
        return other is not null && Matches(other, ref matched);
    }

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Expr);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => _hash;

    /// <summary>The formula as text, which <see cref="Parse"/> reads back as the same formula.</summary>
    public sealed override string ToString() => new TextPrinter().Print(this);

    /// <summary>Whether <paramref name="symbol"/> is free in this formula.</summary>
    internal bool Contains(Symbol symbol)
    {
        var seen = new HashSet<Expr>();
        CollectSymbols(seen, []);
        return seen.Contains(symbol);
    }

    /// <summary>This formula with each key of <paramref name="replacements"/> replaced wherever it is a whole node.</summary>
    internal Expr Replace(Dictionary<Expr, Expr> replacements) => ReplaceWithDomain(replacements);

    /// <summary>This node over its operands' images, or itself if none changes. A root sum's own symbol is left alone.</summary>
    internal Expr Map(Func<Expr, Expr> image)
    {
        Expr[]? changed = null;
        for (int i = this is RootSum ? 1 : 0; i < Operands.Length; i++)
        {
            Expr next = image(Operands[i]);
            if (!ReferenceEquals(next, Operands[i]))
            {
                changed ??= [.. Operands];
                changed[i] = next;
            }
        }

        return changed is null ? this : With(changed);
    }

    private protected virtual Expr With(Expr[] operands) => this;

    private protected virtual bool SameHead(Expr other) => true;

    private bool Matches(Expr other, ref HashSet<(Expr, Expr)>? matched)
    {
        if (_hash != other._hash || GetType() != other.GetType() || Operands.Length != other.Operands.Length || !SameHead(other))
        {
            return false;
        }

        // Two trees that share their parts heavily are compared pair by pair once, and not path by path.
        if (Size > 10_000 && !(matched ??= new(SamePair.Instance)).Add((this, other)))
        {
            return true;
        }

        for (int i = 0; i < Operands.Length; i++)
        {
            if (!ReferenceEquals(Operands[i], other.Operands[i]) && !Operands[i].Matches(other.Operands[i], ref matched))
            {
                return false;
            }
        }

        return true;
    }

    private void CollectSymbols(HashSet<Expr> seen, List<Symbol> found)
    {
        if (this is Number || !seen.Add(this))
        {
            return;
        }

        if (this is Symbol symbol)
        {
            found.Add(symbol);
        }
        else if (this is RootSum sum)
        {
            var inner = new List<Symbol>();
            HashSet<Expr> bound = [sum.Root];
            sum.Polynomial.CollectSymbols(bound, inner);
            sum.Term.CollectSymbols(bound, inner);
            found.AddRange(inner.FindAll(seen.Add));
        }
        else
        {
            foreach (Expr operand in Operands)
            {
                operand.CollectSymbols(seen, found);
            }
        }
    }

    private Expr Replace(Dictionary<Expr, Expr> replacements, Dictionary<Expr, Expr> done)
    {
        if (replacements.TryGetValue(this, out Expr? result) || done.TryGetValue(this, out result))
        {
            return result;
        }

        return Operands.IsEmpty ? this : done[this] = this switch
        {
            RootSum sum => sum.ReplaceFree(replacements),
            Conditional choice => choice.MapTaken(operand => operand.Replace(replacements, done)),
            _ => Map(operand => operand.Replace(replacements, done)),
        };
    }

    private sealed class SamePair : IEqualityComparer<(Expr, Expr)>
    {
        public static readonly SamePair Instance = new();

        public bool Equals((Expr, Expr) x, (Expr, Expr) y) => ReferenceEquals(x.Item1, y.Item1) && ReferenceEquals(x.Item2, y.Item2);

        public int GetHashCode((Expr, Expr) obj) => obj.Item1._hash;
    }
}
