using System.CommandLine;
using System.Numerics;
using System.Runtime.InteropServices;
using Wavemend.Benchmarks.Frame;
using Wavemend.Benchmarks.PaperStudy;
using Wavemend.Numerics.Vectors;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

var names = new Argument<string[]>("names") { Description = "The benchmarks to run. The default is those of docs/performance.md." };
names.AcceptOnlyFromAmong([.. benchmarks.Select(benchmark => benchmark.Name)]);
var python = new Option<string>("--python") { Description = "A Python that has the peers.", DefaultValueFactory = _ => "python3" };
var write = new Option<bool>("--write") { Description = "Also put each table in its place in docs/." };
var command = new RootCommand("Measures Wavemend beside its peers in one run, and prints Markdown tables.") { names, python, write };
command.Subcommands.Add(StudyCommand.Create());
command.SetAction(parsed =>
{
    var peers = new Peers(parsed.GetRequiredValue(python));
    var chosen = parsed.GetValue(names) ?? [];
    var lanes = EightLanes.IsAccelerated ? EightLanes.Count : Vector<double>.Count;
    Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, vectors of {lanes} doubles.");
    var failures = 0;
    foreach (var benchmark in benchmarks.Where(one => chosen.Length == 0 ? one.Page == IBenchmark.SpeedPage : chosen.Contains(one.Name)))
    {
        try
        {
            var table = benchmark.Run(peers);
            Console.WriteLine($"\n### {benchmark.Name}\n\n{table}");
            if (parsed.GetValue(write))
            {
                Manual.Write(benchmark.Page, benchmark.Name, table);
            }
        }
        catch (PeerException failure)
        {
            Console.Error.WriteLine($"{benchmark.Name}: {failure.Message}");
            failures++;
        }
    }

    return failures == 0 ? 0 : 1;
});
return command.Parse(args).Invoke();
