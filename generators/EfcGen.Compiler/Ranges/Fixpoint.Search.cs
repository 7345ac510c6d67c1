namespace EfcGen.Compiler.Ranges;

internal sealed partial class Fixpoint
{
    /// <summary>An end that has jumped this many steps' worth is given up, well before a step would pass for rounding.</summary>
    const double MaxJump = 1e12;
    const int MaxMoves = 60;
    const int MaxLandmarks = 8;
    const int MaxLandmarksOfCounter = 256;

    /// <summary>The share of its size by which an end is tried lower, and so how near the least end the search comes.</summary>
    const double Probe = 1e-6;

    /// <summary>Ends that no step leaves, found by moving each end that is left outwards in ever longer jumps.</summary>
    double[] Grow()
    {
        // What a step gives whatever the states are, as a clamp does, is as far as an end need ever go.
        var (ceiling, _) = Step([.. initial.Select(_ => double.PositiveInfinity)], valuation.Filters.Reach);
        double[] ends = [.. initial];
        var searches = Array.ConvertAll(ends, _ => new Ascent());
        for (var moved = true; moved;)
        {
            moved = false;
            var (image, linear) = Step(ends, valuation.Filters.OuterReach);
            foreach (var end in Left(image, ends, ceiling))
            {
                var search = searches[end];
                search.Steps = (search.Steps.Last, image[end] - ends[end]);
                var jump = search.Moves < 2 && linear[end] < double.PositiveInfinity ? linear[end]
                    : search.Moves < 1 ? image[end]
                    : search.Moves >= MaxMoves || ceiling[end] < double.PositiveInfinity ? ceiling[end]
                    : Jump(end, search, ends[end], linear[end] < double.PositiveInfinity ? linear[end] : image[end]);
                (ends[end], moved) = (Math.Min(Math.Max(jump, image[end]), ceiling[end]), true);
                search.Moves++;
            }
        }

        return ends;
    }

    double Jump(int end, Ascent search, double from, double least)
    {
        var length = Math.Max(4 * search.Length, least - from);
        if (double.IsInfinity(least) || search.Length > MaxJump * Math.Max(search.Steps.Before, search.Steps.Last))
        {
            return double.PositiveInfinity;
        }

        // A counter that is reset when it equals its limit has an end there and none beyond, so landmarks are not jumped.
        var landmark = LandmarkIn(least, least + length);
        if (landmark is not null && search.Landmarks++ < (IsWhole(end) ? MaxLandmarksOfCounter : MaxLandmarks))
        {
            search.Moves--;
            return landmark.Value;
        }

        search.Length = length;
        var jump = Decimals.Roundest(least + length / 2, least + length);
        return IsWhole(end) ? Math.Floor(jump) : jump;
    }

    double? LandmarkIn(double lo, double hi)
    {
        var found = Array.BinarySearch(landmarks, lo);
        var at = found < 0 ? ~found : found;
        return at < landmarks.Length && landmarks[at] <= hi ? landmarks[at] : null;
    }

    /// <summary>
    /// Lowers ends that are known to hold. A state that can keep its value leaves no end however high, so each end is
    /// searched for: a probe just below it shows whether there is room, and bisection then finds how much.
    /// </summary>
    double[] Shrink(double[] ends)
    {
        var rounds = Math.Max(24, Math.Min(400, 40_000 / (operations.Length + states.Length)));
        for (var sweeps = 0; sweeps < (states.Length > 1 ? 3 : 1); sweeps++)
        {
            // One end's search can fail while another is still too high, so a sweep that gained is followed by another.
            var start = ends;
            ends = Sweep(start, ref rounds);
            if (!Enumerable.Range(0, ends.Length).Any(end => HasFallen(start, ends, end)))
            {
                break;
            }
        }

        return ends;
    }

    double[] Sweep(double[] ends, ref int rounds)
    {
        var searches = Array.ConvertAll(initial, end => new Descent { Floor = end - Probe * Math.Abs(end) });
        while (rounds > 0 && Array.Exists(searches, search => !search.IsDone))
        {
            var before = ends;
            double[] trial = [.. searches.Select((search, end) => search.IsDone ? before[end] : Trial(before, end, search))];
            ends = Try(before, [.. trial], ref rounds);
            for (var end = 0; end < ends.Length; end++)
            {
                var search = searches[end];
                if (ends[end] > trial[end] || ends[end] == before[end])
                {
                    (search.IsDone, search.Floor, search.IsProbing) = (search.IsProbing, trial[end], trial[end] == before[end]);
                }
                else
                {
                    search.IsProbing = !search.IsProbing || HasFallen(before, ends, end);
                }

                search.IsDone |= SourceOf(end) >= 0;
            }
        }

        return ends;
    }

    static bool HasFallen(double[] before, double[] after, int end) => after[end] < before[end] - 0.01 * Scale(after, end);

    double Trial(double[] ends, int end, Descent search)
    {
        var floor = search.Floor;
        var top = ends[end] - (IsWhole(end) ? 1 : Probe * Scale(ends, end));
        if (double.IsInfinity(ends[end]) || top <= floor || top < initial[end])
        {
            return ends[end];
        }

        var quarter = (top - floor) / 4;
        var trial = search.IsProbing
            ? top
            : LandmarkIn(floor + quarter / 2, top) ?? Decimals.Roundest(floor + quarter, top - quarter);
        return Math.Max(initial[end], IsWhole(end) ? Math.Ceiling(trial) : trial);
    }

    /// <summary>Those trial ends that hold together, with the known ends for the rest, narrowed by one step.</summary>
    double[] Try(double[] known, double[] trial, ref int rounds)
    {
        while (true)
        {
            rounds--;
            var (image, _) = Step(trial, valuation.Filters.OuterReach);
            var left = Left(image, trial, known);
            if (left.Count == 0)
            {
                return [.. trial.Select((end, at) => image[at] < end - Noise * Scale(image, at) ? image[at] : end)];
            }

            left.ForEach(end => trial[end] = known[end]);
            trial = rounds < 0 ? [.. known] : trial;
        }
    }

    sealed class Ascent
    {
        public int Moves { get; set; }

        public int Landmarks { get; set; }

        public double Length { get; set; }

        /// <summary>By how much a step passed the end on the last two moves. Earlier ones may owe to another branch.</summary>
        public (double Before, double Last) Steps { get; set; }
    }

    sealed class Descent
    {
        /// <summary>The highest end that was tried and did not hold.</summary>
        public double Floor { get; set; }

        public bool IsProbing { get; set; } = true;

        public bool IsDone { get; set; }
    }
}
