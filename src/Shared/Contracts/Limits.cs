namespace Wavemend.Contracts;

/// <summary>The largest input that is accepted. Each limit lies well above real use, and is checked before memory is taken.</summary>
internal static class Limits
{
    /// <summary>A candidate's JSON. With its envelope it fits Kafka's default message size of 1 MB.</summary>
    public const int CandidateBytes = 900_000;

    /// <summary>Characters in an id, and in the name of a model, parameter, channel or observation.</summary>
    public const int NameLength = 128;

    /// <summary>Inferred parameters. A generic EMRI has 17.</summary>
    public const int FreeParameters = 32;

    /// <summary>Further starts of a candidate. Each costs a climb with the approximate model.</summary>
    public const int Starts = 256;

    /// <summary>Points in all the tables of a candidate's priors. A result repeats them, and must still fit a message.</summary>
    public const int PriorPoints = 10_000;

    /// <summary>Samples of an earlier stage that a job uses. Each costs a call of the approximate model.</summary>
    public const int UpstreamSamples = 50_000;

    public const int KnownSources = 1000;

    public const int Channels = 16;

    /// <summary>A candidate's priority runs from minus this to this.</summary>
    public const int Priority = 100;

    /// <summary>A candidate's labels.</summary>
    public const int Labels = 32;

    /// <summary>Rows of a data table: bins or time samples. Four years at 2.5 s are 51 million.</summary>
    public const int Rows = 1 << 26;

    /// <summary>Numbers in a data table, 2 GiB of them. Four years of three channels at 2.5 s are 202 million.</summary>
    public const int TableValues = 1 << 28;

    /// <summary>Posterior samples of one job.</summary>
    public const int Samples = 1_000_000;

    /// <summary>Fewer samples than this give no usable 90% interval.</summary>
    public const int FewestSamples = 100;

    /// <summary>The call budget of one job. The method's paper spends about 3,200.</summary>
    public const int AccurateCalls = 100_000;

    /// <summary>A message that Wavemend sends. With its key and headers it stays within Kafka's default limit of 1 MB.</summary>
    public const int MessageBytes = 950_000;

    /// <summary>Parts of one observation. The largest table takes 2,400 full messages.</summary>
    public const int Parts = 20_000;

    /// <summary>Candidates in one message.</summary>
    public const int BatchRows = 10_000;
}
