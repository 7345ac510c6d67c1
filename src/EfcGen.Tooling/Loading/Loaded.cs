using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Loading;

/// <summary>The designs that compiled, and the errors of the others and of the C# around them.</summary>
internal sealed record Loaded(IReadOnlyList<LoadedDesign> Designs, IReadOnlyList<string> Errors)
{
    public IReadOnlyList<LoadedDesign> OrThrow() => Errors.Count == 0 ? Designs : throw new DesignException(Errors);
}
