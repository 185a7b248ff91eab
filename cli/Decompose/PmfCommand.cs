using System.CommandLine;
using Labeling.Decomposition;
using Labeling.Results;

namespace Labeling.Cli.Decompose;

internal sealed class PmfCommand : DecompositionVerb
{
    private readonly Option<string> step = new("--step")
    {
        Description = "The step of the time series, such as 15min or 1h. [default: the shortest round one with 100 particles]",
        HelpName = "LENGTH",
    };

    public PmfCommand()
        : base(
            "pmf",
            "Split a particle campaign into factors with time series and daily cycles, by positive matrix factorisation.",
            ("1-12", "2", "500", "1e-4"),
            PmfFindings.Files,
            "ionlabel decompose pmf run.db --label --out factors",
            "ionlabel decompose pmf campaign/ --step 1h --components 6 --out factors")
    {
        Declare(null, step);
    }

    protected override (ChannelAxis Axis, Func<Request, Findings> Fit) Read(SeriesOptions inputs, ParseResult arguments, Terminal terminal)
    {
        var steps = inputs.ReadCampaign(arguments, terminal, arguments.GetValue(step) is { } typed ? GridFlags.ParseStep(typed) : null);
        return (steps.Intervals.Axis, Fit);

        Findings Fit(Request request)
        {
            var options = WithEffort(new PmfOptions(), arguments, request);
            return new PmfFindings(Pmf.Run(steps, request.Counts, options, request.Progress, request.Cancellation), options);
        }
    }
}
