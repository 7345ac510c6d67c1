using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace EfcGen.Compiler.Frontend.Builtins;

/// <summary>
/// Calls a numeric function of the .NET that the compiler runs on, so that a constant is what the plain C# computes.
/// </summary>
internal static class BuildTimeMath
{
    /// <summary>The result, or the elements of a tuple. Null if there is no such function of numbers.</summary>
    public static double[]? Call(IMethodSymbol method, double[] arguments)
    {
        Type[] parameters =
            [.. method.Parameters.Where(each => each.RefKind == RefKind.None).Select(each => Find(each.Type)).OfType<Type>()];
        var function = method.IsStatic && !method.IsGenericMethod && parameters.Length == arguments.Length
            ? Find(method.ContainingType)?.GetMethod(method.Name, parameters)
            : null;
        if (function is null)
        {
            return Newer(method.Name, arguments) is { } value ? [value] : null;
        }

        object[] values = [.. arguments.Zip(parameters, (value, type) =>
            type.IsEnum ? Enum.ToObject(type, (int)value) : Convert.ChangeType(value, type, CultureInfo.InvariantCulture))];
        try
        {
            var result = function.Invoke(null, values);
            var parts = result is IConvertible ? [result] : result.GetType().GetFields().Select(field => field.GetValue(result));
            return result is string or Array ? null : [.. parts.Select(part => Convert.ToDouble(part, CultureInfo.InvariantCulture))];
        }
        catch (TargetInvocationException error) when (error.InnerException is { } cause)
        {
            throw new ArgumentException(cause.Message, cause);
        }
    }

    static Type? Find(ITypeSymbol type) => typeof(Math).Assembly.GetType($"{type.ContainingNamespace}.{type.MetadataName}");

    // Visual Studio runs generators on .NET Framework, whose Math lacks these and which has no MathF or double.Sin.
    static double? Newer(string name, double[] x) => (name, x.Length) switch
    {
        ("Cbrt", 1) => Math.Sign(x[0]) * Math.Pow(Math.Abs(x[0]), 1.0 / 3),
        ("Log2", 1) => Math.Log(x[0], 2),
        ("Asinh", 1) => Math.Log(x[0] + Math.Sqrt(x[0] * x[0] + 1)),
        ("Acosh", 1) => Math.Log(x[0] + Math.Sqrt(x[0] * x[0] - 1)),
        ("Atanh", 1) => Math.Log((1 + x[0]) / (1 - x[0])) / 2,
        ("CopySign", 2) => x[1] < 0 ? -Math.Abs(x[0]) : Math.Abs(x[0]),
        ("ScaleB", 2) => x[0] * Math.Pow(2, x[1]),
        ("FusedMultiplyAdd", 3) => x[0] * x[1] + x[2],
        _ => typeof(Math).GetMethod(name, [.. x.Select(_ => typeof(double))])?.Invoke(null, [.. x.Cast<object>()]) as double?,
    };
}
