using System.CommandLine;
using EfcGen.Benchmarks.Instructions;

var root = new RootCommand("Measures what the tests cannot assert: speed, size and memory.")
{
    InstructionBenchmark.Command(),
};
return root.Parse(args).Invoke();
