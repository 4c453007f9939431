using Wavemend.Inference.Geometry;
using Wavemend.Inference.Jobs;
using Wavemend.Inference.Sampling;
using Wavemend.Inference.Sampling.Outlines;
using Wavemend.Numerics;
using Wavemend.Numerics.Algebra;

namespace Wavemend.Inference.Search;

/// <summary>Draws a peak's outline.</summary>
internal static class Outlining
{
    /// <summary>A dip of ln L that is deeper than this parts two peaks.</summary>
    public const double Barrier = 1;

    /// <summary>
    /// A line ends where all the rest of the prior, at its height, would hold e⁻¹² of the peak's mass. That leaves a model error
    /// room to raise it by e⁶.
    /// </summary>
    private const double Depth = 12;

    /// <summary>Strides can double at each station, so this is far more than a prior of any width needs.</summary>
    private const int MaxStations = 60;

    /// <summary>A line that has gone round a period is back on its own peak within this many σ.</summary>
    private const double OwnSigmas = 4;

    /// <summary>Follows every parameter of the approximate model both ways, with the model error held at its value at the peak.</summary>
    /// <remarks>A Gaussian process must not decide whether a tail exists: far from its calls it can say anything.</remarks>
    /// <param name="target">The data, less the remainder at the peak.</param>
    /// <param name="shift">From the peak to its twin.</param>
    /// <param name="nearby">A frame of the approximate model near that twin.</param>
    /// <param name="isOwn">
    /// Asked where a line climbs again, with a point of the approximate model. The line ends at the dip unless that point belongs to
    /// this peak, so that all mass lies on some peak's outline.
    /// </param>
    public static Outline Of(WaveformSpace space, double[] target, double[] centre, double[] shift, Frame nearby, Func<Station, bool> isOwn)
    {
        space.Bench.Report(new StageProgress("Following each parameter out from the peak"));
        var surface = space.Approximate with { Write = (point, waveform) => space.Approximate.Write(point + shift, waveform) };
        var (frame, tangents) = FisherFrame.Find(space.Approximate, space.Parameters.Valid.Clamp(centre + shift), nearby);
        var peak = new Peak(centre, surface.At(centre), frame, new(tangents));
        var top = new Station(centre, frame, 0);

        // The error's slope moves the best fit a little. Taking that move out of the target puts the outline's peak on the centre.
        var slope = tangents.Dots(target) - tangents.Dots(peak.Waveform) - space.Parameters.PriorSlope(centre, frame);
        var move = frame.BoundedStep(SmallMatrices.Identity(frame.Dimension), slope, centre, space.Parameters.Prior);
        target = [.. target];
        tangents.AddCombinationTo(target, -1 * move);

        // A line that ends without a rise lets its waveforms go at once. The rises are asked about in order.
        Func<Line> Trace(int i)
        {
            var tracer = new Tracer(new(surface, target, peak, i / 2, i % 2 == 0 ? 1 : -1), new(i / 2, [top]), space.Parameters);
            return tracer.NextRise() is { } rise
                ? tracer.Past(rise, at => isOwn(at with { Point = at.Point + shift }))
                : Ended(tracer.Whole);
        }

        return new([.. Threads.Map([.. Enumerable.Range(0, 2 * centre.Length)], Trace).Select(finish => finish())], shift);
    }

    private static Func<Line> Ended(Line line) => () => line;

    /// <summary>Draws one line.</summary>
    private sealed class Tracer(LineWalk walk, Line start, ParameterSpace parameters)
    {
        private readonly List<Station> stations = [.. start.Stations];
        private int dip;

        public Line Whole => start with { Stations = stations };

        /// <summary>
        /// What finishes the line: it goes on over every rise that is the peak's own, and ends at the dip before another.
        /// </summary>
        public Func<Line> Past(Station first, Func<Station, bool> isOwn) => () =>
        {
            var rise = first;
            while (rise is not null && isOwn(rise))
            {
                rise = NextRise();
            }

            return rise is null ? Whole : start with { Stations = stations[..(dip + 1)] };
        };

        /// <summary>Goes on until the line has passed a dip and climbed a barrier's height. Null if it ends first.</summary>
        public Station? NextRise()
        {
            var top = stations[0];
            var cell = parameters.Cell(top.Point, top.Frame);
            var logRoom = Math.Max(0, Math.Log(parameters.PriorSigmas[start.Parameter] / top.Frame.Sigmas[start.Parameter]));
            bool HasComeRound(double[] point) => !cell.Contains(point) && top.Frame.Length(cell.Into(point) - top.Point) < OwnSigmas;

            var (first, deepestFall) = (stations.Count - 1, walk.Fall);
            dip = first;
            while (stations.Count <= MaxStations && walk.Next() is { } station && !HasComeRound(station.Point))
            {
                stations.Add(station);
                if (walk.Fall < deepestFall - Barrier && dip > first)
                {
                    return station;
                }

                if (walk.Fall > deepestFall)
                {
                    (dip, deepestFall) = (stations.Count - 1, walk.Fall);
                }

                if (start.LogMarginal(station with { Height = -walk.Fall }) + logRoom < -Depth)
                {
                    break;
                }
            }

            return null;
        }
    }
}
