using System.CommandLine;
using Labeling.Engine;
using Labeling.Results;

namespace Labeling.Cli;

internal sealed class PlotCommand : Verb
{
    private const int DefaultWidth = 800, DefaultHeight = 480;

    private readonly Option<string> output = CommonOptions.OutputFile("The picture: .svg or .png.", required: true);
    private readonly Option<string> id = new("--id") { Description = "The particle or spectrum to draw. Default: the first.", HelpName = "ID" };
    private readonly Option<string> index = new("--index") { Description = "Choose it by a spectrum's place in the input, from 0.", HelpName = "N" };
    private readonly Choice<Polarity?> only = new("--only", "Draw just this one of a particle's two spectra.", ("positive", Polarity.Positive), ("negative", Polarity.Negative));
    private readonly Option<string> range = new("--range") { Description = "The m/z or wavenumbers to show, such as 0,150.", HelpName = "FROM,TO" };
    private readonly Option<bool> residual = new("--residual") { Description = "Add a panel of measured minus fitted signal." };
    private readonly Option<string> title = new("--title") { Description = "The heading; '' for none. Default: id, time and size.", HelpName = "TEXT" };
    private readonly Option<int> width = CommonOptions.Integer("--width", "In points. A PNG has two pixels a point.", DefaultWidth, 200, 10_000);
    private readonly Option<int> height = CommonOptions.Integer("--height", "In points.", DefaultHeight, 200, 10_000);
    private readonly int ownOptionCount;
    private readonly InputOptions inputs;
    private readonly LibraryOptions library;
    private readonly LabelingOptions labeling;

    public PlotCommand()
        : base(
            "plot",
            "Draw one labeled spectrum, or a particle's two spectra mirrored. INPUT is a stored run, or spectra to label.",
            "ionlabel plot run.db --id 35 -o figure.svg",
            "ionlabel plot spectra.txt --index 0 --range 0,150 --residual -o figure.png")
    {
        Array.ForEach<Option>([output, id, index, only, range, residual, title, width, height], Add);
        ownOptionCount = Options.Count;
        inputs = new InputOptions(this);
        library = new LibraryOptions(this);
        labeling = new LabelingOptions(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetValue(output)!;
        inputs.RefuseOverwrite(arguments, path);
        CommonOptions.RefuseOverwrite(path, library.Path(arguments));
        double[]? ends = arguments.GetValue(range) is { } typed ? CommonOptions.ParseNumbers(range.Name, typed) : null;
        if (ends is { Length: not 2 })
        {
            throw new UsageException("--range needs two numbers, such as 0,150");
        }

        var choice = new ParticleChoice(arguments.GetValue(id), arguments.GetValue(index), terminal);
        var (particle, signatures) = inputs.Paths(arguments) is [var single] && StoredRun.IsDatabase(single) ? FromRun(arguments, single, choice) : FromSpectra(arguments, terminal, choice);
        if (arguments.GetValue(only) is { } polarity)
        {
            particle = new LabeledParticle(particle.Spectra.FirstOrDefault(item => item.Spectrum.Polarity == polarity)
                ?? throw new UsageException($"'{particle.Id}' has no {ResultNames.Of(polarity)} spectrum"));
        }

        var options = new ParticleFigureOptions { Title = arguments.GetValue(title), From = ends?[0], To = ends?[1], Residual = arguments.GetValue(residual) };
        ParticleFigure.Of(particle, signatures, options).Save(path, arguments.GetValue(width), arguments.GetValue(height));
        terminal.Note($"drew '{particle.Id}' (index {string.Join(" and ", particle.Spectra.Select(item => item.Index))}) to {path}");
    }

    private (LabeledParticle, SignatureLibrary) FromRun(ParseResult arguments, string path, ParticleChoice choice)
    {
        if (Options.Skip(ownOptionCount).FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false }) is { } idle)
        {
            throw new UsageException($"{idle.Name} has no effect on a stored run, which is labeled already{(idle.Name == "--polarity" ? "; did you mean --only?" : "")}");
        }

        using var run = StoredRun.Open(path);
        return (choice.In(run), run.Setup.Library);
    }

    private (LabeledParticle, SignatureLibrary) FromSpectra(ParseResult arguments, Terminal terminal, ParticleChoice choice)
    {
        var signatures = library.Load(arguments, terminal);
        using var labeler = new Labeler(signatures, labeling.Read(arguments, terminal, signatures, library.Knowledge(arguments)));
        var unlabeled = new LabelResult { Status = LabelStatus.Empty };
        var all = LabeledParticle.Pair(inputs.ReadSpectra(arguments, terminal, signatures.Axis).Select((spectrum, place) => new LabeledSpectrum(place, spectrum, unlabeled)));
        var chosen = choice.Among(all, inputs.Paths(arguments)[0]).Spectra.Select(item => item with { Result = labeler.Label(item.Spectrum) });
        return (LabeledParticle.Pair(chosen).Single(), signatures);
    }
}
