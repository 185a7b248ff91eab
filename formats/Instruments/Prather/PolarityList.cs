using Labeling.Common;

namespace Labeling.Formats;

/// <summary>A set's <c>.pol</c> file, which says for each particle which polarities gave a spectrum, and so which files there should be.</summary>
internal sealed class PolarityList
{
    private const byte Unknown = 0, Both = 1, PositiveOnly = 2, NegativeOnly = 3, Neither = 4;

    private readonly List<byte> codes = [];

    /// <summary>Without a file, or past a line that cannot be read, any one file of a particle counts as complete.</summary>
    public static PolarityList Read(string? path, ReadOptions options)
    {
        var list = new PolarityList();
        try
        {
            using var file = path is null ? null : InputFile.Open(path, options.Cancellation);
            var fields = new Fields();
            for (var text = file?.OpenText(); text is not null && text.NextFilled();)
            {
                list.codes.Add(fields.Split(text.Current).Whole(0) is >= Both and <= Neither and var code
                    ? (byte)code
                    : throw text.Error($"the line is {Excerpt.Of(text.Current)}; expected a code from 1 to 4"));
            }
        }
        catch (InputException problem)
        {
            options.Warn($"{problem.Message}; the rest of this file is not used");
        }

        return list;
    }

    /// <summary>Words for the file that a particle should have and has not, or null.</summary>
    public string? WhatIsMissing(int particle, List<string> paths)
    {
        byte code = particle >= 1 && particle <= codes.Count ? codes[particle - 1] : Unknown;
        if (paths is not [var only])
        {
            return paths.Count == 0 && code != Neither ? $"particle {particle}" : null;
        }

        bool isPositive = ParticleNames.SuffixOf(only) is 'p' or 'P';
        return code == Both || code == (isPositive ? NegativeOnly : PositiveOnly) ? ParticleNames.PartnerOf(only) : null;
    }
}
