using System.Numerics;

namespace PsSymbolic.Symbolic.Tests;

public class RationalTests
{
    [Fact]
    public void Arithmetic_stays_in_lowest_terms()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            (int a, int b, int c, int d) = (random.Next(-60, 60), random.Next(1, 60), random.Next(-60, 60), -random.Next(1, 60));
            Assert.Equal(new Rational((a * d) + (c * b), b * d), new Rational(a, b) + new Rational(c, d));
            Assert.Equal(new Rational(a * c, b * d), new Rational(a, b) * new Rational(c, d));
            Assert.Equal((int)Math.Floor((double)a / b), new Rational(a, b).Floor());
        }
    }

    [Fact]
    public void Doubles_survive_both_conversions()
    {
        var random = new Random(2);
        for (int i = 0; i < 1000; i++)
        {
            double value = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1000, 1000));
            Assert.Equal(value, Rational.FromDouble(value).ToDouble());
            Assert.Equal(value, Rational.Exactly(value).ToDouble());
        }

        Assert.Equal(new Rational(1, 10), Rational.FromDouble(0.1));
        Assert.Equal(Rational.Zero, Rational.FromDouble(-0.0));
    }

    [Fact]
    public void Integer_square_roots_are_floors()
    {
        for (BigInteger root = 1; root.GetBitLength() < 600; root = (root * 7) + 1)
        {
            Assert.Equal(root, Binary.Sqrt(root * root));
            Assert.Equal(root - 1, Binary.Sqrt((root * root) - 1));
        }
    }
}
