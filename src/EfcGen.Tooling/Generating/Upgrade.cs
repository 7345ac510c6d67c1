using EfcGen.Tooling.Loading;
using EfcGen.Tooling.Scaffolding;
using EfcGen.Tooling.Shell;

namespace EfcGen.Tooling.Generating;

internal static class Upgrade
{
    /// <summary>What to tell the owner of a project whose build uses another release than this command.</summary>
    public static IEnumerable<string> Advice(DesignSources sources)
    {
        if (Version.TryParse(sources.PackageVersion, out var theirs) && theirs.ToString() != Product.Version)
        {
            var copy = PackageSource.Carried is { } package ? $"copy {package} into its packages folder, and " : "";
            yield return $"The project uses EfcGen {theirs} and this command is {Product.Version}, so its build may write other C. "
                + $"To move it, {copy}set Version=\"{Product.Version}\" in its PackageReference.";
        }
    }
}
