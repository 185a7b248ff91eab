using System.Numerics;

namespace Labeling.Particles;

/// <summary>
/// Adjusts one trace's calibration so that its peaks fall on whole masses. It knows no chemistry, so it cannot favour the
/// ions that one expects. Each candidate is scored by its log odds: how much likelier the peaks' positions are if they belong
/// on whole masses than if they lay anywhere, less the cost of straying from the given calibration.
/// </summary>
/// <remarks>
/// A candidate adds <c>stretch * r + tilt * (r - Pivot)</c> to r, the root of m/z. The stretch is what differs from particle
/// to particle, with the place of ionisation. The tilt mends a calibration that was fitted badly.
/// </remarks>
internal static class Recalibrator
{
    /// <summary>The root of m/z 30, amid the ions that every particle has.</summary>
    private const double Pivot = 5.477;

    private const int MostPeaks = 24, Steps = 24, TiltSteps = 20;

    /// <summary>The scatter of a sharp peak about its whole mass: a floor in m/z, and a share of m/z for the mass defect.</summary>
    private const double LeastScatter = 0.07, RelativeScatter = 0.001;

    /// <summary>The share of peaks that lie anywhere: stray ions, double charges and leftover ringing.</summary>
    private const double StrayShare = 0.25;

    /// <summary>The usual stretch and tilt of r. Larger ones are not rare, so their cost grows only in proportion.</summary>
    private const double UsualStretch = 0.003, UsualTilt = 0.004;

    /// <summary>Log odds of 3, which is 20 to 1, count as clear. One peak alone cannot give that much.</summary>
    private const double ClearEvidence = 3;

    /// <summary>The log odds by which the winner must beat every reading that gives the largest peak another mass.</summary>
    private const double ClearLead = 1;

    /// <summary>The better calibration, or <paramref name="calibration"/> itself where the evidence is not clear.</summary>
    public static MassCalibration Adjust(MassCalibration calibration, List<TracePeak> peaks, double maxShift)
    {
        if (peaks.Count < 2 || maxShift == 0)
        {
            return calibration;
        }

        var evidence = new Evidence(calibration, peaks);
        double mostStretch = Math.Sqrt(1 + maxShift) - 1, mostTilt = 4 * mostStretch;
        var best = new Candidate(0, 0, evidence.LogOdds(0, 0), evidence.MassOfLargest(0, 0));
        double unchanged = best.Score, rival = double.NegativeInfinity;
        for (int t = -TiltSteps; t <= TiltSteps; t++)
        {
            for (int s = -Steps; s <= Steps; s++)
            {
                double stretch = mostStretch * s / Steps, tilt = mostTilt * t / TiltSteps;
                double score = evidence.LogOdds(stretch, tilt) - Math.Abs(stretch) / UsualStretch - Math.Abs(tilt) / UsualTilt;
                if (score > rival)
                {
                    var candidate = new Candidate(stretch, tilt, score, evidence.MassOfLargest(stretch, tilt));
                    rival = candidate.LargestAt == best.LargestAt ? rival : Math.Min(score, best.Score);
                    best = score > best.Score ? candidate : best;
                }
            }
        }

        double gain = 1 + best.Stretch + best.Tilt;
        return best.Score >= Math.Max(Math.Max(unchanged, 0) + ClearEvidence, rival + ClearLead)
            ? new MassCalibration(calibration.Slope * gain, calibration.Intercept * gain - best.Tilt * Pivot)
            : calibration;
    }

    private readonly record struct Candidate(double Stretch, double Tilt, double Score, double LargestAt);

    /// <summary>The largest peaks, laid out for scoring several at once. Unused places score 0.</summary>
    private sealed class Evidence
    {
        private readonly float[] roots, rewards, sharpness, floors;

        public Evidence(MassCalibration calibration, List<TracePeak> peaks)
        {
            var largest = peaks.OrderByDescending(peak => peak.Area).Take(MostPeaks).ToArray();
            int places = (largest.Length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
            (roots, rewards, sharpness, floors) = (new float[places], new float[places], new float[places], new float[places]);
            for (int i = 0; i < largest.Length; i++)
            {
                double root = calibration.Slope * largest[i].Position + calibration.Intercept;
                double width = largest[i].Width * 2 * root * calibration.Slope;
                double scatter = double.Hypot(double.Hypot(LeastScatter, RelativeScatter * root * root), width / 3);

                // A normal density about the whole mass, on an even floor. A peak too vague to beat the floor has no say.
                double reward = Math.Log((1 - StrayShare) / (scatter * Math.Sqrt(2 * Math.PI)) + StrayShare);
                roots[i] = (float)root;
                if (reward > 0)
                {
                    (rewards[i], sharpness[i], floors[i]) = ((float)reward, (float)(0.5 / (scatter * scatter)), (float)Math.Log(StrayShare));
                }
            }
        }

        public double MassOfLargest(double stretch, double tilt) => Math.Round(Math.Pow(roots[0] * (1 + stretch + tilt) - tilt * Pivot, 2));

        public double LogOdds(double stretch, double tilt)
        {
            var gain = new Vector<float>((float)(1 + stretch + tilt));
            var offset = new Vector<float>((float)(tilt * Pivot));
            var sums = Vector<float>.Zero;
            for (int i = 0; i < roots.Length; i += Vector<float>.Count)
            {
                var root = new Vector<float>(roots, i) * gain - offset;
                var miss = root * root - Vector.Round(root * root);
                sums += Vector.MaxNative(new Vector<float>(rewards, i) - new Vector<float>(sharpness, i) * miss * miss, new Vector<float>(floors, i));
            }

            return Vector.Sum(sums);
        }
    }
}
