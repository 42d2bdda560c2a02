using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace PsSymbolic.Host;

/// <summary>Draws charts, one above the other, as SVG.</summary>
internal static class SvgFigure
{
    private const int Width = 860;
    private const int CaptionHeight = 26;
    private const int LongestCaption = 135;
    private const string Font = "Arial, Helvetica, sans-serif";

    /// <summary>Okabe and Ito's colours, which readers with colour blindness can tell apart.</summary>
    private static readonly uint[] Colours = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF000000];

    /// <summary>Whether the chart has a point that its axes can show.</summary>
    public static bool CanDraw(Chart chart) => chart.Curves.Exists(curve => curve.Points.Any(point => Fits(chart, point)));

    public static byte[] Draw(IReadOnlyList<Chart> charts, string caption)
    {
        int panel = charts.Count == 1 ? 460 : 320, height = (charts.Count * panel) + CaptionHeight;
        using var bytes = new MemoryStream();
        using (var canvas = new SvgRenderContext(bytes, Width, height, isDocument: true, new TextRuler(), OxyColors.White, true))
        {
            for (int i = 0; i < charts.Count; i++)
            {
                IPlotModel model = Model(charts[i], charts.Max(LegendWidth));
                model.Update(updateData: true);
                model.Render(canvas, new OxyRect(0, i * panel, Width, panel));
                if (((PlotModel)model).GetLastPlotException() is { } failure)
                {
                    throw new InvalidOperationException("The plot could not be drawn.", failure);
                }
            }

            // The XML writer escapes the rest of a user's text.
            string text = string.Concat(
                caption.Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) || letter >= '\uFFFE' ? '?' : letter));
            text = text.Length > LongestCaption ? text[..LongestCaption] + "..." : text;
            ((IRenderContext)canvas).DrawText(new ScreenPoint(12, height - CaptionHeight + 4), text, OxyColors.DimGray, Font, fontSize: 11);
            canvas.Complete();
            canvas.Flush();
        }

        return bytes.ToArray();
    }

    private static bool Fits(Chart chart, CurvePoint point) =>
        Math.Abs(point.X) < 1e300 && Math.Abs(point.Y) < 1e300 && (point.X > 1e-300 || !chart.LogX) && (point.Y > 1e-300 || !chart.LogY);

    private static double LegendWidth(Chart chart) =>
        chart.Curves.Max(curve => curve.Label.Length) is var longest and > 0 ? 50 + (TextRuler.LetterWidth * 12 * longest) : 0;

    private static PlotModel Model(Chart chart, double legendWidth)
    {
        var model = new PlotModel
        {
            Title = chart.Title,
            TitleFontSize = 15,
            DefaultFont = Font,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColors.Gray,
            PlotMargins = new OxyThickness(80, double.NaN, 20 + legendWidth, double.NaN),
        };
        CurvePoint[] all = [.. chart.Curves.SelectMany(curve => curve.Points).Where(point => Fits(chart, point))];
        model.Axes.Add(Axis(AxisPosition.Bottom, chart.XLabel, chart.LogX, [.. all.Select(point => point.X)]));
        double[] heights = [.. all.Select(point => point.Y), .. all.Select(point => point.Y + point.Band).Where(top => top < 1e300)];
        model.Axes.Add(Axis(AxisPosition.Left, chart.YLabel, chart.LogY, heights));
        model.Legends.Add(new SideLegend());
        int colour = -1;
        foreach (Curve curve in chart.Curves)
        {
            colour = curve.Style == CurveStyle.Marks ? Math.Max(colour, 0) : colour + 1;
            CurvePoint[] points = [.. curve.Points.Where(point => Fits(chart, point))];
            AddCurve(model, curve with { Points = points }, colour, model.Axes[1]);
        }

        return model;
    }

    private static void AddCurve(PlotModel model, Curve curve, int index, Axis heights)
    {
        var colour = OxyColor.FromUInt32(Colours[index % Colours.Length]);
        if (curve.Points.Any(point => point.Band > 0))
        {
            var band = new AreaSeries { Fill = OxyColor.FromAColor(45, colour), StrokeThickness = 0 };
            band.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, Math.Min(point.Y + point.Band, heights.Maximum))));
            band.Points2.AddRange(curve.Points.Select(point => new DataPoint(point.X, Math.Max(point.Y - point.Band, heights.Minimum))));
            model.Series.Add(band);
        }

        var line = new LineSeries
        {
            Title = curve.Label,
            Color = colour,
            StrokeThickness = curve.Style == CurveStyle.Dotted || curve.Points.Count > 1000 ? 1 : 1.8,
            LineStyle = curve.Style switch
            {
                CurveStyle.Marks => LineStyle.None,
                CurveStyle.Dashed => LineStyle.Dash,
                _ => index < Colours.Length ? LineStyle.Solid : LineStyle.DashDot,
            },
            MarkerType = curve.Style is CurveStyle.Marks or CurveStyle.Dotted || curve.Points.Count == 1
                ? MarkerType.Circle
                : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = curve.Style == CurveStyle.Marks ? 4 : 2.5,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
    }

    private static Axis Axis(AxisPosition position, string title, bool logarithmic, double[] values)
    {
        (double least, double most) = (values.Min(), values.Max());
        double margin = position == AxisPosition.Left ? 0.04 : 0.012;
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        if (logarithmic)
        {
            double room = most > 1.001 * least ? Math.Exp(margin * (Math.Log(most) - Math.Log(least))) : 2;
            (axis.Minimum, axis.Maximum) = (least / room, most * room);
        }
        else
        {
            least = position == AxisPosition.Left || least < most / 15 ? Math.Min(least, 0) : least;
            double room = most - least > 1e-9 * Math.Abs(most) ? margin * (most - least) : Math.Abs(most) > 0 ? Math.Abs(most) / 2 : 1;
            (axis.Minimum, axis.Maximum) = (least == 0 ? 0 : least - room, most + room);
        }

        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, title, 12);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) =
            (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228), OxyColors.Gray);
        axis.IntervalLength = position == AxisPosition.Left ? 30 : 70;
        axis.LabelFormatter = value => !logarithmic && Math.Abs(value) < 1e-9 * (axis.Maximum - axis.Minimum) ? "0" : Digits.Brief(value);
        return axis;
    }

    /// <summary>A legend in the margin on the right, which is the same for every panel so that their axes line up.</summary>
    private sealed class SideLegend : Legend
    {
        public SideLegend() => LegendMargin = 0;

        public override OxyRect GetLegendRectangle(OxySize legendSize) =>
            new(PlotModel.PlotArea.Right + 8, PlotModel.PlotArea.Top, legendSize.Width, legendSize.Height);
    }

    /// <summary>OxyPlot measures text in a font that viewers may lack, and then clips it. This errs on the wide side.</summary>
    private sealed class TextRuler : PdfRenderContext
    {
        public const double LetterWidth = 0.6;

        public TextRuler()
            : base(1, 1, OxyColors.White)
        {
        }

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(LetterWidth * fontSize * (text?.Length ?? 0), 1.2 * fontSize);
    }
}
