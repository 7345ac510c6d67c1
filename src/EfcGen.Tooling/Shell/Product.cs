using System.Reflection;

namespace EfcGen.Tooling.Shell;

internal static class Product
{
    /// <summary>The version of the packages, without the commit that the SDK appends.</summary>
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
