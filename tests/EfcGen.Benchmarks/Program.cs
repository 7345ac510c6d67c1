using System.CommandLine;
using EfcGen.Benchmarks;
using EfcGen.Benchmarks.Instructions;
using EfcGen.Benchmarks.Logs;

var root = new RootCommand("Measures what the tests cannot assert: speed, size and memory.")
{
    InstructionBenchmark.Command(),
    IdentifyBenchmark.Command(),
    LogBenchmark.Command(),
    BuildTimeBenchmark.Command(),
};
return root.Parse(args).Invoke();
