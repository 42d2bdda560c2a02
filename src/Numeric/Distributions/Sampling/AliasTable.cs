namespace PsSymbolic.Numeric;

/// <summary>Walker's alias table, built by Vose's method: draws an index with given weights in constant time.</summary>
internal sealed class AliasTable
{
    private readonly (double Keep, int Alias)[] _cells;

    /// <summary>The weights are at least 0, and need not add up to 1.</summary>
    public AliasTable(double[] weights)
    {
        double scale = weights.Length / weights.Sum();
        _cells = new (double, int)[weights.Length];
        Stack<int> light = [], heavy = [];
        int heaviest = Array.IndexOf(weights, weights.Max());
        for (int i = 0; i < _cells.Length; i++)
        {
            _cells[i] = (weights[i] * scale, heaviest);
            (_cells[i].Keep < 1 ? light : heavy).Push(i);
        }

        while (light.Count > 0 && heavy.Count > 0)
        {
            int taker = light.Pop(), giver = heavy.Pop();
            _cells[taker].Alias = giver;
            _cells[giver].Keep -= 1 - _cells[taker].Keep;
            (_cells[giver].Keep < 1 ? light : heavy).Push(giver);
        }
    }

    /// <summary>Draws an index.</summary>
    public int Sample(ref RandomStream random)
    {
        int index = (int)Math.BigMul(random.NextBits(), (ulong)_cells.Length, out ulong fraction);
        (double keep, int alias) = _cells[index];
        return (long)(fraction >> 11) * (1.0 / (1UL << 53)) < keep ? index : alias;
    }
}
